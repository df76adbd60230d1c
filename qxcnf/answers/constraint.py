"""What a step of a reason cites."""

from typing import NamedTuple


class Constraint(NamedTuple):
    """A member of a MUS, or a part of the background."""

    member: int  # or BACKGROUND
    positions: tuple[int, ...]
