"""Amounts for the kinds of a shortage: by how much their bounds must move to leave a solution."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from typing import Literal

from qxcnf import tuning
from qxcnf.answers.amount import Amount, AmountStatus
from qxcnf.answers.results import Result
from qxcnf.answers.shortage import Shortage
from qxcnf.formula.encoding import encoded
from qxcnf.formula.formula import Formula, formula_of
from qxcnf.formula.linear import Linear
from qxcnf.formula.skeleton import skeleton_of
from qxcnf.formula.subformula import Subformula
from qxcnf.options import Options
from qxcnf.reasons.least_change import LeastChange, Trial
from qxcnf.reasons.movable import Finder, Movable
from qxcnf.search.board import Board
from qxcnf.search.solution import Assignment, checked_model, solver_for_all
from qxcnf.search.state import State
from qxcnf.search.working import WorkingSet
from qxcnf.solvers.counting.knowledge import Knowledge
from qxcnf.solvers.counting.state import Counting


def may_hide_a_shortage(formula: Formula, mus: Result) -> bool:
    """Items that fail to fit can be a MUS, and leave out the one that makes the sum too large."""
    if formula.constraints.is_skeleton:  # counting needs clauses
        return False
    positions = [*formula.positions_at(mus.clauses), *formula.background]
    return any(formula.linear[at].has_weights for at in positions if at in formula.linear)


def find_wider_shortage(
    formula: Formula, mus: Result, options: Options, board: Board
) -> Shortage | None:
    state = State.of(formula, options, board)
    state.counting = Counting.at_once()
    shortage = state.counting.with_shortage(mus, state.shortage_among(range(formula.size))).shortage
    return None if shortage and shortage.spreads_weights else shortage


def find_amounts(
    formula: Formula,
    mus: Result,
    shortage: Shortage,
    kinds: Mapping[str, tuple[int, ...]],
    options: Options,
    board: Board,
) -> Iterator[Amount]:
    """One for each of these kinds, given by their members, that has a bound to move in the sum."""
    knowledge = Counting.after(mus).knowledge
    finder = Finder(formula, knowledge)
    for name, members in kinds.items():
        if movable := finder.movable(members, shortage):
            changes = BoundChanges(formula, movable, knowledge, options, board)
            search = LeastChange(changes, changes.refuted_by(shortage))
            yield changes.amount(name, *search.run())


class BoundChanges:
    def __init__(
        self,
        formula: Formula,
        movable: Movable,
        knowledge: Knowledge,
        options: Options,
        board: Board,
    ) -> None:
        self._rest = formula.without(movable.members)
        self._movable = movable
        self._knowledge = knowledge
        self._options = Options(solver=options.solver)
        self._tally = board.tally
        self.largest = max(1, movable.largest_change)
        self.effort = 1  # by which the budget of a try is multiplied
        self.assignment: Assignment | None = None  # the latest model

    def after(self, change: int) -> int:
        return self._movable.next_change(change)

    def refuted_by(self, shortage: Shortage) -> int:
        """The largest change that a sum of the formula as it stands rules out."""
        unmoved = (side.moved(0) for side in self._movable.moving)
        return self._reach(shortage, 0, dict(zip(self._movable.members, unmoved, strict=True)))

    def attempt(self, change: int) -> Trial:
        movable = self._movable
        moving = [side.moved(change) for side in movable.moving]
        formula = self._with(moving + [side.moved(0) for side in movable.staying])
        working = WorkingSet.of(range(formula.size), formula.size)
        state = State(Subformula.of(formula), working, self._tally, self._options)
        state.counting = Counting.at_once(self._knowledge)
        solver = solver_for_all(state)
        verdict = solver.solve(
            conflicts=min(tuning.AMOUNT_CONFLICTS * self.effort, tuning.MAX_CONFLICTS)
        )
        if verdict:
            self.assignment = Assignment(checked_model(formula, solver), {})
        if verdict is not False:
            return Trial(verdict)
        shortage = solver.core().shortage
        if shortage is None:
            return Trial(False, change)
        reach = self._reach(shortage, change, dict(enumerate(moving, self._rest.size)))
        return Trial(False, reach, is_by_sum=True)

    def amount(self, name: str, status: AmountStatus, change: int | None) -> Amount:
        movable = self._movable
        is_upper = movable.moving[0].relation == "<="
        values = {side.value for side in movable.moving}
        has_one_value = len(values) == 1 and not movable.staying
        before = values.pop() if has_one_value else None
        after = None
        if before is not None and change is not None:
            after = before + change if is_upper else before - change
        inferred = any(side.is_inferred for side in movable.moving)
        bound: Literal["at_most", "at_least"] = "at_most" if is_upper else "at_least"
        return Amount(name, len(movable.members), bound, status, change, before, after, inferred)

    def _with(self, added: list[Linear]) -> Formula:
        """The rest, and a member for each of these."""
        more = skeleton_of(formula_of([each.literals for each in added]), dict(enumerate(added)))
        if not self._rest.constraints.is_skeleton:
            more = encoded(more)
        formula = self._rest.with_background(more, "")
        return formula.with_constraints(groups=self._rest.groups)

    def _reach(self, shortage: Shortage, change: int, moved: dict[int, Linear]) -> int:
        """The largest change that a sum for this one refutes. `moved` goes by member.

        With larger limits the sum is the same but for what they add. So it refutes each change that
        adds less than it is short by. That holds only if it uses those bounds as they stand.
        """
        sides = dict(zip(moved, self._movable.moving, strict=True))
        used = []
        for bound in shortage.upper_bounds:
            for member in moved.keys() & bound.owners:
                terms = zip(moved[member].literals, moved[member].coefficients, strict=True)
                if set(bound.terms()) != set(terms):
                    return change
                used.append((bound, sides[member]))
        short = shortage.demanded - shortage.allowed

        def ends_shortage(larger: int) -> bool:
            return (
                sum(b.multiplier * (side.moved(larger).bound - b.limit) for b, side in used)
                >= short
            )

        changes = range(self._movable.largest_change + 1)
        return max(change, bisect_left(changes, True, lo=change, key=ends_shortage) - 1)
