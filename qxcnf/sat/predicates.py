"""The two monotone predicates, each asked as "does the working set hold without this block?"."""

from collections.abc import Collection
from typing import NamedTuple, Protocol

from qxcnf.sat.backends import AUTO, FOR_EASY_CALLS, FOR_REFUTING, FOR_RETRYING, backend
from qxcnf.sat.board import DROPPED, NECESSARY, Tally, WorkingSet
from qxcnf.sat.rotation import rotate
from qxcnf.sat.solver import MAX_CONFLICTS, SelectorSolver
from qxcnf.sat.subformula import Subformula

# Under `auto` the first solver gives way for good when a call passes its budget of conflicts,
# which grows with each call that it has answered. It is not tried where CaDiCaL had to work.
EASY_REFUTATION = 1500
EASY_CONFLICTS, EASY_CONFLICTS_PER_CALL = 5000, 200

# CaDiCaL can lose itself in a call that other settings answer at once. So it too has a budget,
# some multiple of a refutation, after which it starts afresh with those and a larger budget.
HARD_CONFLICTS, HARD_REFUTATIONS, HARD_GROWTH = 50_000, 2, 4

# Rotation must first index every clause. With few members among very many clauses, a handful of
# solver calls costs less, so the first models go unrotated.
CLAUSES_PER_MEMBER, UNROTATED_MODELS = 100, 10


class Reply(NamedTuple):
    """If it holds, `members` is enough to show that. If not, they were found to be necessary."""

    holds: bool
    members: Collection[int] = ()


class Predicate(Protocol):
    def without(self, block: list[int]) -> Reply:
        """One solver call. The block's members must be undecided."""


class Unsatisfiable:
    """The working set and the background conflict. Its minimal sets are the MUSes."""

    def __init__(
        self,
        part: Subformula,
        working: WorkingSet,
        name: str,
        tally: Tally,
        rotation: bool,
        refutation: int = 0,
    ) -> None:
        """`refutation` is the number of conflicts that refuting the working set took, if known."""
        self._part, self._working, self._tally, self._rotation = part, working, tally, rotation
        is_easy = name == AUTO and refutation < EASY_REFUTATION
        self._backend = FOR_EASY_CALLS if is_easy else backend(name, FOR_REFUTING)
        self._hard_conflicts = HARD_CONFLICTS + HARD_REFUTATIONS * refutation
        self._conflicts = EASY_CONFLICTS if is_easy else self._hard_conflicts
        self._budgeted = name == AUTO
        self._solver: SelectorSolver | None = None
        self._dropped_clauses, self._unrotated = 0, UNROTATED_MODELS

    def without(self, block: list[int]) -> Reply:
        solver, absent = self._current_solver(), set(block)
        if not absent <= solver.selectors.keys():
            return Reply(False)  # another process has just shown one of them to be necessary
        present = [member for member in solver.selectors if member not in absent]
        satisfiable = solver.solve(present, self._conflicts if self._budgeted else None)
        if satisfiable is None:
            self._change_solver()
            return self.without(block)
        if self._backend is FOR_EASY_CALLS:
            self._conflicts += EASY_CONFLICTS_PER_CALL
        if not satisfiable:
            return Reply(True, solver.core())
        if self._rotation and block:
            true, clauses_of = solver.model(), self._part.clauses_of
            falsified = (m for m in block if any(map(true.isdisjoint, clauses_of[m])))
            member = next(falsified)
            if next(falsified, None) is None:
                return Reply(False, self._mark(member, true, len(solver.selectors)))
        return Reply(False)

    def _change_solver(self) -> None:
        if self._backend is not FOR_EASY_CALLS:
            self._hard_conflicts = min(HARD_GROWTH * self._hard_conflicts, MAX_CONFLICTS)
        self._backend = FOR_RETRYING if self._backend is FOR_REFUTING else FOR_REFUTING
        self._conflicts, self._solver = self._hard_conflicts, None

    def _mark(self, member: int, true: set[int], undecided: int) -> list[int]:
        if self._unrotated and len(self._part.clauses) > CLAUSES_PER_MEMBER * undecided:
            self._unrotated -= 1
            self._working.state[member] = NECESSARY
            return [member]
        self._unrotated = 0
        return rotate(self._part, self._working, member, true)

    def _current_solver(self) -> SelectorSolver:
        """The solver, rebuilt once half of its clauses are gone: they slow down every call."""
        if self._solver:
            for member in self._solver.settle(self._working):
                if self._working.state[member] == DROPPED:
                    self._dropped_clauses += len(self._part.clauses_of[member])
        if not self._solver or 2 * self._dropped_clauses > len(self._part.clauses):
            self._part = self._part.restricted(self._working.flags())
            soft = self._working.undecided()
            self._solver = SelectorSolver(self._part, soft, self._backend, self._tally)
            self._dropped_clauses = 0
        return self._solver


class Corrects:
    """The formula is satisfiable without the working set. Its minimal sets are the MCSes.

    So a member that is dropped from the working set is back in the formula. It is made hard,
    unless the solver is `shared` with later searches.
    """

    def __init__(
        self, solver: SelectorSolver, working: WorkingSet, use_cores: bool, shared: bool
    ) -> None:
        self._solver, self._working = solver, working
        self._use_cores, self._shared = use_cores, shared

    def without(self, block: list[int]) -> Reply:
        solver, state = self._solver, self._working.state
        if not self._shared:
            solver.settle(self._working, present=(DROPPED,))
        if solver.solve(self._working.dropped() + block if self._shared else block):
            return Reply(True, solver.part.falsified(solver.model()))
        core = [m for m in solver.core() if state[m] != DROPPED] if self._use_cores else []
        if len(core) != 1:
            return Reply(False)
        state[core[0]] = NECESSARY  # it conflicts with what stays in the formula
        return Reply(False, core)
