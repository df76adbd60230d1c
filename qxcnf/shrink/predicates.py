"""The two monotone predicates, each asked as "does the working set hold without this block?"."""

from collections.abc import Collection
from typing import NamedTuple, Protocol

from qxcnf.sat.solver import SelectorSolver
from qxcnf.shrink import tuning
from qxcnf.shrink.ladder import Ladder
from qxcnf.shrink.rotation import rotate
from qxcnf.state.search import State
from qxcnf.state.working import DROPPED, NECESSARY


class Reply(NamedTuple):
    """If it holds, `members` is enough to show that. If not, they were found to be necessary."""

    holds: bool
    members: Collection[int] = ()


class Predicate(Protocol):
    def without(self, block: list[int]) -> Reply:
        """One solver call. The block's members must be undecided."""


class Unsatisfiable:
    """The working set and the background conflict. Its minimal sets are the MUSes.

    During a call, the solver has the necessary members as hard clauses, a selector for each
    undecided one, and nothing of the dropped ones.
    """

    def __init__(self, state: State) -> None:
        self._state, self._ladder = state, Ladder(state)
        self._solver: SelectorSolver | None = None
        self._dropped_clauses, self._unrotated = 0, tuning.UNROTATED_MODELS

    def without(self, block: list[int]) -> Reply:
        absent = set(block)
        while True:
            solver = self._current_solver()
            if not absent <= solver.selectors.keys():
                return Reply(False)  # another process has just shown one of them to be necessary
            present = [member for member in solver.selectors if member not in absent]
            satisfiable = solver.solve(present, self._ladder.conflicts)
            if satisfiable is not None:
                break
            self._ladder.climb()
            self._solver = None
        self._ladder.answered()
        if satisfiable:
            return Reply(False, self._shown_necessary(solver, block))
        return Reply(True, solver.core())

    def _shown_necessary(self, solver: SelectorSolver, block: list[int]) -> list[int]:
        """Mark and return what the last model shows, which falsifies some of the block."""
        state = self._state
        if state.options.mode == "textbook" or not block:
            return []
        true, clauses_of = solver.model(), state.part.clauses_of
        falsified = (member for member in block if any(map(true.isdisjoint, clauses_of[member])))
        member = next(falsified)
        if next(falsified, None) is not None:
            return []
        is_sparse = len(state.part.clauses) > tuning.CLAUSES_PER_MEMBER * len(solver.selectors)
        if self._unrotated and is_sparse:
            self._unrotated -= 1
            state.working.state[member] = NECESSARY
            return [member]
        self._unrotated = 0
        return rotate(state, member, true)

    def _current_solver(self) -> SelectorSolver:
        """The solver, rebuilt once many of its clauses are gone: they slow down every call."""
        state = self._state
        for member in self._solver.settle(state.working) if self._solver else ():
            if state.working.state[member] == DROPPED:
                self._dropped_clauses += len(state.part.clauses_of[member])
        is_stale = self._dropped_clauses > tuning.REBUILD_SHARE * len(state.part.clauses)
        if not self._solver or is_stale:
            state.compact()
            self._solver = SelectorSolver(state, state.working.undecided(), self._ladder.backend)
            self._dropped_clauses = 0
        return self._solver


class Corrects:
    """The formula is satisfiable without the working set. Its minimal sets are the MCSes.

    So a member that is dropped from the working set is back in the formula. It is made hard,
    unless the solver is `shared` with later searches.
    """

    def __init__(self, state: State, solver: SelectorSolver, shared: bool) -> None:
        self._solver, self._working = solver, state.working
        self._use_cores, self._shared = state.options.mode != "textbook", shared

    def without(self, block: list[int]) -> Reply:
        solver, status = self._solver, self._working.state
        if not self._shared:
            solver.settle(self._working, present=(DROPPED,))
        if solver.solve(self._working.dropped() + block if self._shared else block):
            return Reply(True, solver.part.falsified(solver.model()))
        core = [m for m in solver.core() if status[m] != DROPPED] if self._use_cores else []
        if len(core) != 1:
            return Reply(False)
        status[core[0]] = NECESSARY  # it conflicts with what stays in the formula
        return Reply(False, core)
