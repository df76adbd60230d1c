"""A linear constraint over literals, as its author wrote it."""

from collections import Counter
from typing import Literal, NamedTuple

Relation = Literal["<=", ">=", "="]


class AtMost(NamedTuple):
    """The true literals weigh at most the limit. Weights are positive, and variables distinct."""

    literals: tuple[int, ...]
    weights: tuple[int, ...]
    limit: int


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
