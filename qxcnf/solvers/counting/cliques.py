"""A graph of literals that exclude each other. A clique allows one of its own."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from itertools import combinations

from qxcnf import tuning
from qxcnf.answers.shortage import Bound
from qxcnf.formula.constraints import BACKGROUND


class Exclusions:
    def __init__(self) -> None:
        # For each literal, those that it excludes, and the owners of the clauses that say so.
        self.rivals: dict[int, dict[int, list[int]]] = {}

    def add(self, literals: Sequence[int], owner: int) -> None:
        """At most one of these literals, which are of different variables."""
        for one, other in combinations(literals, 2):
            owners = self.rivals.setdefault(one, {}).setdefault(other, [])
            owners.append(owner)
            self.rivals.setdefault(other, {})[one] = owners

    def in_triangle(self, literal: int) -> bool:
        own = self.rivals.get(literal, {}).keys()
        return len(own) > 1 and any(not own.isdisjoint(self.rivals[x].keys()) for x in own)

    def across(self, demands: Sequence[Sequence[int]]) -> Iterator[list[int]]:
        """Cliques that cover the literals of some demands, each with at most one from a demand.

        Joining two of one demand would find "a pigeon has one hole", where a shortage needs "a hole
        has one pigeon".
        """
        demands_of: dict[int, set[int]] = {}
        for place, literals in enumerate(demands):
            for literal in filter(self.rivals.__contains__, literals):
                demands_of.setdefault(literal, set()).add(place)
        rivals = {
            literal: {
                x for x in self.rivals[literal].keys() & demands_of.keys() if own != demands_of[x]
            }
            for literal, own in demands_of.items()
        }
        order = sorted(rivals, key=lambda literal: -len(rivals[literal]))
        rank = {literal: place for place, literal in enumerate(order)}
        left = set(order)
        for first in order:
            if first not in left or not (candidates := set(rivals[first])):
                continue
            clique = [first]
            ranked = sorted((-len(candidates & rivals[x]), rank[x], x) for x in candidates)
            for _, _, literal in ranked:
                if literal in candidates:
                    clique.append(literal)
                    candidates &= rivals[literal]
            left.difference_update(clique)
            yield clique

    def overfilled(
        self, values: Mapping[int, float], absent: frozenset[int]
    ) -> Iterator[list[int]]:
        """Cliques whose values add up to more than 1. A literal without a value stays out."""
        positive = {x: value for x, value in values.items() if value > tuning.TOLERANCE}
        covered: set[int] = set()
        for first in positive.keys() & self.rivals.keys():
            competing = self.rivals[first].keys() & positive.keys()
            if first in covered or positive[first] + sum(map(positive.__getitem__, competing)) <= 1:
                continue
            clique = self._grown([first], sorted(competing, key=lambda x: -positive[x]), absent)
            if sum(map(positive.__getitem__, clique)) > 1 + tuning.TOLERANCE:
                covered.update(clique)
                yield self._grown(clique, self._common(clique, values.keys()), absent)

    def _common(self, clique: list[int], among: Set[int]) -> list[int]:
        """The rivals of all of a clique, from those that exclude most of the others."""
        common = set(self.rivals[clique[0]].keys() & among)
        for literal in clique[1:]:
            common &= self.rivals[literal].keys()
        return sorted(common, key=lambda x: -len(self.rivals[x].keys() & common))

    def _grown(
        self, clique: list[int], candidates: Iterable[int], absent: frozenset[int]
    ) -> list[int]:
        for literal in candidates:
            rivals = self.rivals[literal]
            if all(x in rivals and not absent.issuperset(rivals[x]) for x in clique):
                clique.append(literal)
        return clique

    def at_most_one(self, clique: list[int], absent: Set[int]) -> Bound:
        """The bound, with an owner for each pair. Every pair must have one that is present."""
        needed = set()
        shared = []
        for one, other in combinations(clique, 2):
            owners = [owner for owner in self.rivals[one][other] if owner not in absent]
            if BACKGROUND in owners:
                needed.add(BACKGROUND)
            elif len(owners) == 1:
                needed.add(owners[0])
            else:
                shared.append(owners)
        for owners in shared:
            if needed.isdisjoint(owners):
                needed.add(owners[0])
        return Bound(tuple(sorted(clique, key=abs)), 1, tuple(sorted(needed)))
