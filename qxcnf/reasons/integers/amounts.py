"""Amounts for the kinds whose expressions each compare something with a number."""

from collections.abc import Iterator, Mapping
from typing import Literal

from qxcnf import tuning
from qxcnf.answers.amount import Amount, AmountStatus
from qxcnf.formula.constraints import TAUTOLOGY
from qxcnf.formula.expression import Expression
from qxcnf.formula.formula import Formula
from qxcnf.reasons.least_change import LeastChange, Trial
from qxcnf.search.board import Board
from qxcnf.search.solution import Assignment
from qxcnf.solvers.cpsat.engine import require_accepted
from qxcnf.solvers.cpsat.solver import engine_for


def find_integer_amounts(
    formula: Formula, kinds: Mapping[str, tuple[int, ...]], _board: Board
) -> Iterator[Amount]:
    """One for each of these kinds, given by their members, that has a number to move."""
    found = ((name, changes_of(formula, members)) for name, members in kinds.items())
    movable = [(name, changes) for name, changes in found if changes]
    for name, changes in movable[: tuning.AMOUNT_KINDS]:
        search = LeastChange(changes, tries=tuning.INTEGER_AMOUNT_TRIES)
        yield changes.amount(name, *search.run())


def changes_of(formula: Formula, members: tuple[int, ...]) -> "ExpressionChanges | None":
    """None unless all their expressions have a number, as a bound in the same direction."""
    meanings = [formula.meaning_of(formula.clauses[at]) for at in formula.positions(members)]
    expressions = [each for each in meanings if isinstance(each, Expression)]
    relations = {each.stated_bound and each.stated_bound.relation for each in expressions}
    if len(expressions) < len(meanings) or relations not in ({"<="}, {">="}):
        return None
    return ExpressionChanges(formula, members, expressions)


class ExpressionChanges:
    def __init__(
        self, formula: Formula, members: tuple[int, ...], moving: list[Expression]
    ) -> None:
        own = set(formula.positions(members))
        clauses = (clause for at, clause in enumerate(formula.clauses) if at not in own)
        self._rest = [formula.meaning_of(clause) for clause in clauses if clause != TAUTOLOGY]
        self._size = len(members)
        self._moving = moving
        self._engine = engine_for(formula)
        self.largest = max(1, *(each.room for each in moving))
        self.effort = 1  # by which the budget of a try is multiplied
        self.assignment: Assignment | None = None  # the latest model

    def after(self, change: int) -> int:
        return change + 1

    def attempt(self, change: int) -> Trial:
        statements = [*self._rest, *(each.moved(change) for each in self._moving)]
        has_model, values = self._engine.solve(
            statements, tuning.INTEGER_AMOUNT_SECONDS * self.effort
        )
        if has_model:
            require_accepted((s for s in statements if isinstance(s, Expression)), values)
            true = {key for key, value in values.items() if isinstance(key, int) and value}
            self.assignment = Assignment(true, values)
        return Trial(has_model, change)

    def amount(self, name: str, status: AmountStatus, change: int | None) -> Amount:
        stated = {each.stated_bound for each in self._moving if each.stated_bound}
        relation, number, is_strict = next(iter(stated))
        bound: Literal["at_most", "at_least"] = "at_most" if relation == "<=" else "at_least"
        before = number if len(stated) == 1 and not is_strict else None
        after = None
        if before is not None and change is not None:
            after = before + change if relation == "<=" else before - change
        return Amount(name, self._size, bound, status, change, before, after, inferred=False)
