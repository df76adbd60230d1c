"""A linear constraint over literals, as its author wrote it."""

from collections import Counter
from collections.abc import Callable, Mapping
from operator import mul
from typing import Literal, NamedTuple

Relation = Literal["<=", ">=", "="]
Direction = Literal["<=", ">="]
Values = Mapping[int, int]  # by variable; a Boolean has 0 or 1

MAX_TOTAL = 10**18  # of the absolute coefficients and the bound: the encoder computes in 64 bits
TOO_LARGE = "the coefficients and the bound add up to more than the limit of 10^18"
_TURNED: dict[Relation, Relation] = {"<=": ">=", ">=": "<=", "=": "="}


class AtMost(NamedTuple):
    """The true literals weigh at most the limit. Weights are positive, and variables distinct."""

    literals: tuple[int, ...]
    weights: tuple[int, ...]
    limit: int


class UpperBound(NamedTuple):
    """The sum of the coefficients times their variables, of any sign, is at most the limit."""

    coefficients: dict[int, int]
    limit: int


def directions_of(relation: Relation) -> list[Direction]:
    return ["<=", ">="] if relation == "=" else [relation]


class StatedBound(NamedTuple):
    """The relation and the number that an author wrote, where the inequality keeps others."""

    relation: Relation
    number: int
    is_strict: bool = False  # `<` or `>`


class Objective(NamedTuple):
    """OPB's. No search reads it, and a formula that is written back keeps it."""

    sense: str  # min or max
    terms: tuple[tuple[str, tuple[int, ...]], ...]  # a signed number, times some literals


class Linear(NamedTuple):
    """The sum of the coefficients of the true literals stands in the relation to the bound."""

    literals: tuple[int, ...]
    coefficients: tuple[int, ...]
    relation: Relation
    bound: int

    def upper_bounds(self) -> list[UpperBound]:
        """One for each of its directions."""
        total = Counter[int]()
        bound = self.bound
        for literal, coefficient in zip(self.literals, self.coefficients, strict=True):
            if literal < 0:  # c times "not x" is c, less c times x
                bound -= coefficient
                coefficient = -coefficient
            total[abs(literal)] += coefficient
        signs = (1 if direction == "<=" else -1 for direction in directions_of(self.relation))
        return [
            UpperBound({v: sign * each for v, each in total.items() if each}, sign * bound)
            for sign in signs
        ]

    def normalised(self) -> list[AtMost]:
        """The same upper bounds with positive weights. Its variables must be Booleans."""
        bounds = []
        for coefficients, limit in self.upper_bounds():
            literals = tuple(v if each > 0 else -v for v, each in coefficients.items())
            limit -= sum(each for each in coefficients.values() if each < 0)
            bounds.append(AtMost(literals, tuple(map(abs, coefficients.values())), limit))
        return bounds

    def as_clause(self) -> tuple[int, ...] | None:
        """The clause that it is, if all its weights are 1 and it says no more."""
        if self.relation == "=" or self.has_weights:
            return None
        (bound,) = self.normalised()
        is_clause = len(bound.literals) == len(self.literals) == bound.limit + 1
        return (
            tuple(-literal for literal in bound.literals) if is_clause and self.literals else None
        )

    def turned(self) -> "Linear":
        """The same with both sides times -1."""
        coefficients = tuple(-coefficient for coefficient in self.coefficients)
        return Linear(self.literals, coefficients, _TURNED[self.relation], -self.bound)

    def as_people_say_it(self) -> "Linear":
        """OPB has only "at least", and PySAT only "at most", so their signs are often all wrong."""
        linear = self.turned() if max(self.coefficients, default=0) < 0 else self
        if linear.relation != "<=" or max(linear.literals, default=0) >= 0:
            return linear
        opposites = tuple(-literal for literal in linear.literals)
        return Linear(opposites, linear.coefficients, ">=", sum(linear.coefficients) - linear.bound)

    def total(self, values: Values) -> int:
        """Its left side. A variable without a value is 0."""
        each = (values.get(x, 0) if x > 0 else 1 - values.get(-x, 0) for x in self.literals)
        return sum(map(mul, self.coefficients, each))

    def holds(self, values: Values) -> bool:
        total = self.total(values)
        if self.relation == "=":
            return total == self.bound
        return total <= self.bound if self.relation == "<=" else total >= self.bound

    def moved(self, direction: Direction, change: int) -> "Linear":
        """That side of it alone, allowing so much more."""
        bound = self.bound + change if direction == "<=" else self.bound - change
        return self._replace(relation=direction, bound=bound)

    def opposites(self) -> list["Linear"]:
        """Each way in which it can fail."""
        return [Linear(x, weights, ">=", limit + 1) for x, weights, limit in self.normalised()]

    @property
    def has_weights(self) -> bool:
        return not {1, -1}.issuperset(self.coefficients)

    @property
    def is_too_large(self) -> bool:
        return sum(map(abs, self.coefficients)) + abs(self.bound) > MAX_TOTAL

    def renamed(self, literal_for: Callable[[int], int]) -> "Linear":
        return self._replace(literals=tuple(map(literal_for, self.literals)))


def linear_of(clause: tuple[int, ...]) -> Linear:
    """A clause as an inequality over positive literals."""
    literals = dict.fromkeys(clause)
    signs = tuple(1 if literal > 0 else -1 for literal in literals)
    return Linear(tuple(map(abs, literals)), signs, ">=", 1 - signs.count(-1))
