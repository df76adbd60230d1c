"""The predicate "the working set implies all members". Its minimal sets are irredundant.

A block can go exactly if its members can go one after another, from the last. So the members are
tested in that order, and each answer is kept for QuickXPlain's later tests. A model of the others
that falsifies a member is a witness, as in a MUS. Most are a few flips away from a model of the
whole formula. The others come from the solver, and rotation finds more from each.
"""

from qxcnf import tuning
from qxcnf.sat.prefix import PrefixSolver
from qxcnf.sat.solver import SelectorSolver
from qxcnf.sat.start import new_solver
from qxcnf.shrink.ladder import Ladder
from qxcnf.shrink.local_search import flips_towards
from qxcnf.shrink.rotation import rotate
from qxcnf.state.counters import Count
from qxcnf.state.state import State
from qxcnf.state.working import NECESSARY, UNDECIDED


def drop_implied_by_earlier(state: State) -> None:
    """Drop the members that follow from those before them by unit propagation.

    Those are still present at a member's turn, so it would go then. This takes no selectors.
    """
    solver = new_solver(tuning.FOR_EASY_CALLS)
    solver.add_clauses(state.part.background)
    for member in state.working.members():
        clauses = state.part.clauses_of[member]
        if all(solver.conflicts_at_once([-literal for literal in clause]) for clause in clauses):
            state.working.drop([member])
        else:
            solver.add_clauses(clauses)
    state.compact()


class Entailment:
    """Answers QuickXPlain's tests on `order`, whose later positions are decided first."""

    def __init__(self, state: State, order: list[int]) -> None:
        self._state = state
        self._order = order
        self._ladder = Ladder(state)
        self._solver: PrefixSolver | None = None
        whole = SelectorSolver(state, (), self._ladder.backend)
        self._model = whole.model() if whole.solve(conflicts=self._ladder.conflicts) else None

    def holds_without(self, start: int, stop: int) -> bool:
        status = self._state.working.status
        tally = self._state.tally
        source = Count.BY_NECESSARY
        for at in reversed(range(start, stop)):
            member = self._order[at]
            if status[member] == UNDECIDED:
                source = Count.BY_SOLVER
                self._decide(at)
            if status[member] == NECESSARY:
                tally.add(Count.FALSE)
                tally.add(source)
                return False
        tally.add(Count.TRUE)
        tally.add(Count.BY_SOLVER if source is Count.BY_SOLVER else Count.BY_CORE)
        return True

    def _decide(self, at: int) -> None:
        member = self._order[at]
        for clause in self._state.part.clauses_of[member]:
            if self._solver_for(at).implies_at_once(member, clause):
                continue
            negation = [-literal for literal in clause]
            if self._model and flips_towards(negation, self._model, self._state, member):
                self._state.working.mark_necessary(member)
                return
            while True:
                solver = self._solver_for(at)
                is_falsifiable = solver.can_falsify(member, clause, self._ladder.conflicts)
                if is_falsifiable is not None:
                    break
                self._ladder.climb()
                self._solver = None
            if is_falsifiable:
                rotate(self._state, member, solver.model())
                return
        self._state.working.drop([member])

    def _solver_for(self, at: int) -> PrefixSolver:
        """A solver whose window ends in the member at this position."""
        member = self._order[at]
        if self._solver is None or member not in self._solver.selectors:
            window = self._order[max(0, at + 1 - tuning.ENTAILMENT_WINDOW) : at + 1]
            self._solver = PrefixSolver(self._state, window, self._ladder.backend)
        status = self._state.working.status
        while (last := next(reversed(self._solver.selectors))) != member:
            assert status[last] != UNDECIDED
            self._solver.settle_last(keep=status[last] == NECESSARY)
        return self._solver
