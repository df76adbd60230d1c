"""The amount for constraints that the user has chosen, and a solution under that change."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.answers.amount import Amount
from qxcnf.answers.results import Result
from qxcnf.errors import Keyword, UsageError
from qxcnf.formula.formula import Formula
from qxcnf.options import Options, Relaxed
from qxcnf.reasons.amounts import BoundChanges
from qxcnf.reasons.integers.amounts import ExpressionChanges, changes_of
from qxcnf.reasons.least_change import LeastChange
from qxcnf.reasons.movable import Finder
from qxcnf.search.board import Board
from qxcnf.search.solution import Assignment
from qxcnf.solvers.counting.state import Counting
from qxcnf.support.messages import quoted


class Relaxation(NamedTuple):
    amounts: tuple[Amount, ...]  # two for equalities, either of whose sides may move
    assignment: Assignment | None  # under the first that leaves a solution


def find_relaxation(
    formula: Formula, mus: Result, relaxed: Relaxed, options: Options, board: Board
) -> Iterator[Relaxation]:
    """Yield what each round knows. Their budgets grow until a change has a model, or none can."""
    ways = _ways_to_move(formula, mus, relaxed.members, options, board)
    if not ways:
        raise UsageError(
            Keyword("relax"),
            f": each constraint of {quoted(relaxed.name)} must state one bound in the same "
            "direction, or be clauses from which such a bound can be read back",
        )
    for round_ in count():
        amounts = []
        for changes in ways:
            changes.effort = tuning.TURN_GROWTH**round_
            search = LeastChange(changes, tries=tuning.INTEGER_AMOUNT_TRIES)
            amounts.append(changes.amount(relaxed.name, *search.run()))
            if amounts[-1].status in ("smallest", "enough"):
                yield Relaxation((amounts[-1],), changes.assignment)
                return
        yield Relaxation(tuple(amounts), None)
        if all(amount.status == "other-conflicts" for amount in amounts):
            return


def _ways_to_move(
    formula: Formula, mus: Result, members: tuple[int, ...], options: Options, board: Board
) -> list[BoundChanges | ExpressionChanges]:
    if formula.constraints.atoms:
        changes = changes_of(formula, members)
        return [changes] if changes else []
    knowledge = Counting.after(mus).knowledge
    ways = Finder(formula, knowledge).ways_to_move(members)
    return [BoundChanges(formula, movable, knowledge, options, board) for movable in ways]
