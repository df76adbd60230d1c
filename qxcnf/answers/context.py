"""What surrounds a MUS, for the closing of a text."""

from typing import NamedTuple

from qxcnf.formula.kinds import Kind


class KindDropped(NamedTuple):
    """Whether the formula is satisfiable without a kind of constraint; None if not found out."""

    kind: Kind
    is_enough: bool | None


class Context(NamedTuple):
    """What surrounds a MUS. None stands for "not found out"."""

    rest_satisfiable: bool | None = None
    background: tuple[int, ...] | None = None  # positions of a minimal set that takes part
    enough: tuple[int, ...] = ()  # some members whose removal alone makes it satisfiable
    kinds: tuple[KindDropped, ...] = ()  # those in the MUS
