"""A MUS with the fewest members, by implicit hitting sets (Ignatiev et al., "Forqes").

Every MUS meets every MCS, so a minimum hitting set of any MCSes is a lower bound. While it is
satisfiable it yields a new MCS. The search ends when the bound meets the best MUS found.
"""

from collections.abc import Iterator
from dataclasses import replace

from qxcnf.formula import Formula
from qxcnf.results import Result, Status, result_of
from qxcnf.sat import sweep
from qxcnf.sat.board import NECESSARY, Board, WorkingSet
from qxcnf.sat.hitting import MinimumHittingSet
from qxcnf.sat.subformula import Subformula
from qxcnf.search.mcs import mcs_outside
from qxcnf.search.mus import minimise_conflict, mus_result, mus_within
from qxcnf.search.options import Options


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
    for window in sweep.windows(best, everything):
        sweep.sweep_window(whole, everything, window, options.solver, tally, sweep.CONFLICTS)
    forced = [member for member in best if everything.state[member] == NECESSARY]
    bound = max(bound, len(forced))
    yield so_far()
    if bound == len(best):
        return
    hitting, chosen = MinimumHittingSet(tally), set(forced)
    while bound < len(best):
        # One optimal hitting set is dear, so draw several disjoint MCSes from it.
        while (mcs := mcs_outside(whole, size, chosen, options, tally)) is not None:
            hitting.hit(mcs)
            chosen.update(mcs)
        mus = mus_within(whole, size, chosen, forced, options, tally)
        best = min(best, mus, key=len)
        yield so_far()
        if bound < len(best):
            chosen = {*forced, *hitting.get()}
            bound = len(chosen)
            yield so_far()
