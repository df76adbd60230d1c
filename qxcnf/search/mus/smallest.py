"""A MUS of the least cost, by implicit hitting sets (Ignatiev et al., "Forqes").

Every MUS meets every MCS, so a cheapest hitting set of any MCSes is a lower bound. While it is
satisfiable it yields a new MCS. The search ends when the bound meets the best MUS found.
"""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import count, islice

from qxcnf import tuning
from qxcnf.answers.results import Result, Status, result_of
from qxcnf.formula.formula import Formula
from qxcnf.options import Options
from qxcnf.search.board import Board
from qxcnf.search.mcs.find import Corrections
from qxcnf.search.mus.find import find_mus
from qxcnf.search.mus.inner import in_every_mus, mus_within
from qxcnf.search.state import State
from qxcnf.solvers.counting.state import Counting
from qxcnf.solvers.factory import GaveUp
from qxcnf.solvers.sat.hitting import MinimumHittingSet

# The most MCSes that the search for a smallest MUS draws from a shortage, before it reports the MUS
# in hand. Higher proves more of them smallest.
SHORTAGE_CORRECTIONS = 40


def find_smallest(
    formula: Formula, options: Options, costs: list[int], board: Board
) -> Iterator[Result]:
    """Yield ever better results, all `stopped` but the last. `lower_bound` is on the cost."""
    options = options._replace(mode="fast")
    first = find_mus(formula, options, board)
    if first.status != "minimal":
        yield replace(first, lower_bound=0 if first.has_set else None)
        return
    whole = State.of(formula, options, board).within(range(formula.size))
    whole.counting = Counting.after(first)
    if first.shortage:
        whole.patience = tuning.FIRST_TURN

    def cost(members: Iterable[int]) -> int:
        return sum(map(costs.__getitem__, members))

    # A shortage has very many MCSes, each hard to find, so a proof is seldom within reach.
    most = SHORTAGE_CORRECTIONS if first.shortage else sys.maxsize
    with suppress(GaveUp):
        for best, bound in _narrow(whole, board.working.members(), costs, cost, most):
            status: Status = "minimal" if bound == cost(best) else "stopped"
            result = result_of(formula, "mus", status, best, board.stats())
            result = replace(result, lower_bound=bound)
            yield whole.counting.with_shortage(result, whole.shortage_among(best))
            if status == "minimal":
                return


def _narrow(
    whole: State, best: list[int], costs: list[int], cost: Callable[[Iterable[int]], int], most: int
) -> Iterator[tuple[list[int], int]]:
    """Yield a MUS, and a cost that no MUS is below, until they meet or `most` MCSes are drawn.

    At the top of the loop, `chosen` is a cheapest set that meets every MCS found so far.
    """
    bound = min(costs)
    yield best, bound
    # These are MCSes of size one, which a sweep finds far more cheaply. It cannot count.
    required = [] if whole.shortage_among(best) else in_every_mus(whole, best)
    bound = max(bound, cost(required))
    yield best, bound
    chosen = given = sorted({*required, *(m for m, price in enumerate(costs) if not price)})
    corrections = Corrections(whole)
    hitting = MinimumHittingSet(whole.tally, {m: price for m, price in enumerate(costs) if price})
    for round_ in count(1):
        drawn = list(islice(_disjoint_corrections(corrections, chosen), most))
        most -= len(drawn)
        if round_ == 1:  # a MUS needs a member of each, and those of every MUS
            least = sum(min(map(costs.__getitem__, mcs)) for mcs in drawn)
            bound = max(bound, cost(required) + least)
            yield best, bound
        if most <= 0:
            return
        conflict = {*corrections.solver.core().members, *required}
        # Shrinking a costly conflict seldom beats the best, so it is tried ever more rarely.
        if cost(conflict) < cost(best) or round_.bit_count() == 1:
            best = min(best, mus_within(whole, conflict, required), key=cost)
            yield best, bound
        chosen = [*given, *hitting.meeting(drawn)]
        bound = max(bound, cost(chosen))
        yield best, bound


def _disjoint_corrections(corrections: Corrections, chosen: list[int]) -> Iterator[list[int]]:
    """MCSes that miss `chosen`: as many as can be, since a minimum hitting set is slow to find.

    Afterwards the solver holds the core of all these members together.
    """
    kept = list(chosen)
    while (mcs := corrections.outside(kept)) is not None:
        yield mcs
        kept += mcs
