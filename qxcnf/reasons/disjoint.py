"""Disjoint conflicts, each found and explained inside a small independent part of the formula."""

from collections.abc import Iterator
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.answers.explanation import Detail
from qxcnf.answers.results import Result, result_of
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.formula import Formula
from qxcnf.formula.parts import independent_parts
from qxcnf.options import Options
from qxcnf.reasons.find import Finding, find_reason
from qxcnf.reasons.repeats import Repeats
from qxcnf.search.board import Board
from qxcnf.search.mus.find import minimise_conflict
from qxcnf.search.state import State


class DisjointConflict(NamedTuple):
    result: Result
    findings: list[Finding]


def conflicts_in_parts(
    formula: Formula,
    rest: Formula,
    repeats: Repeats,
    options: Options,
    detail: Detail,
    board: Board,
) -> Iterator[DisjointConflict]:
    """The conflicts of `rest`, which is the formula without some members.

    The background must be satisfiable. A part that is most of the formula is left out.
    """
    for part in independent_parts(rest):
        subformula = part.subformula(rest)
        background = [
            at for at in part.background_positions(rest) if formula.owners[at] == BACKGROUND
        ]
        if len(subformula.clauses) > max(len(formula.clauses) // 2, 2 * tuning.PART_CLAUSES):
            continue
        blamed: list[int] = []
        while True:
            own = Board.private(len(part.members))  # each conflict reports its own counts
            state = State(subformula, own.working, own.tally, options)
            state.working.drop(blamed)
            state.compact()
            minimise_conflict(state)
            if not state.working.holds:
                break
            places = state.working.members()
            assert places
            blamed += places
            members = [part.members[place] for place in places]
            result = result_of(rest, "mus", "minimal", members, own.stats())
            if shortage := state.shortage_in_hand:
                result = state.counting.with_shortage(result, shortage.owned_by(part.members))
            if repeats.add(result):
                yield DisjointConflict(result, [])
            else:
                yield DisjointConflict(
                    result, list(find_reason(formula, result, detail, board, background))
                )
