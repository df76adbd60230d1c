"""The two monotone predicates, each asked as "does the working set hold without this block?"."""

from collections.abc import Collection
from functools import partial
from itertools import islice
from typing import NamedTuple, Protocol

from qxcnf.search.ladder import Ladder
from qxcnf.search.rotation import rotate
from qxcnf.search.state import State
from qxcnf.search.working import DROPPED
from qxcnf.solvers.factory import make_solver
from qxcnf.solvers.interface import Solver
from qxcnf.solvers.tally import Count
from qxcnf.tuning import Backend

# Past this many clauses for each undecided member, the models of QuickXPlain's tests are not
# rotated. Higher indexes the clauses of more formulas, to save solver calls.
CLAUSES_PER_MEMBER = 100


class Reply(NamedTuple):
    """A test's answer. `members` are enough to show a yes, or were shown necessary by a no."""

    holds: bool
    members: Collection[int] = ()


class Predicate(Protocol):
    def without(self, block: list[int]) -> Reply:
        """One solver call. The block's members must be undecided."""


class Unsatisfiable:
    """The working set and the background conflict. Its minimal sets are the MUSes.

    During a call, the solver has a selector for each undecided member, the necessary members as
    hard clauses, and nothing that was dropped.
    """

    def __init__(self, state: State) -> None:
        self._state = state
        self._ladder = Ladder(state, partial(_loaded, state))

    @property
    def conflicts(self) -> int:
        """Those that its solver has taken so far."""
        return self._ladder.solver.work("conflicts")

    def without(self, block: list[int]) -> Reply:
        reply = self.within(None, block)
        assert reply is not None
        return reply

    def within(self, budget: int | None, block: list[int]) -> Reply | None:
        """None if it takes more conflicts than a budget, which is then all that it gets."""
        absent = set(block)
        working = self._state.working

        def call(solver: Solver, conflicts: int | None) -> bool | None:
            working.fix_decided(solver)
            if not absent <= solver.soft:
                return True  # another process has just shown one of them to be necessary
            present = [member for member in solver.soft if member not in absent]
            return solver.solve(present, conflicts)

        if budget is None:
            is_satisfiable: bool | None = self._ladder.ask(call)
        elif (is_satisfiable := call(self._ladder.solver, budget)) is None:
            return None
        solver = self._ladder.solver
        if not absent <= solver.soft:
            return Reply(False)
        if is_satisfiable:
            return Reply(False, self._shown_necessary(solver, block))
        core = solver.core()
        if core.shortage:
            self._state.tally.add(Count.BY_COUNTING)
            self._state.shortage = core.shortage
        return Reply(True, core.members)

    def _shown_necessary(self, solver: Solver, block: list[int]) -> list[int]:
        """Mark and return what the last model shows, which falsifies some of the block."""
        state = self._state
        if state.options.mode == "textbook" or not block:
            return []
        # Among very many clauses for each member, reading a model costs more than it saves.
        has_few_clauses = len(state.part.clauses) <= CLAUSES_PER_MEMBER * len(solver.soft)
        if has_few_clauses and state.part.has_clauses:
            true = solver.model()
            member, *others = islice(solver.part.broken(block, true), 2)
            return [] if others else rotate(state, member, true)
        member, *others = block if len(block) == 1 else islice(solver.broken(block), 2)
        if others:
            return []
        state.working.mark_necessary(member)
        return [member]


def _loaded(state: State, backend: Backend) -> Solver:
    state.compact()
    return make_solver(state, state.working.undecided(), backend)


class Corrects:
    """The formula is satisfiable without the working set. Its minimal sets are the MCSes.

    So a member that is dropped from the working set is back in the formula. It is made hard,
    unless the solver is `shared` with later searches.
    """

    def __init__(self, state: State, solver: Solver, shared: bool) -> None:
        self._state = state
        self._solver = solver
        self._tally = state.tally
        self._working = state.working
        self._use_cores = state.options.mode != "textbook"
        self._shared = shared
        self._removals: int | None = None  # of the working set, when the solver last took it in

    def without(self, block: list[int]) -> Reply:
        solver = self._solver
        status = self._working.status
        if self._shared:
            present = [member for member in solver.soft if status[member] == DROPPED] + block
        else:
            if self._removals != self._working.removals:  # settling looks at every member
                self._removals = self._working.removals
                self._working.fix_decided(solver, present=(DROPPED,))
            present = block
        if solver.solve(present):
            self._state.model = solver.model()
            return Reply(True, solver.part.falsified(self._state.model))
        refutation = solver.core()
        if refutation.shortage:
            self._tally.add(Count.BY_COUNTING)
        core = [m for m in refutation.members if status[m] != DROPPED] if self._use_cores else []
        if len(core) != 1:
            return Reply(False)
        self._working.mark_necessary(core[0])  # it conflicts with what stays in the formula
        return Reply(False, core)
