"""All MUSes and MCSes, by MARCO's method (Liffiton, Previti, Malik and Marques-Silva).

A map solver picks a subset that is still unexplored. If it is unsatisfiable, it shrinks to a new
MUS; if not, it grows to a maximal satisfiable subset, whose complement is a new MCS. Either is
then blocked in the map, so nothing is found twice, and an empty map means that all are found.

Each MUS that is found this way joins a base, whose own MUSes are far cheaper and come next.
"""

from collections.abc import Iterator
from itertools import filterfalse
from random import Random
from typing import NamedTuple

from qxcnf.answers.results import Kind, Result, Status, result_of
from qxcnf.formula.formula import Formula
from qxcnf.options import Options
from qxcnf.search.board import Board
from qxcnf.search.many.base import Base
from qxcnf.search.many.substitutes import Substitutes
from qxcnf.search.mcs.find import Corrections
from qxcnf.search.mus.inner import in_every_mus, mus_within
from qxcnf.search.rotation import rotate
from qxcnf.search.state import State
from qxcnf.solvers.sat.hitting import Map, Seed

# The share by which a new MUS may enlarge the base. A MUS that adds more starts a base of its own.
# Higher gives larger bases, with more MUSes that each take longer.
BASE_GROWTH = 0.5
# The most substitutes that a base takes in with one MUS. Higher gives it more MUSes, each slower.
SUBSTITUTES = 100


class _Found(NamedTuple):
    kind: Kind
    members: list[int]


def find_all(formula: Formula, options: Options, kind: str, board: Board) -> Iterator[Result]:
    """Yield both kinds of set, steering towards MCSes if `kind` is "mcs", else towards MUSes."""
    order = list(range(formula.size))
    if board.rank:  # each process of `--jobs` starts elsewhere
        Random(board.rank).shuffle(order)
    whole = State.of(formula, options._replace(jobs=1), board).within(order)
    marco = _Marco(whole, order, towards_muses=kind != "mcs")
    for found in marco.run_with_repairs() if kind == "both" else marco.run():
        status: Status = "minimal"
        if not found.members:
            status = "background-unsatisfiable" if found.kind == "mus" else "satisfiable"
        yield result_of(formula, found.kind, status, found.members, board.stats())


class _Marco:
    """`order` lists all members, and a seed's are given to the solver in that order."""

    def __init__(self, whole: State, order: list[int], towards_muses: bool) -> None:
        self._whole = whole
        self._order = order
        self._towards_muses = towards_muses
        self._corrections = Corrections(whole)
        self._solver = self._corrections.solver
        self._map = Map(whole.tally, large=towards_muses)
        self._substitutes = Substitutes(whole.part)
        self._required: set[int] = set()  # members of every MUS, each an MCS by itself
        self._base: set[int] = set()
        self._random = Random(0)
        self._shared: set[int] = set()  # by all MUSes of the base so far

    def run_with_repairs(self) -> Iterator[_Found]:
        """A shortage has so many MUSes that no seed would be satisfiable, so each gets an MCS."""
        known: list[list[int]] = []
        drawn: set[frozenset[int]] = set()  # of one member, which the search may come to again
        for found in self.run():
            if found.kind == "mcs":
                known.append(found.members)
            if found.kind == "mus" or frozenset(found.members) not in drawn:
                yield found
            if (
                found.kind == "mus"
                and self._has_shortage()
                and (mcs := self._new_correction(known))
            ):
                known.append(mcs)
                drawn.add(frozenset(mcs))
                if len(mcs) > 1:
                    self._map.require_one_of(mcs)
                yield _Found("mcs", mcs)

    def _has_shortage(self) -> bool:
        return self._whole.shortage_among(self._order) is not None

    def _new_correction(self, known: list[list[int]]) -> list[int] | None:
        """An MCS that leaves a member of each known one in, if a first try finds one."""
        kept = set(self._required)
        for mcs in known:
            if kept.isdisjoint(mcs):
                kept.add(self._random.choice(mcs))
        return self._corrections.outside(sorted(kept - self._required))

    def run(self) -> Iterator[_Found]:
        while seed := self._map.unexplored():
            mcs = self._correction(seed)
            if mcs is None:
                yield from self._muses_from([*self._solver.core().members, *self._required])
            elif len(mcs) == 1:
                yield from self._single_corrections(mcs[0])
            else:
                self._map.require_one_of(mcs)
                yield _Found("mcs", mcs)

    def _correction(self, seed: Seed) -> list[int] | None:
        """An MCS outside the seed. None if the seed conflicts: the solver has its core."""
        if not self._towards_muses:
            return self._corrections.outside(seed.inside)
        # With the base's members first, a core adds few others to the base.
        members = filterfalse(self._required.union(seed.outside).__contains__, self._order)
        if self._solver.solve(sorted(members, key=self._base.__contains__, reverse=True)):
            return seed.outside  # the seed is maximal, so it cannot grow
        return None

    def _muses_from(self, conflict: list[int]) -> Iterator[_Found]:
        """A MUS inside the conflict, and then those of the base that it joins."""
        mus = mus_within(self._whole, conflict, self._required)
        yield _Found("mus", mus)
        if not self._towards_muses:
            self._map.block_supersets(mus)
            return
        if not self._base and not self._has_shortage():  # a sweep cannot count
            yield from self._require(in_every_mus(self._whole, mus))
        self._map.block_supersets(mus)
        if len(set(mus) - self._base) > BASE_GROWTH * len(self._base):
            self._start_base(mus)
            if not self._add_substitutes(mus):
                return
        else:
            self._base.update(mus)
            self._shared.intersection_update(mus)
            self._add_substitutes(mus)
        base = self._loaded_base()
        for other in base.muses(mus):
            yield _Found("mus", other)
        if base.is_spent:
            self._start_base(mus)

    def _add_substitutes(self, mus: list[int]) -> bool:
        """Let the base take in substitutes, and theirs in turn. Returns whether it has grown."""
        before = len(self._base)
        waiting = [member for member in mus if member not in self._required]
        for member in waiting:
            substitutes = self._substitutes.of(member)
            new = sorted(substitutes - self._base)
            if substitutes and len(self._base) + len(new) <= before + SUBSTITUTES:
                self._base.update(new)
                self._shared.discard(member)
                waiting += new
        return len(self._base) > before

    def _start_base(self, mus: list[int]) -> None:
        self._base = set(mus)
        self._shared = set(mus)

    def _loaded_base(self) -> Base:
        """The base, with those members hard that a sweep shows to be in all of its MUSes."""
        members = list(filter(self._base.__contains__, self._order))
        state = self._whole.only(members)
        candidates = []
        for place, member in enumerate(members):
            if member in self._required:
                state.working.mark_necessary(place)
            elif member in self._shared:
                candidates.append(place)
        hard = self._required.union(members[place] for place in in_every_mus(state, candidates))
        self._shared = set(hard)
        soft = [member for member in members if member not in hard]
        return Base(self._whole, sorted(hard), soft, self._map, self._substitutes)

    def _single_corrections(self, member: int) -> Iterator[_Found]:
        """An MCS of one member, and all others that rotation reaches from its model."""
        self._solver.solve(other for other in self._solver.soft if other != member)
        return self._require(rotate(self._whole, member, self._solver.model()))

    def _require(self, members: list[int]) -> Iterator[_Found]:
        """Record members that are in every MUS, and yield the new ones as MCSes."""
        for member in members:
            if member not in self._required:
                self._required.add(member)
                self._map.require(member)
                self._solver.fix(member, present=True)
                yield _Found("mcs", [member])
