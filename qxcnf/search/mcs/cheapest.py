"""A correction set of the least cost, by MaxSAT, or for a shortage by hitting sets of its cores."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from qxcnf import tuning
from qxcnf.answers.results import Result, result_of
from qxcnf.formula.formula import Formula
from qxcnf.formula.parts import Part, independent_parts
from qxcnf.options import Options
from qxcnf.search.board import Board
from qxcnf.search.mcs.find import Corrections, mcs_result, with_model
from qxcnf.search.mus.inner import mus_within
from qxcnf.search.state import State
from qxcnf.solvers.sat.hitting import MinimumHittingSet
from qxcnf.solvers.sat.maxsat import cheapest_correction

# From this many members in the first correction set, MaxSAT on small independent parts starts at
# once. Higher more often waits for an MCS, which is the answer if the search is stopped.
LARGE_CORRECTION = 1000


def find_cheapest_mcs(
    formula: Formula, options: Options, costs: list[int], board: Board
) -> Iterator[Result]:
    """Yield the MCS of the default mode, as `stopped`, and then the best."""
    options = options._replace(mode="fast")
    state = State.of(formula, options, board)
    working = state.working
    oracle = Corrections(state).oracle(state)
    if not oracle.opening_test():
        yield mcs_result(formula, board)
        return
    is_large = working.size() >= LARGE_CORRECTION and state.part.has_clauses
    parts = list(independent_parts(formula)) if is_large else []
    # In many small parts, MaxSAT is done sooner than one MCS of the whole.
    if not parts or any(len(part.members) >= LARGE_CORRECTION for part in parts):
        oracle.run_on_part()
        if not working.size():
            yield with_model(mcs_result(formula, board), state)
            return
        yield replace(with_model(mcs_result(formula, board), state), status="stopped")
    whole = state.within(range(formula.size))
    first = set(working.members())
    if not whole.part.has_clauses or whole.shortage_among(range(formula.size)):
        members = _by_cores(whole, costs, first)
    else:
        members = _cheapest(formula, parts or independent_parts(formula), whole, costs, first)
    # No member that costs anything can go back, or this would not be the cheapest.
    if not all(map(costs.__getitem__, members)):
        state = whole.within(members)
        Corrections(whole).minimise(state)
        members = state.working.members()
    yield result_of(formula, "mcs", "minimal" if members else "satisfiable", members, board.stats())


def _cheapest(
    formula: Formula, parts: Iterable[Part], whole: State, costs: list[int], first: set[int]
) -> list[int]:
    """The best correction of each independent part that the first MCS has members in."""
    # Without a background the cores are vast, and working on them costs more than it saves.
    settings = tuning.FOR_MAXSAT if formula.background else {}
    members: list[int] = []
    for part in parts:
        if first.isdisjoint(part.members):
            continue
        state = replace(whole, part=part.subformula(formula))
        own_costs = [costs[member] for member in part.members]
        members += (part.members[at] for at in cheapest_correction(state, own_costs, settings))
    return members


def _by_cores(whole: State, costs: list[int], best: set[int]) -> list[int]:
    """MaxSAT by implicit hitting sets, since RC2 needs clauses, and cannot refute a shortage.

    Every correction set meets every core. So a cheapest set that meets all known cores is a lower
    bound, and the answer once the rest has a model.
    """
    everything = range(len(costs))
    solver = whole.solver(everything, tuning.FOR_EASY_CALLS)
    hitting = MinimumHittingSet(whole.tally, {m: cost for m, cost in enumerate(costs) if cost})
    free = {member for member in everything if not costs[member]}
    chosen: list[int] = []
    while sum(map(costs.__getitem__, chosen)) < sum(map(costs.__getitem__, best)):
        dropped = free.union(chosen)
        if solver.solve(member for member in everything if member not in dropped):
            return sorted(dropped)
        core = solver.core().members
        chosen = hitting.meeting([core if solver.clauses else mus_within(whole, core, ())])
    return sorted(best)
