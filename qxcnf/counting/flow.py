"""Meeting the demands of a network by augmenting paths. A literal that carries flow is *on*.

If a demand has no path, all that its search has reached needs more than it is allowed (Hall's
condition), which is a shortage.
"""

from collections.abc import Mapping, Set
from typing import NamedTuple

from qxcnf.answers.shortage import Bound, Shortage
from qxcnf.counting.network import Network


class _Swap(NamedTuple):
    """How the search got to a demand: it gives up one literal, to make room for another's."""

    given_up: int
    taken: int


class _DeadEnd(NamedTuple):
    """What a search has reached that found no path."""

    demands: list[int]
    supplies: set[int]


class Flow:
    """A flow without the `absent` members. `fixed` gives true literals, each with its bound."""

    def __init__(self, network: Network, absent: Set[int], fixed: Mapping[int, Bound]) -> None:
        self._network = network
        self._absent = absent
        self._fixed = fixed
        self.on: set[int] = set()
        self._on_in: list[set[int]] = [set() for _ in network.supplies]
        self._room = [
            supply.limit if not supply.bound or absent.isdisjoint(supply.bound.owners) else None
            for supply in network.supplies
        ]
        self._lacking = [d.limit if absent.isdisjoint(d.owners) else 0 for d in network.demands]
        self._supplies_of = dict(network.supplies_of)
        for owner in sorted(network.pairs_of.keys() & absent):
            for clique, pairs in network.pairs_of[owner]:
                self._break_up(clique, pairs)

    def _break_up(self, clique: int, pairs: list[tuple[int, int]]) -> None:
        """Of each pair that no clause excludes any more, take one literal out of the clique."""
        supplies_of = self._supplies_of
        for one, other in pairs:
            is_inside = clique in supplies_of[one] and clique in supplies_of[other]
            if is_inside and self._absent >= set(self._network.exclusions.rivals[one][other]):
                supplies_of[other] = [at for at in supplies_of[other] if at != clique]

    def run(self) -> Shortage | None:
        """Meet all demands, starting from the network's last flow. Or else give a shortage."""
        network = self._network
        for literal in sorted(self._fixed.keys() & network.demand_of.keys()):
            full = self._full_supply(literal)
            self._switch_on(literal)
            if full is not None:
                return self._shortage([], {full})
        for literal in network.last_flow:
            is_wanted = self._lacking[network.demand_of[literal]] > 0 and self._is_open(literal)
            if is_wanted and self._full_supply(literal) is None and not self._has_rival(literal):
                self._switch_on(literal)
        dead_end = None
        for demand in range(len(network.demands)):
            while self._lacking[demand] > 0 and not dead_end:
                # A flow that also heeds the other binary clauses is more often a model.
                if self._augment(demand, heeds_rivals=True):
                    dead_end = self._augment(demand, heeds_rivals=False)
        network.last_flow = sorted(self.on)
        return self._shortage(*dead_end) if dead_end else None

    def _augment(self, start: int, heeds_rivals: bool) -> _DeadEnd | None:
        """Give a demand one more literal, by a shortest path, which keeps nested supplies right."""
        network = self._network
        swaps: dict[int, _Swap] = {}
        reached = [start]
        exhausted: set[int] = set()
        for demand in reached:
            for literal in filter(self._is_open, network.demands[demand].literals):
                if heeds_rivals and self._has_rival(literal):
                    continue
                full = self._full_supply(literal)
                if full is None:
                    self._follow(literal, swaps)
                    return None
                if full in exhausted:
                    continue
                exhausted.add(full)
                for holder in sorted(self._on_in[full]):
                    other = network.demand_of[holder]
                    if other != start and other not in swaps and holder not in self._fixed:
                        swaps[other] = _Swap(holder, literal)
                        reached.append(other)
        return _DeadEnd(reached, exhausted)

    def _follow(self, literal: int, swaps: dict[int, _Swap]) -> None:
        self._switch_on(literal)
        while swap := swaps.get(self._network.demand_of[literal]):
            self._switch_off(swap.given_up)
            literal = swap.taken
            self._switch_on(literal)

    def _shortage(self, reached: list[int], exhausted: set[int]) -> Shortage:
        network = self._network
        demands = [network.demands[demand] for demand in reached]
        demanded = dict.fromkeys(literal for demand in demands for literal in demand.literals)
        supplies = []
        limited: set[int] = set()
        for at in sorted(exhausted, reverse=True):  # from the largest, which stands for those in it
            supply = network.supplies[at]
            literals = [x for x in supply.literals if at in self._supplies_of[x]]
            if limited.issuperset(literals):
                continue
            limited.update(literals)
            counted = [x for x in literals if x in demanded or x in self._fixed]
            supplies.append(supply.bound or network.exclusions.at_most_one(counted, self._absent))
            demands += [self._fixed[x] for x in counted if x not in demanded]
        unlimited = (literal for literal in demanded if literal not in limited)
        supplies += [self._fixed[-x].negated() for x in unlimited if -x in self._fixed]
        return Shortage(tuple(demands), tuple(supplies))

    def _is_open(self, literal: int) -> bool:
        return literal not in self.on and -literal not in self._fixed

    def _has_rival(self, literal: int) -> bool:
        return not self.on.isdisjoint(self._network.loose_rivals[literal])

    def _full_supply(self, literal: int) -> int | None:
        """The smallest of its supplies that has no room."""
        for at in self._supplies_of[literal]:
            room = self._room[at]
            if room is not None and len(self._on_in[at]) >= room:
                return at
        return None

    def _switch_on(self, literal: int) -> None:
        self.on.add(literal)
        self._lacking[self._network.demand_of[literal]] -= 1
        for at in self._supplies_of[literal]:
            self._on_in[at].add(literal)

    def _switch_off(self, literal: int) -> None:
        self.on.remove(literal)
        self._lacking[self._network.demand_of[literal]] += 1
        for at in self._supplies_of[literal]:
            self._on_in[at].remove(literal)
