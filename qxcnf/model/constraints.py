"""What a formula demands: its clauses, and which of them go together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fractions import Fraction

    Weight = int | Fraction

Clause = tuple[int, ...]
Label = int | str

BACKGROUND = -1  # the owner of a background clause
BACKGROUND_LABEL = 0  # as in GCNF


def highest_variable(clauses: Sequence[Clause]) -> int:
    literals = chain.from_iterable
    return max(max(literals(clauses), default=0), -min(literals(clauses), default=0))


@dataclass(frozen=True)
class Constraints:
    """Clauses go by their positions."""

    clauses: Sequence[Clause]
    highest_variable: int
    groups: Mapping[int, Label] = field(default_factory=dict)  # of the clauses that have one
    weights: Mapping[int, "Weight"] = field(default_factory=dict)  # of WCNF's soft clauses
    assumed: range = range(0)  # the user's assumptions
    supposed: range = range(0)  # the clauses that deny what is to be shown
    has_choices: bool = False  # the members are choices, each a labelled group of unit clauses

    def followed_by(self, other: "Constraints") -> "Constraints":
        """With the other's clauses as background."""
        first = len(self.clauses)
        added = range(first, first + len(other.clauses))
        return replace(
            self,
            clauses=[*self.clauses, *other.clauses],
            highest_variable=max(self.highest_variable, other.highest_variable),
            groups={**self.groups, **dict.fromkeys(added, BACKGROUND_LABEL)},
        )

    def without(self, positions: Sequence[int]) -> "Constraints":
        """Tautologies in the background keep the other clauses in place."""
        clauses = list(self.clauses)
        for position in positions:
            clauses[position] = (1, -1)
        return replace(
            self,
            clauses=clauses,
            highest_variable=max(self.highest_variable, 1),
            groups={**self.groups, **dict.fromkeys(positions, BACKGROUND_LABEL)},
        )

    def only(self, positions: Sequence[int]) -> "Constraints":
        """These clauses, as single members."""
        return Constraints([self.clauses[at] for at in positions], self.highest_variable)
