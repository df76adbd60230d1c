"""Searches for a MUS that another search makes on a part of the formula, in its own process."""

from collections.abc import Iterable
from functools import cached_property
from itertools import chain, compress, count

from qxcnf import tuning
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Values
from qxcnf.formula.subformula import Subformula, used_variables
from qxcnf.options import Options
from qxcnf.search.mus.find import minimise_conflict
from qxcnf.search.mus.sweep import sweep_window, windows
from qxcnf.search.oracle import conflict_oracle
from qxcnf.search.state import State
from qxcnf.search.working import NECESSARY, WorkingSet
from qxcnf.solvers.counting.state import Counting
from qxcnf.solvers.interface import Solver
from qxcnf.solvers.tally import Tally

# Conflicts for a call that seeks the members of every MUS. Higher finds more, and starts later.
EVERY_MUS_CONFLICTS = 500
# The most members in a conflict that go straight to QuickXPlain. Higher sets up the other
# techniques less often, and makes more tests.
SMALL_CONFLICT = 1000


def mus_within(whole: State, conflict: Iterable[int], necessary: Iterable[int]) -> list[int]:
    """A MUS inside members that a solver has refuted, given some that are in every MUS."""
    members = sorted(conflict)
    state = whole.only(members)
    state.working.confirm()
    for place in compress(count(), map(set(necessary).__contains__, members)):
        state.working.mark_necessary(place)
    if len(members) > SMALL_CONFLICT:
        minimise_conflict(state)
    else:
        conflict_oracle(state).run(state.part.has_background)
    return [members[place] for place in state.working.members()]


def in_every_mus(state: State, candidates: list[int]) -> list[int]:
    """Those candidates that a sweep shows to be necessary in an unsatisfiable working set."""
    if not state.part.has_clauses:
        return []
    for window in windows(candidates, state.working, tuning.SWEEP_WINDOW):
        sweep_window(state, window, EVERY_MUS_CONFLICTS)
    return [member for member in candidates if state.working.status[member] == NECESSARY]


def needed_clauses(
    formula: Formula, positions: list[int], fixed: list[int], options: Options, tally: Tally
) -> list[int]:
    """A MUS of the single constraints at `positions`, with those at `fixed` as its background."""
    state = _state_of(formula, [[position] for position in positions], fixed, options, tally)
    minimise_conflict(state)
    return [positions[at] for at in state.working.members()]


def needed_parts(
    formula: Formula, parts: list[list[int]], fixed: list[int], tally: Tally, counting: Counting
) -> list[list[int]]:
    """A minimal set of these lists of positions that conflicts with `fixed`. All together do."""
    state = _state_of(formula, parts, fixed, Options(), tally)
    state.counting = counting.inner()
    state.working.confirm()
    conflict_oracle(state).run(test_empty_set=True)
    return [parts[place] for place in state.working.members()]


class Witnesses:
    """Finds a model of a MUS without one member, in the formula's own variables."""

    def __init__(
        self,
        formula: Formula,
        members: list[int],
        background: list[int],
        counting: Counting,
        conflicts: int,
    ) -> None:
        self._conflicts = conflicts
        self._members = members
        positions = [formula.positions([member]) for member in members]
        self._state = _state_of(formula, positions, background, Options(), Tally())
        self._state.counting = counting.inner()

    @cached_property
    def _solver(self) -> Solver:
        return self._state.solver(range(len(self._members)), tuning.FOR_EASY_CALLS)

    def _others(self, member: int) -> list[int]:
        return [place for place, other in enumerate(self._members) if other != member]

    def values(self, member: int) -> Values | None:
        """None if that takes too long."""
        has_model = self._solver.solve(self._others(member), self._conflicts)
        return self._solver.values() if has_model else None

    def __call__(self, member: int) -> set[int] | None:
        """The same as literals, without the variables that only the member has."""
        others = self._others(member)
        if not self._solver.solve(others, self._conflicts):
            return None
        part = self._state.part
        assert part.source
        rest = [*part.background, *chain.from_iterable(map(part.clauses_of.__getitem__, others))]
        numbers = part.source.numbers
        true = self._solver.model()
        return {numbers[v] if v in true else -numbers[v] for v in used_variables(rest)}


def _state_of(
    formula: Formula, members: list[list[int]], fixed: list[int], options: Options, tally: Tally
) -> State:
    part = Subformula.at(formula, members, fixed)
    return State(part, WorkingSet.of(range(len(members)), len(members)), tally, options)
