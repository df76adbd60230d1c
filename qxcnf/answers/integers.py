"""A reason over CPMpy's variables: steps that state bounds, a sum, and the domains that count."""

from typing import Literal, NamedTuple

from qxcnf.answers.constraint import Constraint


class Limit(NamedTuple):
    """A variable is at least, or at most, a value."""

    name: str
    relation: Literal["<=", ">="]
    value: int
    is_boolean: bool = False


class BoundStep(NamedTuple):
    """Some constraints force `limits`, given `premises`. In the last step they conflict instead."""

    constraints: tuple[Constraint, ...]
    premises: tuple[Limit, ...]  # of earlier steps
    limits: tuple[Limit, ...] = ()


class LinearSum(NamedTuple):
    """The `others` add up to a bound on a sum, which the `opposed` bound the other way."""

    others: tuple[Constraint, ...]
    opposed: tuple[Constraint, ...]
    terms: tuple[tuple[int, str], ...]  # each coefficient with its variable
    constant: int
    relation: Literal["<=", ">="]  # of the opposed constraints
    allowed: int  # their bound
    forced: int  # the bound that the others give
    has_multipliers: bool  # some constraint counts more than once


class IntegerReason(NamedTuple):
    steps: tuple[BoundStep, ...] = ()
    sum: LinearSum | None = None
    domains: tuple[Limit, ...] = ()  # the ends of domains that the conflict rests on
