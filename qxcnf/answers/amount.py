"""By how much the bound of one kind of constraint must move, for the formula to have a solution."""

from dataclasses import dataclass
from typing import Literal

AmountStatus = Literal["smallest", "enough", "at-least", "other-conflicts"]


@dataclass(frozen=True)
class Amount:
    """The same change in every constraint of the kind.

    With `smallest` and `enough` a model shows that the change does, and with `smallest` one less is
    refuted. With `at-least` only that is known. With `other-conflicts` no change does.
    """

    kind: str  # its name, or the place of a constraint that has no label
    size: int  # its constraints
    bound: Literal["at_most", "at_least"]  # the one that moves
    status: AmountStatus
    change: int | None
    before: int | None  # None if the constraints differ in it, or are equalities
    after: int | None
    inferred: bool  # the bound is read from clauses, and each constraint is taken to say no more
