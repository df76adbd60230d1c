"""All MUSes and MCSes, by MARCO's method (Liffiton, Previti, Malik and Marques-Silva).

A map solver picks a subset that is still unexplored. If it is unsatisfiable, it shrinks to a new
MUS; if not, it grows to a maximal satisfiable subset, whose complement is a new MCS. Either is
then blocked in the map, so nothing is found twice, and an empty map means that all are found.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import filterfalse
from operator import or_

from qxcnf.formula import Formula
from qxcnf.quickxplain import quickxplain
from qxcnf.results import Result, Status, result_of
from qxcnf.sat.hitting import Map
from qxcnf.search.mcs import Corrections
from qxcnf.search.mus import mus_within
from qxcnf.state.board import Board
from qxcnf.state.options import Options
from qxcnf.state.state import State


def find_all(formula: Formula, options: Options, kind: str, board: Board) -> Iterator[Result]:
    """Yield both kinds of set, steering towards MCSes if `kind` is "mcs", else towards MUSes.

    A satisfiable formula gives one result, with that status.
    """
    whole = State.of(formula, options, board)
    size = formula.size
    corrections = Corrections(whole)
    solver = corrections.solver
    unexplored = Map(whole.tally)
    conflicts = _Conflicts()
    in_every_mus: list[int] = []
    while seed := unexplored.unexplored(large=kind != "mcs"):
        inside, outside = seed
        if kind == "mcs":
            mcs = corrections.outside(inside)
        else:
            # If no member can be put back without completing a known MUS, a satisfiable seed
            # is maximal as it stands.
            outside = conflicts.minimal_hitting_set(outside)
            absent = set(outside).__contains__
            # Most new conflicts lie among the members of known ones, which are far fewer.
            satisfiable = solver.solve(filterfalse(absent, conflicts.members()))
            satisfiable = satisfiable and solver.solve(filterfalse(absent, range(size)))
            mcs = outside if satisfiable else None
        status: Status
        if mcs is None:
            mus = mus_within(whole, solver.core(), in_every_mus)
            unexplored.block_supersets(mus)
            conflicts.add(mus)
            status = "minimal" if mus else "background-unsatisfiable"
            yield result_of(formula, "mus", status, mus, board.stats())
        else:
            unexplored.require_one_of(mcs)
            if len(mcs) == 1:
                in_every_mus += mcs
            status = "minimal" if mcs else "satisfiable"
            yield result_of(formula, "mcs", status, mcs, board.stats())


class _Conflicts:
    """The MUSes so far: for each member, one bit for each MUS that holds it."""

    def __init__(self) -> None:
        self._bits: dict[int, int] = {}
        self._count = 0

    def add(self, mus: list[int]) -> None:
        for member in mus:
            self._bits[member] = self._bits.get(member, 0) | (1 << self._count)
        self._count += 1

    def members(self) -> Iterable[int]:
        return self._bits.keys()

    def minimal_hitting_set(self, hitting_set: list[int]) -> list[int]:
        def hits_all(members: Sequence[int]) -> bool:
            return reduce(or_, map(self._bits.__getitem__, members), 0) + 1 == 1 << self._count

        return quickxplain(filter(self._bits.__contains__, hitting_set), hits_all) or []
