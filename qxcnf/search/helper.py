"""What the extra processes of `--jobs` do: find necessary members for the first one.

A member that is necessary in a working set is necessary in every unsatisfiable subset of it, so
a helper's finding holds however far the first process has got since. Two removals that are each
safe may not be safe together, so helpers remove nothing: they take the first process's removals.
"""

import time

from qxcnf.formula import Formula
from qxcnf.sat import sweep
from qxcnf.sat.board import DROPPED, UNDECIDED, Board
from qxcnf.sat.solver import MAX_CONFLICTS
from qxcnf.sat.subformula import Subformula
from qxcnf.search.options import Options


def help_find_mus(formula: Formula, options: Options, board: Board) -> None:
    working, part = board.working, Subformula.of(formula)
    while not working.holds:
        time.sleep(0.005)
    conflicts = sweep.CONFLICTS
    while working.count(UNDECIDED):
        dropped = working.count(DROPPED)
        part = part.restricted(working.flags())
        # The first process sweeps forwards. Helpers go backwards, each from a place of its own.
        order = sweep.neighbours_first(part)[::-1]
        start = len(order) * (board.rank - 1) // board.jobs
        for window in sweep.windows(order[start:] + order[:start], working):
            sweep.sweep_window(part, working, window, options.solver, board.tally, conflicts)
            if working.count(DROPPED) > dropped:
                conflicts = sweep.CONFLICTS
                break
        else:
            conflicts = min(2 * conflicts, MAX_CONFLICTS)
