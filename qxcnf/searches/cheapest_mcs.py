"""A correction set of the least cost, which MaxSAT finds."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from qxcnf import tuning
from qxcnf.answers.results import Result, result_of
from qxcnf.model.formula import Formula
from qxcnf.sat.maxsat import cheapest_correction
from qxcnf.searches.mcs import Corrections, mcs_result
from qxcnf.state.board import Board
from qxcnf.state.options import Options
from qxcnf.state.parts import Part, independent_parts
from qxcnf.state.state import State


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
    is_large = working.size() >= tuning.LARGE_CORRECTION
    parts = list(independent_parts(formula)) if is_large else []
    # In many small parts, MaxSAT is done sooner than one MCS of the whole.
    if not parts or any(len(part.members) >= tuning.LARGE_CORRECTION for part in parts):
        oracle.run_on_part()
        if not working.size():
            yield mcs_result(formula, board)
            return
        yield replace(mcs_result(formula, board), status="stopped")
    whole = state.within(range(formula.size))
    first = set(working.members())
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
