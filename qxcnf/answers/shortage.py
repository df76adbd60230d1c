"""A shortage, and the arithmetic that makes it a refutation. Nothing here finds one."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from qxcnf.model.constraints import BACKGROUND


class Bound(NamedTuple):
    """The clauses of `owners` allow at least, or at most, `limit` of the literals."""

    literals: tuple[int, ...]
    limit: int
    owners: tuple[int, ...]  # members, or BACKGROUND

    def negated(self) -> "Bound":
        """The same statement from the other side: at most k are true if all but k are false."""
        opposites = tuple(-literal for literal in self.literals)
        return Bound(opposites, len(opposites) - self.limit, self.owners)


# The bounds that have been read from clauses, by a digest of those clauses as they are renumbered.
Shapes = dict[str, list[Bound]]


class Shortage(NamedTuple):
    demands: tuple[Bound, ...]  # at least
    supplies: tuple[Bound, ...]  # at most

    @property
    def demanded(self) -> int:
        return sum(demand.limit for demand in self.demands)

    @property
    def free(self) -> list[int]:
        """The demanded literals that no supply limits, each of which can count once."""
        limited = set(chain.from_iterable(supply.literals for supply in self.supplies))
        return [x for demand in self.demands for x in demand.literals if x not in limited]

    @property
    def allowed(self) -> int:
        return sum(supply.limit for supply in self.supplies) + len(self.free)

    @property
    def members(self) -> set[int]:
        owners = (bound.owners for bound in (*self.demands, *self.supplies))
        return set(chain.from_iterable(owners)) - {BACKGROUND}

    @property
    def is_telling(self) -> bool:
        """Whether it says more than propagation: there is a choice, and something is allowed."""
        off = {x for supply in self.supplies if not supply.limit for x in supply.literals}
        has_choice = any(len(set(demand.literals) - off) > demand.limit for demand in self.demands)
        return has_choice and any(supply.limit for supply in self.supplies)

    def owned_by(self, members: Sequence[int]) -> "Shortage":
        """The same, where each owner was a place in this list."""

        def renamed(bound: Bound) -> Bound:
            owners = {owner if owner == BACKGROUND else members[owner] for owner in bound.owners}
            return bound._replace(owners=tuple(sorted(owners)))

        return Shortage(tuple(map(renamed, self.demands)), tuple(map(renamed, self.supplies)))

    def adds_up(self) -> bool:
        """Whether no assignment can meet all the bounds.

        If no literal is demanded twice, a model makes at least `demanded` of those literals true.
        Each true one is free, or uses up a place in some supply, so at most `allowed` are.
        """
        literals = [literal for demand in self.demands for literal in demand.literals]
        return len(literals) == len(set(literals)) and self.demanded > self.allowed
