"""A reason whose steps cite whole constraints, over Booleans and integers alike."""

from typing import NamedTuple

from qxcnf.answers.shortage import Shortage
from qxcnf.formula.constraints import Clause
from qxcnf.formula.linear import Direction, Linear, Values


class Cited(NamedTuple):
    """What a step cites: a member of a MUS, or a part of the background."""

    member: int  # or BACKGROUND
    positions: tuple[int, ...]


class Fact(NamedTuple):
    """A variable is at least, or at most, a value. A literal is such a bound on a Boolean."""

    variable: int
    direction: Direction
    value: int

    @classmethod
    def of(cls, literal: int) -> "Fact":
        return cls(literal, ">=", 1) if literal > 0 else cls(-literal, "<=", 0)

    @property
    def literal(self) -> int:
        return self.variable if self.direction == ">=" else -self.variable

    def opposite(self) -> "Fact":
        if self.direction == ">=":
            return Fact(self.variable, "<=", self.value - 1)
        return Fact(self.variable, ">=", self.value + 1)


class ConstraintStep(NamedTuple):
    """Some constraints force `facts`, given `premises`. In the last step they conflict instead."""

    constraints: tuple[Cited, ...]
    premises: tuple[Fact, ...] = ()  # facts of earlier steps
    facts: tuple[Fact, ...] = ()
    shortage: Shortage | None = None  # that they conflict by
    alternatives: Clause = ()  # in place of `facts`: they force one of these variables to be true
    cases: tuple[Clause, ...] = ()  # the alternatives of earlier steps that it rests on
    used: tuple[int, ...] = ()  # the positions that it needs of a group, if they are known


class Cardinality(NamedTuple):
    """From `least` to `most` of the literals are true."""

    literals: tuple[int, ...]
    least: int
    most: int


class Reading(NamedTuple):
    """What a member's clauses imply, and the rest of its conflict breaks."""

    member: int
    statement: Cardinality | Linear | Clause
    is_all: bool = False  # it is proved to imply the clauses in turn, for some values of helpers


class NearMiss(NamedTuple):
    """Values under which all members of a MUS hold but one."""

    member: int
    values: Values  # of the variables by which that one fails
    position: int | None = None  # of its false inequality or expression


class ConstraintReason(NamedTuple):
    steps: tuple[ConstraintStep, ...]
    readings: tuple[Reading, ...] = ()  # of one member of each kind
    domains: tuple[Fact, ...] = ()  # the ends of domains that the conflict rests on
    near_miss: NearMiss | None = None
