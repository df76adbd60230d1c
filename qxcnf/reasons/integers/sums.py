"""The sum that refutes some linear constraints, as one side against the other."""

from typing import Literal, NamedTuple

from qxcnf.answers.integers import Limit, LinearSum
from qxcnf.formula.expression import Expression, UpperBound
from qxcnf.formula.formula import Formula
from qxcnf.reasons.integers.rules import Rule, variables_of
from qxcnf.solvers.counting.farkas import added, least_value, multipliers_for


class _Addend(NamedTuple):
    rule: Rule
    expression: Expression
    relation: Literal["<=", ">="]  # the side of the expression that is used
    bound: UpperBound
    multiplier: int = 0


def sum_of(formula: Formula, rules: list[Rule]) -> tuple[LinearSum, tuple[Limit, ...]] | None:
    """The sum, and the ends of domains that it uses. None unless all are linear, and add up."""
    addends: list[_Addend] = []
    for rule in rules:
        for expression in rule.expressions:
            if expression.inequality is None:
                return None
            sides = zip(
                expression.inequality.sides, expression.inequality.upper_bounds(), strict=True
            )
            addends += (_Addend(rule, expression, side, bound) for side, bound in sides)
    variables = variables_of(rules)
    multipliers = multipliers_for([each.bound for each in addends], variables)
    if multipliers is None:
        return None
    addends = [a._replace(multiplier=m) for a, m in zip(addends, multipliers, strict=True) if m]
    opposed = _opposed(formula, addends)
    others = dict.fromkeys(each.rule.constraint for each in addends if each not in opposed)
    coefficients, limit = _total(addends)
    own = _total(opposed)
    if (
        not others
        or not own.coefficients
        or any(each.rule.constraint in others for each in opposed)
    ):
        return None
    # The others and the domains give a lower bound on the sum that the opposed bound from above.
    least = least_value(coefficients, variables) - (limit - own.limit)
    scale = opposed[0].multiplier if len({each.multiplier for each in opposed}) == 1 else 1
    relation = opposed[0].relation
    sign = 1 if relation == "<=" else -1
    constant = sum(each.multiplier * each.expression.constant for each in opposed) // scale
    total = LinearSum(
        others=tuple(others),
        opposed=tuple(dict.fromkeys(each.rule.constraint for each in opposed)),
        terms=tuple((sign * each // scale, name) for name, each in own.coefficients.items()),
        constant=constant,
        relation=relation,
        allowed=sign * (own.limit // scale) + constant,
        forced=sign * -(-least // scale) + constant,
        has_multipliers=any(each.multiplier != scale for each in addends),
    )
    used = (variables[name] for name in coefficients if not variables[name].is_boolean)
    domains = (
        Limit(v.name, ">=", v.low) if coefficients[v.name] > 0 else Limit(v.name, "<=", v.high)
        for v in used
    )
    return total, tuple(domains)


def _total(addends: list[_Addend]) -> UpperBound:
    return added([each.bound for each in addends], [each.multiplier for each in addends])


def _opposed(formula: Formula, addends: list[_Addend]) -> list[_Addend]:
    """The side to set against all else: best a whole kind that limits a long sum by a number."""
    sides: dict[object, list[_Addend]] = {}
    for addend in addends:
        constraint = addend.rule.constraint
        is_named = constraint.member >= 0 and formula.is_named(constraint.member)
        kind = formula.kinds.of(constraint.member) if is_named else constraint
        sides.setdefault((kind, addend.relation), []).append(addend)

    def merit(side: list[_Addend]) -> tuple[bool, bool, bool, int]:
        has_numbers = all(each.expression.stated_bound for each in side)
        is_limit = side[0].relation == "<="
        return len(side) < len(addends), has_numbers, is_limit, len(_total(side).coefficients)

    best = max(reversed(sides.values()), key=merit)
    return best if len(best) < len(addends) else best[-1:]
