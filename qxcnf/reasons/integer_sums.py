"""The shortage of some linear constraints over integers, as one side against the other."""

from typing import Any, NamedTuple

from qxcnf.answers.reason import Cited, Fact
from qxcnf.answers.shortage import Bound, Shortage
from qxcnf.formula.constraints import BACKGROUND, Expression, linear_form
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Direction, StatedBound, UpperBound, directions_of
from qxcnf.reasons.from_bounds import ranges_in
from qxcnf.solvers.counting.farkas import added, least_value, multipliers_for


class _Addend(NamedTuple):
    cited: Cited
    direction: Direction  # the side of its inequality that is used
    bound: UpperBound
    stated: StatedBound | None
    multiplier: int = 0

    @property
    def constant(self) -> int:
        """What its author adds to the variables, before comparing them with the stated number."""
        if self.stated is None:
            return 0
        if self.direction == "<=":
            return self.stated.number - self.stated.is_strict - self.bound.limit
        return self.stated.number + self.stated.is_strict + self.bound.limit


def integer_sum(formula: Formula, cited: list[Cited]) -> tuple[Shortage, tuple[Fact, ...]] | None:
    """The sum, and the ends of domains that it uses. None unless all are linear, and add up."""
    addends = _addends(formula, cited)
    ranges = ranges_in(formula, cited)
    multipliers = addends and multipliers_for([each.bound for each in addends], ranges)
    if not multipliers:
        return None
    addends = [a._replace(multiplier=m) for a, m in zip(addends, multipliers, strict=True) if m]
    opposed = _opposed(formula, addends)
    others = [each for each in addends if each not in opposed]
    coefficients, limit = _total(addends)
    own = _total(opposed)
    is_on_both_sides = not {each.cited for each in others}.isdisjoint(a.cited for a in opposed)
    if not others or not own.coefficients or is_on_both_sides:
        return None
    # The others and the domains give a lower bound on the sum that the opposed bound from above.
    least = least_value(coefficients, ranges) - (limit - own.limit)
    scale = opposed[0].multiplier if len({each.multiplier for each in opposed}) == 1 else 1
    sign = 1 if opposed[0].direction == "<=" else -1
    constant = sum(each.multiplier * each.constant for each in opposed) // scale
    stated = Bound(
        tuple(own.coefficients),
        sign * (own.limit // scale) + constant,
        weights=tuple(sign * each // scale for each in own.coefficients.values()),
        constant=constant,
        **_sources(formula, opposed),
    )
    added_up = stated._replace(
        limit=sign * -(-least // scale) + constant,
        is_added_up=True,
        has_multipliers=any(each.multiplier != scale for each in addends),
        **_sources(formula, others),
    )
    demand, supply = (added_up, stated) if sign > 0 else (stated, added_up)
    domains = (
        Fact(v, ">=", ranges[v][0]) if coefficient > 0 else Fact(v, "<=", ranges[v][1])
        for v, coefficient in coefficients.items()
        if v in formula.naming.integers
    )
    return Shortage((demand,), (supply,)), tuple(domains)


def _addends(formula: Formula, cited: list[Cited]) -> list[_Addend]:
    """None if some constraint is not linear."""
    addends = []
    for each in cited:
        for constraint in map(formula.constraints.__getitem__, each.positions):
            stated = None
            inequalities = list(filter(None, [linear_form(constraint)]))
            if isinstance(constraint, Expression):
                stated, inequalities = constraint.stated_bound, constraint.inequalities
            if not inequalities:
                return []
            for linear in inequalities:
                sides = zip(directions_of(linear.relation), linear.upper_bounds(), strict=True)
                addends += [_Addend(each, direction, bound, stated) for direction, bound in sides]
    return addends


def _sources(formula: Formula, addends: list[_Addend]) -> dict[str, Any]:
    hard = (each.cited.positions[0] for each in addends if each.cited.member == BACKGROUND)
    return {
        "owners": tuple(sorted({each.cited.member for each in addends})),
        "background": tuple(dict.fromkeys(hard)),
    }


def _total(addends: list[_Addend]) -> UpperBound:
    return added([each.bound for each in addends], [each.multiplier for each in addends])


def _opposed(formula: Formula, addends: list[_Addend]) -> list[_Addend]:
    """The side to set against all else: best a whole kind that limits a long sum by a number."""
    sides: dict[object, list[_Addend]] = {}
    for addend in addends:
        member = addend.cited.member
        is_named = member != BACKGROUND and formula.is_named(member)
        kind = formula.kinds.of(member) if is_named else addend.cited
        sides.setdefault((kind, addend.direction), []).append(addend)

    def merit(side: list[_Addend]) -> tuple[bool, bool, bool, int]:
        has_numbers = all(each.stated for each in side)
        is_limit = side[0].direction == "<="
        return len(side) < len(addends), has_numbers, is_limit, len(_total(side).coefficients)

    best = max(reversed(sides.values()), key=merit)
    return best if len(best) < len(addends) else best[-1:]
