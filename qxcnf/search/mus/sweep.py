"""Sweeping: let the solver pick the necessary members that are easy to show.

A necessary member is a correction set of size one (Bacchus and Katsirelos). So have exactly one
member of a window be absent, and solve. The working set is unsatisfiable, so any model
falsifies exactly one member, which is thereby necessary. Make it hard and solve again.

These calls need no assumptions, each starts next to the last model, and none has to refute: when
the budget runs out, what is left goes to QuickXPlain, and most of it can then go in blocks.
"""

import math
from collections import deque
from collections.abc import Iterator
from itertools import combinations, islice

from qxcnf import tuning
from qxcnf.errors import SearchError
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.subformula import Subformula, used_variables
from qxcnf.search.rotation import Follower, rotate
from qxcnf.search.state import State
from qxcnf.search.working import DROPPED, NECESSARY, UNDECIDED, WorkingSet
from qxcnf.solvers.sat.solver import SelectorSolver
from qxcnf.solvers.sat.start import backend

# What reading and rotating a model costs for each variable, in propagations. Higher gives each
# round fewer models.
CALL_COST = 2.5
# Conflicts that a call gets however easy the formula is. Higher sweeps easy formulas for longer.
SWEEP_LEAST_CONFLICTS = 100
# Further conflicts for a call of a sweep, as a share of one refutation's. Higher sweeps for longer.
SWEEP_REFUTATIONS = 0.5


def has_unswept(state: State) -> bool:
    return not state.swept.issuperset(state.working.undecided())


def sweep(state: State) -> None:
    """Mark the necessary members of a confirmed working set that are easy to show."""
    assert state.working.holds
    order = [member for member in neighbours_first(state.part) if member not in state.swept]
    window = LightWindow if state.is_easy_background else Window
    for members in windows(order, state.working, tuning.SWEEP_WINDOW):
        deque(window(state, members).affordable(), maxlen=0)


def neighbours_first(part: Subformula) -> list[int]:
    """The members in breadth-first order over shared variables, so that windows are compact."""
    clauses_of = part.clauses_of
    (_, owners_with) = part.occurrences
    order: list[int] = []
    seen = {BACKGROUND}
    spread = bytearray(part.variables + 1)
    for root in reversed(clauses_of):
        if root in seen:
            continue
        reached = [root]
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
    undecided = (member for member in order if working.status[member] == UNDECIDED)
    while window := list(islice(undecided, size)):
        yield window


def sweep_window(
    state: State, window: list[int], conflicts: int, follower: Follower | None = None
) -> None:
    deque(Window(state, window, follower).witnesses(conflicts), maxlen=0)


class Window:
    """A solver in which exactly one of some members is absent."""

    _BACKEND = tuning.FOR_SWEEPING

    def __init__(self, state: State, members: list[int], follower: Follower | None = None) -> None:
        self._state = state
        self._follower = follower
        self.calls = 0
        self._solver = SelectorSolver(state, members, backend(state.options.solver, self._BACKEND))
        _exactly_one_absent(self._solver)

    def affordable(self) -> Iterator[set[int]]:
        """Witnesses, until one call costs nearly what a test of QuickXPlain would."""
        state = self._state
        share = SWEEP_REFUTATIONS * state.refutation_conflicts
        conflicts = min(SWEEP_LEAST_CONFLICTS + share, tuning.SWEEP_CONFLICTS)
        yield from self.witnesses(int(conflicts))
        state.swept.update(self._solver.selectors)

    def witnesses(self, conflicts: int) -> Iterator[set[int]]:
        """Yield models that each falsify a new member, once rotation has marked what it can."""
        state = self._state
        solver = self._solver
        while solver.selectors:
            verdict = solver.solve(conflicts=conflicts)
            if not verdict:
                return
            self.calls += 1
            yield self._take_witness()
            # Members that another process has dropped stay: necessity in a superset carries over.
            state.working.fix_decided(solver, present=(NECESSARY, DROPPED))

    def _take_witness(self) -> set[int]:
        true, absent = self._solver.model_and_absent()
        rotate(self._state, self._falsified(absent, true), true, self._follower)
        return true

    def _falsified(self, absent: int | None, true: set[int]) -> int:
        if absent is None or not any(map(true.isdisjoint, self._state.part.clauses_of[absent])):
            raise SearchError("a working set that was refuted has a model")
        return absent

    def cost(self) -> float:
        """The work so far, in propagations."""
        reading = CALL_COST * self.calls * self._solver.last_variable
        return self._solver.work("propagations") + reading


class LightWindow(Window):
    """For a large and easy background, where reading a whole model costs as much as finding it.

    Its witnesses have only the variables of its members, and are not rotated.
    """

    _BACKEND = tuning.FOR_EASY_CALLS

    def __init__(self, state: State, members: list[int]) -> None:
        super().__init__(state, members)
        clauses = [clause for member in members for clause in state.part.clauses_of[member]]
        self._variables = used_variables(clauses)

    def _take_witness(self) -> set[int]:
        true, absent = self._solver.model_and_absent(self._variables)
        self._state.working.mark_necessary(self._falsified(absent, true))
        return true


def _exactly_one_absent(solver: SelectorSolver) -> None:
    """Allow one absent member, by the product encoding: it takes the one row and column allowed."""
    side = math.isqrt(len(solver.selectors)) + 1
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
        clauses = solver.part.clauses_of[member]
        if len(clauses) == 1:
            for literal in clauses[0]:
                solver.add_clause([selector, -literal])
