"""Dropping clauses that the rest of the working set implies.

If the rest and the negation of a clause conflict, the rest implies the clause, and so is
unsatisfiable without it. Where a clause follows from its neighbours, showing that takes a few
conflicts, while refuting the whole working set once more may take a hundred thousand.
"""

from qxcnf import tuning
from qxcnf.search.mus.sweep import neighbours_first, windows
from qxcnf.search.rotation import rotate
from qxcnf.search.state import State
from qxcnf.search.working import DROPPED
from qxcnf.solvers.sat.backends import backend
from qxcnf.solvers.sat.solver import SelectorSolver


def drop_implied(state: State) -> bool:
    """Try each undecided clause within a share of a refutation. Returns whether any went."""
    assert state.working.holds
    working = state.working
    conflicts = 1 + state.refutation_conflicts // tuning.IMPLIED_SHARE
    before = working.count(DROPPED)
    for window in windows(neighbours_first(state.part), working, tuning.BATCH):
        state.compact()  # what was dropped must not imply anything
        solver = SelectorSolver(state, window, backend(state.options.solver, tuning.FOR_SWEEPING))
        for member in window:
            clause, *more = state.part.clauses_of[member]
            working.fix_decided(solver)
            if more or member not in solver.selectors:
                continue
            others = [other for other in solver.selectors if other != member]
            satisfiable = solver.solve(others, conflicts, solver.falsifying([clause]))
            if satisfiable is None:
                continue
            if satisfiable:
                rotate(state, member, solver.model())
            else:
                working.drop([member])
    state.compact()
    state.swept.clear()
    return working.count(DROPPED) > before
