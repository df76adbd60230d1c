"""What a formula demands: its constraints, which of them go together, and what they cost."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

from qxcnf.formula.constraints import (
    BACKGROUND_LABEL,
    TAUTOLOGY,
    Constraint,
    Label,
    highest_variable,
)
from qxcnf.formula.linear import Objective

if TYPE_CHECKING:
    from fractions import Fraction

    Weight = int | Fraction


class ModelFrame(NamedTuple):
    """All of a `CpModel` but its constraints, for writing some of those back."""

    data: bytes  # a `CpModelProto`
    is_binary: bool  # as its file was


@dataclass(frozen=True, eq=False, repr=False)
class Content:
    """Constraints go by their positions."""

    constraints: Sequence[Constraint]
    highest_variable: int
    groups: Mapping[int, Label] = field(default_factory=dict)  # of the constraints that have one
    weights: Mapping[int, "Weight"] = field(default_factory=dict)  # of the soft constraints
    assumed: range = range(0)  # the user's assumptions
    supposed: range = range(0)  # the constraints that deny what is to be shown
    has_choices: bool = False  # the members are choices, each a labelled group
    is_opb: bool = False  # it came as OPB, be it with nothing but clauses
    top_cost: "Weight | None" = None  # WBO's: a repair must cost less
    objective: Objective | None = None
    frame: ModelFrame | None = None

    def followed_by(self, added: Sequence[Constraint], label: Label | None) -> "Content":
        positions = range(len(self.constraints), len(self.constraints) + len(added))
        labels = {} if label is None else dict.fromkeys(positions, label)
        return replace(
            self,
            constraints=[*self.constraints, *added],
            highest_variable=max(self.highest_variable, highest_variable(added)),
            groups={**self.groups, **labels},
        )

    def without(self, positions: Sequence[int]) -> "Content":
        """Tautologies in the background keep the other constraints in place."""
        constraints = list(self.constraints)
        for position in positions:
            constraints[position] = TAUTOLOGY
        return replace(
            self,
            constraints=constraints,
            highest_variable=max(self.highest_variable, 1),
            groups={**self.groups, **dict.fromkeys(positions, BACKGROUND_LABEL)},
        )
