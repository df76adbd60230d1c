"""A layer of demands, and supplies over their literals that are nested or disjoint.

Nesting lets a nurse's cap for the week and her one shift a day both hold in one flow.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.answers.shortage import Bound
from qxcnf.counting.cliques import Exclusions


class Supply(NamedTuple):
    literals: list[int]  # those that are demanded
    limit: int
    bound: Bound | None  # None for a clique, whose owners depend on which members are present


class Network:
    def __init__(
        self, demands: list[Bound], supplies: list[Supply], exclusions: Exclusions
    ) -> None:
        self.demands = demands
        self.supplies = sorted(supplies, key=lambda supply: len(supply.literals))
        self.exclusions = exclusions
        self.demand_of = {x: at for at, demand in enumerate(demands) for x in demand.literals}
        # For each literal, its supplies from the smallest.
        self.supplies_of: dict[int, list[int]] = {literal: [] for literal in self.demand_of}
        # For each owner of binary clauses, the cliques that rest on them, and on which pairs.
        self.pairs_of: dict[int, list[tuple[int, list[tuple[int, int]]]]] = {}
        for at, supply in enumerate(self.supplies):
            for literal in supply.literals:
                self.supplies_of[literal].append(at)
            if supply.bound is None:
                self._add_clique(at)
        # For each literal, those that it excludes though no clique says so.
        self.loose_rivals: dict[int, set[int]] = {}
        for literal, demand in self.demand_of.items():
            rivals = exclusions.rivals.get(literal, {}).keys() & self.demand_of.keys()
            for at in self.supplies_of[literal] if rivals else ():
                if self.supplies[at].limit == 1:
                    rivals.difference_update(self.supplies[at].literals)
            if rivals and demands[demand].limit == 1:
                rivals.difference_update(demands[demand].literals)
            self.loose_rivals[literal] = rivals
        self.last_flow: list[int] = []

    def _add_clique(self, at: int) -> None:
        supply = self.supplies[at]
        by_owner = self.exclusions.pairs_by_owner(supply.literals)
        if len(by_owner) == 1:  # it stands or falls as a whole, which is faster to test
            bound = Bound(tuple(supply.literals), 1, tuple(by_owner))
            self.supplies[at] = supply._replace(bound=bound)
            return
        for owner, pairs in by_owner.items():
            self.pairs_of.setdefault(owner, []).append((at, pairs))


def networks(
    demands: list[Bound], upper: list[Bound], exclusions: Exclusions, off: set[int]
) -> Iterator[Network]:
    """Networks for one layer. Each starts with the tightest supplies that no earlier one has."""
    demand_of = {literal: at for at, demand in enumerate(demands) for literal in demand.literals}
    limits = [demand.limit for demand in demands]
    supplies = [Supply([x for x in b.literals if x in demand_of], b.limit, b) for b in upper]
    supplies += [Supply(clique, 1, None) for clique in exclusions.cliques(demand_of, limits)]
    shares = [d.limit / max(1, len(set(d.literals) - off)) for d in demands]

    def can_run_out(supply: Supply) -> bool:
        taken = Counter(map(demand_of.__getitem__, supply.literals))
        return sum(min(count, limits[demand]) for demand, count in taken.items()) > supply.limit

    def load(supply: Supply) -> float:
        """What it is asked for each place, if every demand spreads evenly over its literals."""
        return sum(shares[demand_of[x]] for x in supply.literals if x not in off) / supply.limit

    supplies = sorted(filter(can_run_out, supplies), key=load, reverse=True)
    waiting = list(range(len(supplies)))
    for _ in range(tuning.LAYERS):
        nested = _nested(supplies, [*waiting, *range(len(supplies))])
        yield Network(demands, list(nested.values()), exclusions)
        waiting = [place for place in waiting if place not in nested]
        if not waiting:
            return


def _nested(supplies: list[Supply], order: list[int]) -> dict[int, Supply]:
    """By their places, the supplies that lie within, around or apart from each one taken before."""
    taken: dict[int, Supply] = {}
    holding: dict[int, list[int]] = {}
    for place in order:
        supply = supplies[place]
        size = len(supply.literals)
        overlaps = Counter(chain.from_iterable(holding.get(x, ()) for x in supply.literals))
        fits = all(count in (size, len(taken[key].literals)) for key, count in overlaps.items())
        if fits and place not in taken:
            taken[place] = supply
            for literal in supply.literals:
                holding.setdefault(literal, []).append(place)
    return taken
