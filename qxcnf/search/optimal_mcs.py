"""A correction set of the least cost, which MaxSAT finds."""

from collections.abc import Iterator

from qxcnf import tuning
from qxcnf.formula import Formula
from qxcnf.results import Result, result_of
from qxcnf.sat.maxsat import MaxSat
from qxcnf.search.mcs import Corrections
from qxcnf.state.board import Board
from qxcnf.state.options import Options
from qxcnf.state.state import State


def find_cheapest_mcs(
    formula: Formula, options: Options, costs: list[int], board: Board
) -> Iterator[Result]:
    """Yield any repair, as `stopped`, and then the best."""
    whole = State.of(formula, options._replace(mode="fast"), board)
    # Without a background the cores are vast, and working on them costs more than it saves.
    maxsat = MaxSat(whole, costs, tuning.FOR_MAXSAT if formula.background else {})
    members = maxsat.any_correction()
    if members is None:
        yield Result("mcs", "background-unsatisfiable", stats=board.stats())
        return
    if members:
        yield result_of(formula, "mcs", "stopped", members, board.stats(), necessary=0)
        members = maxsat.cheapest_correction()
    # No member that costs anything can go back, or this would not be the cheapest.
    if not all(map(costs.__getitem__, members)):
        state = whole.within(members)
        Corrections(whole).minimise(state)
        members = set(state.working.members())
    yield result_of(formula, "mcs", "minimal" if members else "satisfiable", members, board.stats())
