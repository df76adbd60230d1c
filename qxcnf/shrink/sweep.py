"""Sweeping: let the solver pick the necessary members that are easy to show.

A necessary member is a correction set of size one (Bacchus and Katsirelos). So have exactly one
member of a window be absent, and solve. The working set is unsatisfiable, so any model
falsifies exactly one member, which is thereby necessary. Make it hard and solve again.

These calls need no assumptions, each starts next to the last model, and none has to refute: when
the budget runs out, what is left goes to QuickXPlain, and most of it can then go in blocks.
"""

from collections.abc import Iterator
from itertools import combinations, islice
from math import isqrt

from qxcnf.errors import SearchError
from qxcnf.formula import BACKGROUND
from qxcnf.sat.backends import backend
from qxcnf.sat.solver import SelectorSolver
from qxcnf.shrink import tuning
from qxcnf.shrink.rotation import Follower, rotate
from qxcnf.state.search import State
from qxcnf.state.subformula import Subformula
from qxcnf.state.working import DROPPED, NECESSARY, UNDECIDED, WorkingSet


def sweep(state: State, conflicts: int = 0, follower: Follower | None = None) -> None:
    """Mark necessary members of a confirmed working set: those that cost less than refuting it."""
    affordable = tuning.SWEEP_LEAST_CONFLICTS + tuning.SWEEP_REFUTATIONS * state.refutation
    conflicts = conflicts or min(tuning.SWEEP_CONFLICTS, affordable)
    for window in windows(neighbours_first(state.part), state.working, tuning.SWEEP_WINDOW):
        sweep_window(state, window, conflicts, follower)


def neighbours_first(part: Subformula) -> list[int]:
    """The members in breadth-first order over shared variables, so that windows are compact."""
    clauses_of, (_, owners_with) = part.clauses_of, part.occurrences
    order: list[int] = []
    seen, spread = {BACKGROUND}, bytearray(part.variables + 1)
    for root in reversed(clauses_of):
        reached = [] if root in seen else [root]
        seen.add(root)
        for member in reached:
            for clause in clauses_of[member]:
                for variable in map(abs, clause):
                    if not spread[variable]:
                        spread[variable] = 1
                        for other in owners_with[variable] + owners_with[-variable]:
                            if other not in seen:
                                seen.add(other)
                                reached.append(other)
        order += reached
    return order


def windows(order: list[int], working: WorkingSet, size: int) -> Iterator[list[int]]:
    """Runs of members that are still undecided when their turn comes."""
    undecided = (member for member in order if working.state[member] == UNDECIDED)
    while window := list(islice(undecided, size)):
        yield window


def sweep_window(
    state: State, window: list[int], conflicts: int, follower: Follower | None = None
) -> None:
    part, working = state.part, state.working
    solver = SelectorSolver(state, window, backend(state.options.solver, tuning.FOR_SWEEPING))
    _exactly_one_absent(solver)
    while solver.selectors and solver.solve(conflicts=conflicts):
        true, absent = solver.model_and_absent()
        if absent is None or not any(map(true.isdisjoint, part.clauses_of[absent])):
            raise SearchError("a working set that was refuted has a model")
        rotate(state, absent, true, follower)
        # Members that another process has dropped stay: necessity in a superset carries over.
        solver.settle(working, present=(NECESSARY, DROPPED))


def _exactly_one_absent(solver: SelectorSolver) -> None:
    """The product encoding: an absent member takes the one row and the one column allowed."""
    side = isqrt(len(solver.selectors)) + 1
    rows = range(solver.last_variable + 1, solver.last_variable + 1 + side)
    columns = range(rows.stop, rows.stop + side)
    for at, selector in enumerate(solver.selectors.values()):
        solver.add_clause([selector, rows[at // side]])
        solver.add_clause([selector, columns[at % side]])
    for lines in (rows, columns):
        for one, other in combinations(lines, 2):
            solver.add_clause([-one, -other])
    # The rest follows from the working set being unsatisfiable, which the solver would otherwise
    # have to find out again: some member is absent, and it is falsified.
    solver.add_clause([-selector for selector in solver.selectors.values()])
    for member, selector in solver.selectors.items():
        clause, *more = solver.part.clauses_of[member]
        for literal in () if more else clause:
            solver.add_clause([selector, -literal])
