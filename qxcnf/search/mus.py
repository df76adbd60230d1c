"""One minimal unsatisfiable subset."""

from collections.abc import Iterable

from qxcnf.formula import Formula
from qxcnf.results import Result, Status, result_of
from qxcnf.shrink.implied import drop_implied
from qxcnf.shrink.oracle import conflict_oracle
from qxcnf.shrink.sweep import sweep
from qxcnf.shrink.trim import trim
from qxcnf.state.board import Board
from qxcnf.state.search import Options, State
from qxcnf.state.working import NECESSARY


def find_mus(formula: Formula, options: Options, board: Board) -> Result:
    minimise_conflict(State.of(formula, options, board))
    return mus_result(formula, board)


def minimise_conflict(state: State) -> None:
    """Shrink the working set to a MUS. If it is satisfiable, it stays unconfirmed."""
    if state.options.mode == "fast":
        if not (state.working.holds or trim(state)):
            return
        sweep(state)
        if drop_implied(state):
            sweep(state)  # more are necessary now
    conflict_oracle(state).run(state.part.has_background)


def mus_within(whole: State, conflict: Iterable[int], necessary: Iterable[int]) -> list[int]:
    """A MUS inside members that a solver has refuted, given some that are in every MUS."""
    state = whole.within(conflict)
    state.working.confirm()
    for member in necessary:
        state.working.state[member] = NECESSARY
    state.compact()
    minimise_conflict(state)
    return state.working.members()


def mus_result(formula: Formula, board: Board) -> Result:
    """The result of a search that has run to its end."""
    members = board.working.members() if board.working.holds else []
    status: Status = "minimal" if members else "background-unsatisfiable"
    status = status if board.working.holds else "satisfiable"
    return result_of(formula, "mus", status, members, board.stats())
