"""Binary clauses as a graph of literals that exclude each other. A clique allows one of its own."""

from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import combinations

from qxcnf.answers.shortage import Bound
from qxcnf.model.constraints import BACKGROUND, Clause


class Exclusions:
    def __init__(self, binary: Iterable[tuple[Clause, int]]) -> None:
        """It takes clauses of two different variables, each with its owner."""
        # For each literal, those that it excludes, and the owners of the clauses that say so.
        self.rivals: dict[int, dict[int, list[int]]] = {}
        for (one, other), owner in binary:
            owners = self.rivals.setdefault(-one, {}).setdefault(-other, [])
            owners.append(owner)
            self.rivals.setdefault(-other, {})[-one] = owners

    def in_triangle(self, literal: int) -> bool:
        own = self.rivals.get(literal, {}).keys()
        return len(own) > 1 and any(not own.isdisjoint(self.rivals[x].keys()) for x in own)

    def cliques(self, demand_of: Mapping[int, int], limits: list[int]) -> Iterator[list[int]]:
        """Disjoint cliques of demanded literals.

        Two literals of a demand for one are not joined: that would find "a pigeon has one hole",
        where a shortage needs "a hole has one pigeon".
        """
        rivals = {}
        for literal, demand in demand_of.items():
            demanded = self.rivals.get(literal, {}).keys() & demand_of.keys()
            rivals[literal] = {x for x in demanded if demand_of[x] != demand or limits[demand] > 1}
        order = sorted(rivals, key=lambda literal: -len(rivals[literal]))
        rank = {literal: place for place, literal in enumerate(order)}
        left = set(order)
        for first in order:
            candidates = rivals[first] & left
            if first not in left or not candidates:
                continue
            clique = [first]
            ranked = sorted((-len(candidates & rivals[x]), rank[x], x) for x in candidates)
            for _, _, literal in ranked:
                if literal in candidates:
                    clique.append(literal)
                    candidates &= rivals[literal]
            left.difference_update(clique)
            yield clique

    def pairs_by_owner(self, clique: list[int]) -> dict[int, list[tuple[int, int]]]:
        pairs: dict[int, list[tuple[int, int]]] = {}
        for one, other in combinations(clique, 2):
            for owner in self.rivals[one][other]:
                pairs.setdefault(owner, []).append((one, other))
        return pairs

    def at_most_one(self, clique: list[int], absent: Set[int]) -> Bound:
        """The bound, with an owner for each pair. Every pair must have one that is present."""
        needed = {BACKGROUND}
        is_in_background = False
        shared = []
        for one, other in combinations(clique, 2):
            owners = self.rivals[one][other]
            if len(owners) > 1:
                owners = [owner for owner in owners if owner not in absent]
            if BACKGROUND in owners:
                is_in_background = True
            elif len(owners) == 1:
                needed.add(owners[0])
            else:
                shared.append(owners)
        for owners in shared:
            if needed.isdisjoint(owners):
                needed.add(owners[0])
        if not is_in_background:
            needed.remove(BACKGROUND)
        return Bound(tuple(clique), 1, tuple(sorted(needed)))
