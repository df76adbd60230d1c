"""What the extra processes of `--jobs` do: find necessary members for the first one.

A member that is necessary in a working set is necessary in every unsatisfiable subset of it, so
a helper's finding holds however far the first process has got since. Two removals that are each
safe may not be safe together, so helpers remove nothing: they take the first process's removals.
"""

import time

from qxcnf.formula import Formula
from qxcnf.sat.solver import MAX_CONFLICTS
from qxcnf.shrink import tuning
from qxcnf.shrink.sweep import neighbours_first, sweep_window, windows
from qxcnf.state.board import Board
from qxcnf.state.search import Options, State
from qxcnf.state.working import DROPPED, UNDECIDED


def help_find_mus(formula: Formula, options: Options, board: Board) -> None:
    state, working = State.of(formula, options, board), board.working
    while not working.holds:
        time.sleep(0.005)
    conflicts = tuning.SWEEP_CONFLICTS
    while working.count(UNDECIDED):
        dropped = working.count(DROPPED)
        state.compact()
        # The first process sweeps forwards. Helpers go backwards, each from a place of its own.
        order = neighbours_first(state.part)[::-1]
        start = len(order) * (board.rank - 1) // board.jobs
        for window in windows(order[start:] + order[:start], working, tuning.SWEEP_WINDOW):
            sweep_window(state, window, conflicts)
            if working.count(DROPPED) > dropped:
                conflicts = tuning.SWEEP_CONFLICTS
                break
        else:
            conflicts = min(2 * conflicts, MAX_CONFLICTS)
