"""The constraints of a conflict, each with the expressions that it is made of."""

from collections.abc import Iterable
from typing import NamedTuple

from qxcnf.answers.constraint import Constraint
from qxcnf.formula.expression import Expression, Variable
from qxcnf.formula.formula import Formula


class Rule(NamedTuple):
    constraint: Constraint
    expressions: tuple[Expression, ...]
    names: frozenset[str]  # of its variables


def rules_of(formula: Formula, constraints: Iterable[Constraint]) -> list[Rule] | None:
    """None if some constraint holds more than CPMpy's expressions."""
    rules = []
    for constraint in constraints:
        meanings = [formula.meaning_of(formula.clauses[at]) for at in constraint.positions]
        expressions = tuple(each for each in meanings if isinstance(each, Expression))
        if len(expressions) < len(meanings):
            return None
        names = frozenset(v.name for each in expressions for v in each.variables)
        rules.append(Rule(constraint, expressions, names))
    return rules


def expressions_of(rules: Iterable[Rule]) -> list[Expression]:
    return [expression for rule in rules for expression in rule.expressions]


def variables_of(rules: Iterable[Rule]) -> dict[str, Variable]:
    return {v.name: v for expression in expressions_of(rules) for v in expression.variables}
