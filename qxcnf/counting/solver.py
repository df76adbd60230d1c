"""A solver that counts first, once one of its calls has proved hard."""

from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import replace
from typing import TYPE_CHECKING

from qxcnf import tuning
from qxcnf.answers.results import Result
from qxcnf.answers.shortage import Shortage
from qxcnf.model.constraints import BACKGROUND
from qxcnf.sat.solver import SelectorSolver
from qxcnf.state.counters import Count
from qxcnf.state.counting import Counting
from qxcnf.state.state import State
from qxcnf.state.subformula import Subformula
from qxcnf.state.techniques import Technique
from qxcnf.support import log
from qxcnf.tuning import Backend

if TYPE_CHECKING:
    from qxcnf.counting.census import Census


class GaveUp(Exception):
    """A call has passed the limit of a search that has an answer in hand."""


def may_count(state: State) -> bool:
    is_allowed = state.uses(Technique.COUNTING) and state.options.mode != "textbook"
    return is_allowed and not state.is_counting_futile


def keep_shortage(state: State) -> bool:
    """Cut the working set down to a shortage, if it has one."""
    shortage = _census(state, state.part).shortage(set(state.working.dropped()))
    if shortage is None:
        return False
    if not state.working.holds:
        state.tally.add(Count.BY_COUNTING)  # the opening test
    state.working.keep_only(shortage.members)
    state.working.confirm()
    state.shortage = shortage
    return True


def with_shortage(result: Result, shortage: Shortage | None, state: State) -> Result:
    """The result with the sum that refutes it, and what later searches need not prove again."""
    if shortage is None:
        return result
    from qxcnf.counting.multipliers import with_sides

    shortage = with_sides(shortage)
    if not shortage.is_telling:
        return result
    return replace(result, shortage=shortage, shapes=state.counting.shapes)


def counting_after(result: Result, most_conflicts: int | None = None) -> Counting:
    """For a search about a MUS. It counts from the start if the MUS is a shortage."""
    if result.shortage is None:
        return Counting()
    return Counting(True, dict(result.shapes or {}), most_conflicts=most_conflicts)


def shortage_among(state: State, members: Iterable[int]) -> Shortage | None:
    """A shortage of these members, if counting has started."""
    if not (state.counting.is_started and may_count(state)):
        return None
    census = _census(state, state.part)
    return census.shortage(census.owners - {BACKGROUND, *members})


def start_counting_if_hard(state: State) -> None:
    """Have MiniSat tell whether a formula of constraints is hard, for a search by Glucose.

    Glucose looks at its budget only when it restarts, which on a shortage can take many seconds.
    """
    part = state.part
    if state.counting.is_started or not may_count(state):
        return
    has_constraints = len(part.clauses) - len(part.background) > 2 * len(state.working.status)
    if has_constraints:
        solver = SelectorSolver(state, (), tuning.FOR_EASY_CALLS)
        if solver.solve(conflicts=tuning.COUNTING_CONFLICTS) is None:
            _census(state, part)


def _census(state: State, part: Subformula) -> "Census":
    """Start counting. It is futile if the part has no shortage, and no weights to go by."""
    from qxcnf.counting.census import Census  # an easy formula never pays for the import

    counting = state.counting
    shortage = None

    def outcome() -> str:
        return "a shortage" if shortage else "no shortage"

    with nullcontext() if counting.is_started else log.phase("proving bounds", outcome):
        if not (counting.census and counting.census.covers(part)):
            counting.census = Census(part, counting, tuning.COUNTING_WORK)
        census: Census = counting.census
        shortage = census.shortage(census.owners.difference(part.owners))
    counting.is_started = True
    state.is_counting_futile = not (shortage or census.has_weights or census.has_inequalities)
    return census


