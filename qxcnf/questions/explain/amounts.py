"""The smallest change of one kind's bound that leaves a solution.

A larger change allows all that a smaller one does. So a refutation of one change holds for all
below it, and a model for all above. A shortage also tells how much more the change must be.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from qxcnf import tuning
from qxcnf.answers.amount import Amount, AmountStatus
from qxcnf.answers.results import Result
from qxcnf.answers.shortage import Shortage
from qxcnf.counting.solver import counting_after, shortage_among, with_shortage
from qxcnf.input.linear.encoding import with_linear
from qxcnf.model.formula import Formula, formula_of
from qxcnf.model.labels import Labels
from qxcnf.model.linear import Linear
from qxcnf.reasons.movable import Finder, Movable
from qxcnf.report.members import member_name
from qxcnf.searches.model import checked_model, solver_for_all
from qxcnf.state.board import Board
from qxcnf.state.counting import Counting
from qxcnf.state.options import Options
from qxcnf.state.state import State
from qxcnf.state.subformula import Subformula
from qxcnf.state.working import WorkingSet


def may_hide_a_shortage(formula: Formula, mus: Result) -> bool:
    """Items that fail to fit can be a MUS, and leave out the one that makes the sum too large."""
    positions = [*formula.positions_at(mus.clauses), *formula.background]
    return any(formula.linear[at].has_weights for at in positions if at in formula.linear)


def find_wider_shortage(
    formula: Formula, mus: Result, options: Options, board: Board
) -> Shortage | None:
    state = State.of(formula, options, board)
    state.counting.is_started = True
    return with_shortage(mus, shortage_among(state, range(formula.size)), state).shortage


def find_amounts(
    formula: Formula, mus: Result, shortage: Shortage, options: Options, board: Board
) -> Iterator[Amount]:
    """One for each kind in the sum that has a bound to move."""
    counting = counting_after(mus)
    counting.is_started = True
    finder = Finder(formula, shortage, counting)
    labels = Labels(formula)
    kinds = {
        share.kind.name: share.kind.members for share in formula.kinds.merged(shortage.members)
    }
    for member in sorted(shortage.members):
        is_constraint = formula.label(member) or formula.first_clause(member) in formula.linear
        if is_constraint and not formula.is_named(member):
            kinds[member_name(formula, member, labels)] = (member,)
    if len(kinds) > tuning.AMOUNT_KINDS:
        return
    for name, members in kinds.items():
        if movable := finder.movable(members):
            search = _Search(formula, movable, counting, options, board)
            yield _amount(name, movable, *search.run(shortage))


def _amount(name: str, movable: Movable, status: AmountStatus, change: int | None) -> Amount:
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


class _Search:
    def __init__(
        self, formula: Formula, movable: Movable, counting: Counting, options: Options, board: Board
    ) -> None:
        self._rest = formula.without(movable.members)
        self._movable = movable
        self._counting = counting
        self._options = Options(solver=options.solver)
        self._tally = board.tally
        self._refuted = 0  # the largest change that is shown not to do
        self._enough: int | None = None  # the smallest that has a model
        self._doubts: list[int] = []  # changes that were left undecided

    def run(self, shortage: Shortage) -> tuple[AmountStatus, int | None]:
        movable = self._movable
        unmoved = (side.moved(0) for side in movable.moving)
        self._skip(shortage, 0, dict(zip(movable.members, unmoved, strict=True)))
        step = 0
        for _ in range(tuning.AMOUNT_TRIES):
            tried = max([self._refuted, *self._doubts])
            change = min(movable.next_change(tried + step), movable.largest_change)
            if self._enough is not None:
                change = movable.next_change(tried)
                middle = movable.next_change((tried + self._enough) // 2)
                change = middle if middle < self._enough else change
            if change <= tried or change >= (self._enough or math.inf):
                break
            if not self._try(change):
                step = 2 * step + 1
            if len(self._doubts) > tuning.AMOUNT_DOUBTS:
                break
        least = movable.next_change(self._refuted)
        if self._enough is not None:
            return "smallest" if self._enough == least else "enough", self._enough
        if self._refuted >= movable.largest_change:
            return "other-conflicts", None
        return "at-least", least

    def _try(self, change: int) -> bool:
        """Returns whether a shortage has refuted it, and so shown where to try next."""
        movable = self._movable
        moved = [side.moved(change) for side in movable.moving]
        moved += [side.moved(0) for side in movable.staying]
        formula = self._with(moved)
        working = WorkingSet.of(range(formula.size), formula.size)
        state = State(Subformula.of(formula), working, self._tally, self._options)
        state.counting = replace(self._counting, census=None)
        solver = solver_for_all(state)
        verdict = solver.solve(conflicts=tuning.AMOUNT_CONFLICTS)
        if verdict:
            checked_model(formula, solver)
            self._enough = change
        elif verdict is None:
            self._doubts.append(change)
        elif solver.shortage:
            moving = moved[: len(movable.moving)]
            self._skip(solver.shortage, change, dict(enumerate(moving, self._rest.size)))
        else:
            self._refuted = change
        return solver.shortage is not None

    def _with(self, added: list[Linear]) -> Formula:
        """The rest, and a member for each of these."""
        more = with_linear(formula_of([each.literals for each in added]), dict(enumerate(added)))
        formula = self._rest.with_background(more, "")
        return formula.with_constraints(groups=self._rest.groups)

    def _skip(self, shortage: Shortage, change: int, moved: dict[int, Linear]) -> None:
        """Take a sum that refutes this change. `moved` gives the moving bounds by their members.

        With larger limits the sum is the same but for what they add. So it refutes each change that
        adds less than it is short by. That holds only if it uses those bounds as they stand.
        """
        self._refuted = change
        sides = dict(zip(moved, self._movable.moving, strict=True))
        used = []
        for bound in shortage.upper_bounds:
            for member in moved.keys() & bound.owners:
                terms = zip(moved[member].literals, moved[member].coefficients, strict=True)
                if set(bound.terms()) != set(terms):
                    return
                used.append((bound, sides[member]))
        short = shortage.demanded - shortage.allowed

        def ends_shortage(larger: int) -> bool:
            return (
                sum(b.multiplier * (side.moved(larger).bound - b.limit) for b, side in used)
                >= short
            )

        changes = range(self._movable.largest_change + 1)
        self._refuted = max(change, bisect_left(changes, True, lo=change, key=ends_shortage) - 1)
