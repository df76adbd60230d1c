"""A MUS with the fewest members, by implicit hitting sets (Ignatiev et al., "Forqes").

Every MUS meets every MCS, so a minimum hitting set of any MCSes is a lower bound. While it is
satisfiable it yields a new MCS. The search ends when the bound meets the best MUS found.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from qxcnf.formula import Formula
from qxcnf.results import Result, Status, result_of
from qxcnf.sat import sweep
from qxcnf.sat.board import NECESSARY, Board, WorkingSet
from qxcnf.sat.hitting import MinimumHittingSet
from qxcnf.sat.subformula import Subformula
from qxcnf.search.mcs import Corrections
from qxcnf.search.mus import minimise_conflict, mus_result, mus_within
from qxcnf.search.options import Options

SWEEP_CONFLICTS = 500


def find_smallest(formula: Formula, options: Options, board: Board) -> Iterator[Result]:
    """Yield ever better results. All but the last are `stopped`."""
    options = options._replace(mode="fast")
    whole, size, tally = Subformula.of(formula), formula.size, board.tally
    minimise_conflict(whole, board.working, options, tally)
    first = mus_result(formula, board)
    if first.status != "minimal":
        yield replace(first, lower_bound=0 if first.has_set else None)
        return
    best, bound = board.working.members(), 1

    def so_far() -> Result:
        status: Status = "minimal" if bound >= len(best) else "stopped"
        return replace(result_of(formula, "mus", status, best, board.stats()), lower_bound=bound)

    yield so_far()
    # Members that are necessary in the whole formula are MCSes of size one, and far cheaper to
    # find by sweeping. They can only be in the first MUS.
    everything = WorkingSet.of(range(size), size)
    for window in sweep.windows(best, everything) if bound < len(best) else ():
        sweep.sweep_window(whole, everything, window, options.solver, tally, SWEEP_CONFLICTS)
    forced = [member for member in best if everything.state[member] == NECESSARY]
    bound = max(bound, len(forced))
    yield so_far()
    if bound == len(best):
        return
    corrections, hitting = Corrections(whole, size, options, tally), MinimumHittingSet(tally)
    chosen = list(forced)
    for round_ in count(1):
        # A minimum hitting set is dear, so draw MCSes from each until it conflicts.
        drawn = 0
        while (mcs := corrections.outside(chosen)) is not None:
            hitting.hit(mcs)
            chosen += mcs
            drawn += 1
        if round_ == 1:  # these are disjoint, so a MUS needs one member for each
            bound = max(bound, len(forced) + drawn)
        conflict = {*corrections.solver.core(), *forced}
        # Shrinking a large conflict seldom beats the best, so it is tried ever more rarely.
        if bound < len(best) and (len(conflict) < len(best) or round_.bit_count() == 1):
            best = min(best, mus_within(whole, size, conflict, forced, options, tally), key=len)
            yield so_far()
        if bound < len(best):
            chosen = [*forced, *hitting.get()]
            bound = max(bound, len(chosen))
        yield so_far()
        if bound == len(best):
            return
