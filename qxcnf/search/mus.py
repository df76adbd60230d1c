"""One minimal unsatisfiable subset."""

from collections.abc import Callable, Iterable
from itertools import chain, compress, count

from qxcnf import log, tuning
from qxcnf.formula import BACKGROUND, Formula
from qxcnf.results import Result, Status, result_of
from qxcnf.shrink.batches import settle_in_batches, settle_with_hitting_sets
from qxcnf.shrink.direct import settle_directly
from qxcnf.shrink.implied import drop_implied
from qxcnf.shrink.oracle import conflict_oracle
from qxcnf.shrink.simulation.rounds import simulate
from qxcnf.shrink.sweep import sweep, sweep_window, windows
from qxcnf.shrink.trim import trim
from qxcnf.state.board import Board
from qxcnf.state.counters import Tally
from qxcnf.state.options import Options
from qxcnf.state.state import State
from qxcnf.state.subformula import Subformula
from qxcnf.state.techniques import Technique
from qxcnf.state.working import NECESSARY, WorkingSet


def find_mus(formula: Formula, options: Options, board: Board) -> Result:
    minimise_conflict(State.of(formula, options, board))
    return mus_result(formula, board)


def minimise_conflict(state: State) -> None:
    """Shrink the working set to a MUS. If it is satisfiable, it stays unconfirmed."""

    if state.options.mode == "fast":
        was_refuted = state.working.holds
        if _apply(Technique.ONE_SOLVER, settle_directly, state):
            return
        if not was_refuted:
            with log.phase("trimming", state.working.describe):
                if not trim(state):
                    return
        _apply(Technique.SIMULATION, simulate, state)
        _apply(Technique.SWEEPING, sweep, state)
        _apply(Technique.HITTING_SETS, settle_with_hitting_sets, state)
        if _apply(Technique.IMPLIED, drop_implied, state):
            _apply(Technique.SWEEPING, sweep, state)  # more are necessary now
        _apply(Technique.BATCHES, settle_in_batches, state)
    with log.phase("QuickXPlain", state.working.describe):
        conflict_oracle(state).run(state.part.has_background)


def _apply(technique: Technique, step: Callable[[State], bool | None], state: State) -> bool:
    """Take a step, unless its technique is switched off. Returns what the step does."""
    if not state.uses(technique):
        return False
    with log.phase(technique.value, state.working.describe):
        return bool(step(state))


def mus_within(whole: State, conflict: Iterable[int], necessary: Iterable[int]) -> list[int]:
    """A MUS inside members that a solver has refuted, given some that are in every MUS."""
    members = sorted(conflict)
    state = whole.only(members)
    state.working.confirm()
    for place in compress(count(), map(set(necessary).__contains__, members)):
        state.working.mark_necessary(place)
    if len(members) > tuning.SMALL_CONFLICT:
        minimise_conflict(state)
    else:
        conflict_oracle(state).run(state.part.has_background)
    return [members[place] for place in state.working.members()]


def in_every_mus(state: State, candidates: list[int]) -> list[int]:
    """Those candidates that a sweep shows to be necessary in an unsatisfiable working set."""
    for window in windows(candidates, state.working, tuning.SWEEP_WINDOW):
        sweep_window(state, window, tuning.EVERY_MUS_CONFLICTS)
    return [member for member in candidates if state.working.status[member] == NECESSARY]


def needed_clauses(
    formula: Formula, positions: list[int], fixed: list[int], options: Options, tally: Tally
) -> list[int]:
    """A MUS of the single clauses at `positions`, with those at `fixed` as its background."""
    size = len(positions)
    part = Subformula.renumbered(
        [formula.clauses[position] for position in positions + fixed],
        [*range(size), *[BACKGROUND] * len(fixed)],
    )
    state = State(part, WorkingSet.of(range(size), size), tally, options)
    minimise_conflict(state)
    return [positions[at] for at in state.working.members()]


def needed_parts(
    formula: Formula, parts: list[list[int]], fixed: list[int], tally: Tally
) -> list[list[int]]:
    """A minimal set of these lists of positions that conflicts with `fixed`. All together do."""
    if not parts:
        return []
    owners = [place for place, positions in enumerate(parts) for _ in positions]
    part = Subformula.renumbered(
        [formula.clauses[position] for position in chain(*parts, fixed)],
        owners + [BACKGROUND] * len(fixed),
    )
    state = State(part, WorkingSet.of(range(len(parts)), len(parts)), tally, Options())
    state.working.confirm()
    conflict_oracle(state).run(test_empty_set=True)
    return [parts[place] for place in state.working.members()]


def mus_result(formula: Formula, board: Board) -> Result:
    """The result of a search that has run to its end."""
    if not board.working.holds:
        return result_of(formula, "mus", "satisfiable", [], board.stats())
    members = board.working.members()
    status: Status = "minimal" if members else "background-unsatisfiable"
    return result_of(formula, "mus", status, members, board.stats())
