"""A correction set of the least cost, which MaxSAT finds."""

from collections.abc import Iterator
from dataclasses import replace

from qxcnf import tuning
from qxcnf.answers.results import Result, result_of
from qxcnf.model.formula import Formula
from qxcnf.questions.mcs import Corrections, find_mcs
from qxcnf.sat.maxsat import cheapest_correction
from qxcnf.state.board import Board
from qxcnf.state.options import Options
from qxcnf.state.parts import independent_parts
from qxcnf.state.state import State


def find_cheapest_mcs(
    formula: Formula, options: Options, costs: list[int], board: Board
) -> Iterator[Result]:
    """Yield the MCS of the default mode, as `stopped`, and then the best."""
    options = options._replace(mode="fast")
    first = find_mcs(formula, options, board)
    if first.status != "minimal":
        yield first
        return
    yield replace(first, status="stopped")
    whole = State.of(formula, options, board).within(range(formula.size))
    members = _cheapest(formula, whole, costs, set(board.working.members()))
    # No member that costs anything can go back, or this would not be the cheapest.
    if not all(map(costs.__getitem__, members)):
        state = whole.within(members)
        Corrections(whole).minimise(state)
        members = state.working.members()
    yield result_of(formula, "mcs", "minimal", members, board.stats())


def _cheapest(formula: Formula, whole: State, costs: list[int], first: set[int]) -> list[int]:
    """The best correction of each independent part that the first MCS has members in."""
    # Without a background the cores are vast, and working on them costs more than it saves.
    settings = tuning.FOR_MAXSAT if formula.background else {}
    members: list[int] = []
    for part in independent_parts(formula):
        if first.isdisjoint(part.members):
            continue
        state = replace(whole, part=part.subformula(formula))
        own_costs = [costs[member] for member in part.members]
        members += (part.members[at] for at in cheapest_correction(state, own_costs, settings))
    return members
