"""What a formula demands: its clauses, and which of them go together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import TYPE_CHECKING

from qxcnf.formula.linear import Linear, Objective
from qxcnf.formula.packed import PackedClauses

if TYPE_CHECKING:
    from fractions import Fraction

    from qxcnf.formula.expression import Expression

    Weight = int | Fraction

Clause = tuple[int, ...]
Label = int | str

BACKGROUND = -1  # the owner of a background clause
BACKGROUND_LABEL = 0  # as in GCNF
TAUTOLOGY = (1, -1)  # it holds the place of a constraint that is gone, or says nothing


def highest_variable(clauses: Sequence[Clause]) -> int:
    if isinstance(clauses, PackedClauses):
        return max(map(abs, clauses.literals), default=0)
    literals = chain.from_iterable
    return max(max(literals(clauses), default=0), -min(literals(clauses), default=0))


@dataclass(frozen=True, eq=False, repr=False)
class Constraints:
    """Clauses go by their positions.

    A linear constraint is kept twice: as its inequality, and as a run of clauses that encode it.
    It has one index for all of them, so that indices count what the user wrote.
    """

    clauses: Sequence[Clause]
    highest_variable: int
    groups: Mapping[int, Label] = field(default_factory=dict)  # of the clauses that have one
    weights: Mapping[int, "Weight"] = field(default_factory=dict)  # of WCNF's soft clauses
    assumed: range = range(0)  # the user's assumptions
    supposed: range = range(0)  # the clauses that deny what is to be shown
    has_choices: bool = False  # the members are choices, each a labelled group of unit clauses
    linear: Mapping[int, Linear] = field(default_factory=dict)  # by the first of its clauses
    runs: Mapping[int, int] = field(default_factory=dict)  # how many clauses each of those has
    encoders_helpers: range = range(0)  # the variables of those runs alone, above all others
    is_opb: bool = False  # it came as OPB, be it with nothing but clauses
    top_cost: "Weight | None" = None  # WBO's: a repair must cost less
    objective: Objective | None = None
    is_skeleton: bool = False  # a unit clause stands for each inequality and each expression
    atoms: Mapping[int, "Expression"] = field(default_factory=dict)  # what variables stand for

    def followed_by(self, other: "Constraints", variables: int) -> "Constraints":
        """With the other's clauses as background. The user's variables now end at `variables`."""
        own = self.with_helpers_from(variables + 1)
        other = other.with_helpers_from(variables + 1 + len(own.encoders_helpers))
        first = len(self.clauses)
        added = range(first, first + len(other.clauses))
        helpers = len(own.encoders_helpers) + len(other.encoders_helpers)
        return replace(
            own,
            clauses=[*own.clauses, *other.clauses],
            highest_variable=max(own.highest_variable, other.highest_variable),
            groups={**self.groups, **dict.fromkeys(added, BACKGROUND_LABEL)},
            linear={**self.linear, **{first + at: each for at, each in other.linear.items()}},
            runs={**self.runs, **{first + at: length for at, length in other.runs.items()}},
            encoders_helpers=range(variables + 1, variables + 1 + helpers),
            is_skeleton=self.is_skeleton or other.is_skeleton,
        )

    def with_helpers_from(self, first: int) -> "Constraints":
        helpers = self.encoders_helpers
        if not helpers or helpers.start == first:
            return self
        moved = range(first, first + len(helpers))
        numbers = dict(zip(helpers, moved, strict=True))
        numbers.update({-old: -new for old, new in numbers.items()})
        clauses = [tuple(numbers.get(x, x) for x in clause) for clause in self.clauses]
        return replace(self, clauses=clauses, highest_variable=moved[-1], encoders_helpers=moved)

    def without(self, positions: Sequence[int]) -> "Constraints":
        """Tautologies in the background keep the other clauses, and all indices, in place."""
        clauses = list(self.clauses)
        for position in positions:
            clauses[position] = TAUTOLOGY
        gone = dict.fromkeys(positions, BACKGROUND_LABEL)
        return replace(
            self,
            clauses=clauses,
            highest_variable=max(self.highest_variable, 1),
            groups={**self.groups, **gone},
            linear={at: each for at, each in self.linear.items() if at not in gone},
        )

    def only(self, positions: Sequence[int]) -> "Constraints":
        """These clauses and whole runs, as single members."""
        place = {position: at for at, position in enumerate(positions)} if self.runs else {}
        return Constraints(
            [self.clauses[position] for position in positions],
            self.highest_variable,
            linear={place[at]: each for at, each in self.linear.items() if at in place},
            runs={place[at]: length for at, length in self.runs.items() if at in place},
            encoders_helpers=self.encoders_helpers,
            is_opb=self.is_opb,
            is_skeleton=self.is_skeleton,
            atoms=self.atoms,
        )
