"""Dropping clauses that the rest of the working set implies.

If the rest and the negation of a clause conflict, the rest implies the clause, and so is
unsatisfiable without it. Where a clause follows from its neighbours, showing that takes a few
conflicts, while refuting the whole working set once more may take a hundred thousand.
"""

from qxcnf.sat.backends import FOR_SWEEPING, backend
from qxcnf.sat.board import Tally, WorkingSet
from qxcnf.sat.rotation import rotate
from qxcnf.sat.solver import SelectorSolver
from qxcnf.sat.subformula import Subformula
from qxcnf.sat.sweep import neighbours_first, windows

WINDOW = 300  # each call assumes all the others of its window
SHARE = 300  # a call may take one in so many of a refutation's conflicts


def drop_implied(
    part: Subformula, working: WorkingSet, name: str, tally: Tally, refutation: int
) -> None:
    """Try each undecided clause, within a small share of the conflicts of a `refutation`."""
    conflicts = 1 + refutation // SHARE
    for window in windows(neighbours_first(part), working, WINDOW):
        part = part.restricted(working.flags())  # what was dropped must not imply anything
        solver = SelectorSolver(part, window, backend(name, FOR_SWEEPING), tally)
        for member in window:
            clause, *more = part.clauses_of[member]
            solver.settle(working)
            if more or member not in solver.selectors:
                continue
            others = [other for other in solver.selectors if other != member]
            satisfiable = solver.solve(others, conflicts, [-literal for literal in clause])
            if satisfiable:
                rotate(part, working, member, solver.model())
            elif satisfiable is not None:
                working.drop([member])
