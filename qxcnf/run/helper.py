"""What the extra processes of `--jobs` do: find necessary members for the first one.

A member that is necessary in a working set is necessary in every unsatisfiable subset of it, so
a helper's finding holds however far the first process has got since. Two removals that are each
safe may not be safe together, so helpers remove nothing: they take the first process's removals.
"""

import time

from qxcnf import tuning
from qxcnf.formula import Formula
from qxcnf.shrink.simulation.rounds import simulate
from qxcnf.shrink.sweep import Window, neighbours_first, windows
from qxcnf.state.board import Board
from qxcnf.state.counters import Tally
from qxcnf.state.options import Options
from qxcnf.state.state import State
from qxcnf.state.working import UNDECIDED


def help_find_mus(formula: Formula, options: Options, board: Board) -> None:
    state, working = State.of(formula, options, board), board.working
    while not working.holds:
        time.sleep(tuning.HELPER_WAIT)
    conflicts = tuning.SWEEP_CONFLICTS
    while working.count(UNDECIDED):
        news = _news(board)
        state.compact()
        if not state.refutation and (refutation := board.total(Tally.REFUTATION)):
            state.refutation = refutation  # trimming is over
            simulate(state, seed=board.rank)
        # The first process sweeps forwards. Helpers go backwards, each from a place of its own.
        order = neighbours_first(state.part)[::-1]
        start = len(order) * (board.rank - 1) // board.jobs
        for members in windows(order[start:] + order[:start], working, tuning.SWEEP_WINDOW):
            witnesses = Window(state, members).witnesses(conflicts)
            if any(_is_stale(news, board) for _ in witnesses) or _is_stale(news, board):
                break
        conflicts = min(2 * conflicts, tuning.MAX_CONFLICTS)
        if _news(board) != news:
            conflicts = tuning.SWEEP_CONFLICTS


def _news(board: Board) -> tuple[int, int]:
    return board.working.size(), board.total(Tally.REFUTATION)


def _is_stale(news: tuple[int, int], board: Board) -> bool:
    """Whether trimming has ended since, or enough has gone to be worth a new solver."""
    size, refutation = _news(board)
    return refutation != news[1] or size < (1 - tuning.HELPER_STALENESS) * news[0]
