"""A shortage, and the arithmetic that makes it a refutation. Nothing here finds one."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, repeat
from typing import NamedTuple

from qxcnf import former_names
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.formula import Formula

__getattr__ = former_names.forwarding_to({"Shape": "qxcnf.storage.former:Record"})


class Bound(NamedTuple):
    """The clauses of `owners` allow the true literals to weigh at most `limit`.

    Among the demands of a shortage, it is at least `limit`.
    """

    literals: tuple[int, ...]
    limit: int
    owners: tuple[int, ...]  # members, or BACKGROUND
    weights: tuple[int, ...] = ()  # all positive; none are listed if each is 1
    multiplier: int = 1  # in a shortage
    is_inferred: bool = False  # the weights are read from clauses, and may not be the author's
    hard_rules: tuple[str, ...] = ()  # the labels of its clauses in the background, where known
    is_link: bool = False  # it only ties variables together, and asks for or allows nothing
    # Over integers, each side is one bound on the same sum, whose weights may be negative.
    constant: int = 0  # that its author adds to the terms; the limit counts it
    background: tuple[int, ...] = ()  # the positions of its hard rules
    is_added_up: bool = False  # from the inequalities of its owners
    has_multipliers: bool = False  # some of those count more than once

    def terms(self) -> Iterator[tuple[int, int]]:
        """Each literal with its weight."""
        return zip(self.literals, self.weights or repeat(1), strict=False)

    @property
    def total(self) -> int:
        return sum(self.weights) or len(self.literals)

    def negated(self) -> "Bound":
        """The same statement from the other side: at most k are true if all but k are false."""
        opposites = tuple(-literal for literal in self.literals)
        return self._replace(literals=opposites, limit=self.total - self.limit)


class ReadBounds(NamedTuple):
    """What has been read from some clauses."""

    proved: tuple[Bound, ...] = ()
    guessed: tuple[Bound, ...] = ()
    unfinished_at: int | None = None  # the scale of a turn that was too short to read it all


BoundsByDigest = dict[str, ReadBounds]  # by a digest of the clauses, as they are once renumbered


class Shortage(NamedTuple):
    demands: tuple[Bound, ...]  # at least
    supplies: tuple[Bound, ...]  # at most

    @property
    def demanded(self) -> int:
        return sum(demand.multiplier * demand.limit for demand in self.demands)

    @property
    def free(self) -> dict[int, int]:
        """For each variable, the literal by which the demands gain most on the supplies; how much.

        As a rule these are the demanded literals that no supply limits.
        """
        gain = Counter[int]()
        for sign, bounds in ((1, self.demands), (-1, self.supplies)):
            for bound in bounds:
                for literal, weight in bound.terms():
                    gain[literal] += sign * bound.multiplier * weight
        free = {}
        for literal, own in gain.items():
            opposite = gain[-literal]
            is_better = own > opposite or (own == opposite and literal > 0)
            if is_better and own:
                free[literal] = own
        return free

    @property
    def allowed(self) -> int:
        limits = sum(supply.multiplier * supply.limit for supply in self.supplies)
        return limits + sum(self.free.values())

    @property
    def limits(self) -> list[Bound]:
        """The supplies that are no links."""
        return [supply for supply in self.supplies if not supply.is_link]

    @property
    def links(self) -> list[Bound]:
        """They stand among the supplies, where `free` takes their limits out of `allowed` again."""
        return [supply for supply in self.supplies if supply.is_link]

    def adds_up(self) -> bool:
        """Whether no assignment can meet all the bounds.

        Under a model, the sum of the demands is at least `demanded`. It is the sum of the supplies,
        which is at most their limits, plus a gain for each variable, which is at most as in `free`.
        """
        return all(bound.multiplier > 0 for bound in self.bounds) and self.demanded > self.allowed

    @property
    def bounds(self) -> tuple[Bound, ...]:
        return self.demands + self.supplies

    @property
    def upper_bounds(self) -> list[Bound]:
        return [*self.supplies, *(demand.negated() for demand in self.demands)]

    @property
    def members(self) -> set[int]:
        return set(chain.from_iterable(bound.owners for bound in self.bounds)) - {BACKGROUND}

    @property
    def is_over_integers(self) -> bool:
        return any(bound.is_added_up for bound in self.bounds)

    @property
    def has_weights(self) -> bool:
        return any(bound.weights for bound in self.bounds)

    @property
    def says_more_than_steps(self) -> bool:
        """Whether it says more than propagation: it has weights, or a choice and some room."""
        if self.has_weights:
            return True
        off = {x for supply in self.supplies if not supply.limit for x in supply.literals}
        has_choice = any(len(set(demand.literals) - off) > demand.limit for demand in self.demands)
        return has_choice and any(supply.limit for supply in self.supplies)

    @property
    def spreads_weights(self) -> bool:
        """Whether its links spread a weight over several literals, in shares that nobody wrote."""
        weights = {1}.union(*(bound.weights for bound in self.bounds))
        multipliers = {bound.multiplier for bound in [*self.demands, *self.limits]}
        return bool(self.links) and self.has_weights and not multipliers <= weights

    def owned_by(self, members: Sequence[int]) -> "Shortage":
        """The same, where each owner was a place in this list."""

        def renamed(bound: Bound) -> Bound:
            owners = {owner if owner == BACKGROUND else members[owner] for owner in bound.owners}
            return bound._replace(owners=tuple(sorted(owners)))

        return Shortage(tuple(map(renamed, self.demands)), tuple(map(renamed, self.supplies)))


def in_authors_numbers(formula: Formula, shortage: Shortage | None) -> Shortage | None:
    """The shortage, unless it adds up an inequality that a translation has made."""
    if shortage is None:
        return None
    is_translated = any(formula.translated_owners.intersection(b.owners) for b in shortage.bounds)
    return None if is_translated else shortage