class CountingSolver(SelectorSolver):
    """It refutes by a shortage if it can, and seeks a model near a point that meets the bounds."""

    def __init__(self, state: State, soft: Iterable[int], backend: Backend) -> None:
        super().__init__(state, soft, backend)
        self._state = state
        self._removed: set[int] = set()
        self._census: Census | None = None
        self.shortage: Shortage | None = None  # that answered the last call

    @property
    def has_counted(self) -> bool:
        """Whether a shortage answered the last call."""
        return self.shortage is not None

    @property
    def visits(self) -> int:
        """The work of counting so far, in visits to literals."""
        return self._census.visits if self._census else 0

    def solve(
        self,
        present: Iterable[int] = (),
        conflicts: int | None = None,
        literals: Iterable[int] = (),
    ) -> bool | None:
        self.shortage = None
        if not may_count(self._state):
            return super().solve(present, conflicts, literals)
        present = list(present)
        literals = list(literals)
        if not self._state.counting.is_started:
            wait = tuning.COUNTING_CONFLICTS
            if self.part.origin and self.part.origin.formula.linear:
                wait = tuning.LINEAR_CONFLICTS
            if conflicts is not None and conflicts <= wait:
                return super().solve(present, conflicts, literals)
            verdict = super().solve(present, wait, literals)
            if verdict is not None:
                return verdict
        if self._census is None:
            self._census = _census(self._state, self.part)
            self._removed.update(self._census.owners.difference(self.part.owners))
        if not may_count(self._state):
            return super().solve(present, conflicts, literals)
        absent = self._removed.union(self.selectors).difference(present)
        self.shortage = self._census.shortage(absent)
        if self.shortage:
            return False
        # The search for a point and the solver take ever longer turns.
        limit = tuning.MAX_CONFLICTS if conflicts is None else conflicts
        turn = min(limit, tuning.FIRST_TURN)
        while True:
            verdict = self._seek_model(self._census, absent, present, literals, turn)
            if verdict is not None or turn == conflicts:
                return verdict
            turn = min(tuning.TURN_GROWTH * turn, limit)
            if turn > (self._state.counting.most_conflicts or turn):
                raise GaveUp

    def _seek_model(
        self, census: "Census", absent: set[int], present: list[int], literals: list[int], turn: int
    ) -> bool | None:
        own = self.part.own_literals
        # Left to itself, the solver may switch a shortage back on.
        off = [-self.selectors[member] for member in sorted(absent & self.selectors.keys())]
        left_out, assumed = self._broken_clique(census, absent)
        original = self.part.original_literals
        assumed += [original[x] for x in literals if abs(x) <= self.part.variables]
        for likely in census.likely_models(left_out, assumed, turn):
            verdict = self._solve_near(
                [own[x] for x in likely if x in own] + off, present, literals
            )
            if verdict is not None:
                return verdict
        return super().solve(present, turn, literals)

    def _broken_clique(self, census: "Census", absent: set[int]) -> tuple[set[int], list[int]]:
        """The members to leave out of the search for a point, and literals to assume in it.

        A clique that lacks clauses is no guide, so then only one of them is broken.
        """
        counted = census.latest.members if census.latest else set()
        for member in sorted(counted.intersection(absent, self.selectors), reverse=True):
            clause, *more = self.part.clauses_of[member]
            if len(clause) == 2 and not more:
                broken = [self.part.original_literals[-literal] for literal in clause]
                return (absent - counted) | {member}, broken
        return absent, []

    def _solve_near(self, near: list[int], present: list[int], literals: list[int]) -> bool | None:
        """Solve with some literals assumed, letting go of those that stand in the way."""
        assumed = [x for x in near if x not in literals and -x not in literals]
        for _ in range(tuning.POINT_REPAIRS):
            verdict = super().solve(present, tuning.POINT_CONFLICTS, [*literals, *assumed])
            if verdict is not False:
                return verdict
            blamed = set(self._solver.core())
            if blamed.isdisjoint(assumed):
                return False
            assumed = [literal for literal in assumed if literal not in blamed]
        return None

    def core(self) -> list[int]:
        if self.shortage:
            return sorted(self.shortage.members & self.selectors.keys())
        return super().core()

    def used_literals(self) -> bool:
        return not self.has_counted and super().used_literals()

    def fix(self, member: int, present: bool) -> None:
        super().fix(member, present)
        if not present:
            self._removed.add(member)
