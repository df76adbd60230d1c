"""Amounts: by how much the bounds of a kind must move to leave a solution."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Literal, NamedTuple

from qxcnf import tuning
from qxcnf.answers.explanation import Amount, AmountStatus
from qxcnf.answers.results import Result
from qxcnf.answers.shortage import Shortage
from qxcnf.errors import Keyword, UsageError
from qxcnf.formula.constraints import Constraint, require_accepted
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Values
from qxcnf.formula.subformula import Subformula
from qxcnf.options import CP_SAT, Options, Relaxed
from qxcnf.reasons.least_change import LeastChange, Trial
from qxcnf.reasons.movable import Finder, Movable
from qxcnf.search.board import Board
from qxcnf.search.solution import checked, solver_for_all
from qxcnf.search.state import State
from qxcnf.search.working import WorkingSet
from qxcnf.solvers.counting.cache import BoundCache
from qxcnf.solvers.counting.state import Counting
from qxcnf.support.messages import quoted

# Conflicts for each such try. Higher decides tighter fits, and delays the reason.
AMOUNT_CONFLICTS = 2000

_SOLVED = ("smallest", "enough")


class RelaxedModel(NamedTuple):
    amounts: tuple[Amount, ...]  # two for equalities, either of whose sides may move
    solution: Values | None  # under the first that leaves one


def may_hide_a_shortage(formula: Formula, mus: Result, options: Options) -> bool:
    """Items that fail to fit can be a MUS, and leave out the one that makes the sum too large."""
    can_count = options.solver != CP_SAT
    return can_count and formula.has_weights_at([*mus.positions, *formula.background])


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
    shortage: Shortage | None,
    kinds: Mapping[str, tuple[int, ...]],
    options: Options,
    board: Board,
) -> Iterator[Amount]:
    """One for each of these kinds, given by their members, that has a bound to move.

    A shortage tells which side of an equality that is, and rules out the smallest changes.
    """
    cache = Counting.after(mus).cache
    finder = Finder(formula, cache)
    found = 0
    for name, members in kinds.items():
        if shortage:
            ways = list(filter(None, [finder.movable(members, shortage)]))
        else:
            ways = finder.ways_to_move(members)
        amounts = []
        for movable in ways:
            changes = BoundChanges(formula, movable, cache, options, board)
            if shortage:
                search = LeastChange(changes, changes.refuted_by(shortage))
            else:
                search = LeastChange(changes, tries=tuning.INTEGER_AMOUNT_TRIES)
            amounts.append(changes.amount(name, *search.run()))
        if amounts:
            yield min(amounts, key=lambda a: (a.status not in _SOLVED, a.change is None, a.change))
            found += 1
        if found == tuning.AMOUNT_KINDS:
            return


def find_relaxation(
    formula: Formula, mus: Result, relaxed: Relaxed, options: Options, board: Board
) -> Iterator[RelaxedModel]:
    """Yield what each round knows. Their budgets grow until a change has a model, or none can."""
    cache = Counting.after(mus).cache
    movables = Finder(formula, cache).ways_to_move(relaxed.members)
    if not movables:
        raise UsageError(
            Keyword("relax"),
            f": each constraint of {quoted(relaxed.name)} must state one bound in the same "
            "direction, or be clauses over named variables from which that can be read back",
        )
    ways = [BoundChanges(formula, movable, cache, options, board) for movable in movables]
    for round_ in count():
        amounts = []
        for changes in ways:
            changes.effort = tuning.TURN_GROWTH**round_
            search = LeastChange(changes, tries=tuning.INTEGER_AMOUNT_TRIES)
            amounts.append(changes.amount(relaxed.name, *search.run()))
        solved = [pair for pair in zip(amounts, ways, strict=True) if pair[0].status in _SOLVED]
        if solved:
            amount, changes = min(solved, key=lambda pair: pair[0].change or 0)
            yield RelaxedModel((amount,), changes.solution)
            return
        yield RelaxedModel(tuple(amounts), None)
        if all(amount.status == "other-conflicts" for amount in amounts):
            return


class BoundChanges:
    def __init__(
        self,
        formula: Formula,
        movable: Movable,
        cache: BoundCache,
        options: Options,
        board: Board,
    ) -> None:
        self._rest = formula.without(movable.members)
        self._movable = movable
        self._cache = cache
        self._options = Options(solver=options.solver)
        self._tally = board.tally
        self._conflicts = AMOUNT_CONFLICTS
        if formula.naming.integers:
            self._conflicts = tuning.INTEGER_AMOUNT_CONFLICTS
        self._fixed: list[Constraint] = [side.moved(0) for side in movable.staying]
        self._fixed += [(-literal,) for side in movable.moving for literal in side.unused]
        self.largest = max(1, movable.largest_change)
        self.effort = 1  # by which the budget of a try is multiplied
        self.solution: Values | None = None  # the latest

    def after(self, change: int) -> int:
        return self._movable.next_change(change)

    def refuted_by(self, shortage: Shortage) -> int:
        """The largest change that a sum of the formula as it stands rules out."""
        return self._reach(shortage, 0, self._movable.members)

    def attempt(self, change: int) -> Trial:
        moving = self._movable.moving
        formula = self._rest.with_members([*(side.moved(change) for side in moving), *self._fixed])
        working = WorkingSet.of(range(formula.size), formula.size)
        state = State(Subformula.of(formula), working, self._tally, self._options)
        state.counting = Counting.at_once(self._cache)
        solver = solver_for_all(state)
        verdict = solver.solve(conflicts=min(self._conflicts * self.effort, tuning.MAX_CONFLICTS))
        if verdict:
            self.solution = checked(formula, solver.values())
            stated = [side.as_stated(change) for side in moving]
            require_accepted(
                stated + [s.as_stated(0) for s in self._movable.staying], self.solution
            )
        if verdict is not False:
            return Trial(verdict)
        shortage = solver.core().shortage
        if shortage is None:
            return Trial(False, change)
        owners = range(self._rest.size, self._rest.size + len(moving))
        return Trial(False, self._reach(shortage, change, owners), is_by_sum=True)

    def amount(self, name: str, status: AmountStatus, change: int | None) -> Amount:
        movable = self._movable
        is_upper = movable.moving[0].direction == "<="
        values = {side.value for side in movable.moving}
        has_one_value = len(values) == 1 and not movable.staying
        before = values.pop() if has_one_value else None
        after = None
        if before is not None and change is not None:
            after = before + change if is_upper else before - change
        inferred = any(side.is_inferred for side in movable.moving)
        bound: Literal["at_most", "at_least"] = "at_most" if is_upper else "at_least"
        return Amount(name, len(movable.members), bound, status, change, before, after, inferred)

    def _reach(self, shortage: Shortage, change: int, owners: Sequence[int]) -> int:
        """The largest change that a sum for this one refutes. `owners` has each moving side's.

        With larger limits the sum is the same but for what they add. So it refutes each change that
        adds less than it is short by. That holds only if it uses those bounds as they stand.
        """
        sides = dict(zip(owners, self._movable.moving, strict=True))
        used = []
        for bound in shortage.upper_bounds:
            for side in map(sides.__getitem__, sides.keys() & bound.owners):
                own = side.at_most
                if not own or set(bound.terms()) != set(
                    zip(own.literals, own.weights, strict=True)
                ):
                    return change
                used.append((bound, side))
        short = shortage.demanded - shortage.allowed

        def ends_shortage(larger: int) -> bool:
            return sum(b.multiplier * (side.limit(larger) - b.limit) for b, side in used) >= short

        changes = range(self._movable.largest_change + 1)
        return max(change, bisect_left(changes, True, lo=change, key=ends_shortage) - 1)
