"""A linear constraint over literals, as its author wrote it."""

from collections import Counter
from collections.abc import Callable, Container
from typing import Literal, NamedTuple

Relation = Literal["<=", ">=", "="]

MAX_TOTAL = 10**18  # of the absolute coefficients and the bound: the encoder computes in 64 bits
_TURNED: dict[Relation, Relation] = {"<=": ">=", ">=": "<=", "=": "="}


class AtMost(NamedTuple):
    """The true literals weigh at most the limit. Weights are positive, and variables distinct."""

    literals: tuple[int, ...]
    weights: tuple[int, ...]
    limit: int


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

    def normalised(self) -> list[AtMost]:
        """One upper bound, or for an equality two."""
        signs = {"<=": [1], ">=": [-1], "=": [1, -1]}[self.relation]
        return [self._times(sign) for sign in signs]

    def _times(self, sign: int) -> AtMost:
        limit = sign * self.bound
        of_variable = Counter[int]()
        for literal, coefficient in zip(self.literals, self.coefficients, strict=True):
            if literal < 0:  # c times "not x" is c, less c times x
                limit -= sign * coefficient
                coefficient = -coefficient
            of_variable[abs(literal)] += sign * coefficient
        terms = [(v if weight > 0 else -v, weight) for v, weight in of_variable.items() if weight]
        limit -= sum(weight for _, weight in terms if weight < 0)
        return AtMost(tuple(x for x, _ in terms), tuple(abs(weight) for _, weight in terms), limit)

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

    def holds(self, true: Container[int]) -> bool:
        terms = zip(self.literals, self.coefficients, strict=True)
        total = sum(coefficient for literal, coefficient in terms if literal in true)
        if self.relation == "=":
            return total == self.bound
        return total <= self.bound if self.relation == "<=" else total >= self.bound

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
