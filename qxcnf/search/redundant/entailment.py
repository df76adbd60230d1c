"""The predicate "the working set implies all members". Its minimal sets are irredundant.

A block can go exactly if its members can go one after another, from the last. So the members are
tested in that order, and each answer is kept for QuickXPlain's later tests. A model of the others
that falsifies a member is a witness, as in a MUS. Most are a few flips away from a model of the
whole formula. The others come from the solver, and rotation finds more from each.
"""

from functools import partial
from itertools import islice

from qxcnf import tuning
from qxcnf.formula.constraints import Clause
from qxcnf.search.ladder import Ladder
from qxcnf.search.local_search import ModelIndex, flips_towards
from qxcnf.search.redundant.joining import Joiner
from qxcnf.search.rotation import rotate
from qxcnf.search.state import State
from qxcnf.search.working import NECESSARY, UNDECIDED
from qxcnf.solvers.factory import make_solver
from qxcnf.solvers.sat.prefix import PrefixSolver
from qxcnf.solvers.sat.start import new_solver
from qxcnf.solvers.tally import Count

# Local searches that may fail, beyond one for each success. Higher wastes more on long chains.
SPARE_FAILURES = 100.0
# The share of members that is still tried after that. Higher sees sooner that it pays again.
SAMPLED_SHARE = 0.01


def drop_implied_by_earlier(state: State) -> None:
    """Drop the members that follow from those before them by unit propagation.

    Those are still present at a member's turn, so it would go then. This takes no selectors.
    It stops once it has long found none, since each test may propagate through the whole formula.
    """
    solver = new_solver(tuning.FOR_EASY_CALLS)
    solver.add_clauses(state.part.background)
    budget = tuning.FUTILE_PASSES * len(state.part.clauses)
    last_find = 0  # the propagations up to then
    for member in state.working.members():
        if solver.work("propagations") - last_find > budget:
            break
        clauses = state.part.clauses_of[member]
        if all(solver.conflicts_at_once([-literal for literal in clause]) for clause in clauses):
            state.working.drop([member])
            last_find = solver.work("propagations")
        else:
            solver.add_clauses(clauses)
    state.compact()


class Entailment:
    """Answers QuickXPlain's tests on `order`, whose later positions are decided first."""

    def __init__(self, state: State, order: list[int]) -> None:
        self._state = state
        self._order = order
        self._window: list[int] = []
        self._ladder = Ladder(
            state, lambda backend: PrefixSolver(state, state.working.flags(), self._window, backend)
        )
        whole = Ladder(state, partial(make_solver, state, ()))
        is_satisfiable = whole.ask(lambda solver, conflicts: solver.solve((), conflicts))
        self._model = whole.solver.model() if is_satisfiable else None
        self._index = ModelIndex(self._model, state) if self._model else None
        self.is_shortage = not is_satisfiable and whole.solver.core().shortage is not None

    def mark_near_witnesses(self) -> None:
        """Before any solver is loaded. A member that all others do not imply, fewer do not.

        On a long chain every search fails, and one model with its rotation settles all members.
        So while most searches fail, only a sample of the members is tried.
        """
        if self._model is None:
            return
        joiner = Joiner(self._model, self._state)
        failures_left = SPARE_FAILURES
        for member, clauses in self._state.part.clauses_of.items():
            if failures_left < 1:
                failures_left += SAMPLED_SHARE
                continue
            for clause in clauses:
                if joiner.is_unpromising(clause):  # probably implied, as a solver soon sees
                    continue
                if joiner.has_witness(member, clause) or self._has_near_witness(member, clause):
                    self._state.working.mark_necessary(member)
                    failures_left += 1
                    break
                failures_left -= 1

    def _has_near_witness(self, member: int, clause: Clause) -> bool:
        if self._model is None:
            return False
        negation = [-literal for literal in clause]
        return bool(flips_towards(negation, self._model, self._state, member, self._index))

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
        self._move_to(at)
        for clause in self._state.part.clauses_of[member]:
            if self._ladder.solver.implies_at_once(member, clause):
                continue
            if self._has_near_witness(member, clause):
                self._state.working.mark_necessary(member)
                return
            if self._can_falsify(member, clause):
                rotate(self._state, member, self._ladder.solver.model())
                return
        self._state.working.drop([member])

    def _can_falsify(self, member: int, clause: Clause) -> bool:
        return self._ladder.ask(lambda solver, budget: solver.can_falsify(member, clause, budget))

    def _move_to(self, at: int) -> None:
        """Have the solver's window end in the member at this position."""
        member = self._order[at]
        status = self._state.working.status
        if not self._window or member not in self._ladder.solver.selectors:
            earlier = map(self._order.__getitem__, reversed(range(at + 1)))
            undecided = (each for each in earlier if status[each] == UNDECIDED)
            self._window = list(islice(undecided, tuning.SWEEP_WINDOW))[::-1]
            self._ladder.reload()
        while (last := self._window[-1]) != member:
            assert status[last] != UNDECIDED
            self._ladder.solver.settle_last(keep=status[last] == NECESSARY)
            self._window.pop()
