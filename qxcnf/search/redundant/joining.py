"""Witnesses for the binary clauses of a large clique, with one local search for each literal.

Take a model, and two sets of flips that each lead to another model. If both sets are applied, a
clause can only become false if each set falsifies a literal of it that the other leaves alone.
So only those clauses are looked at, and most of them are found in a table.
"""

from functools import cache
from typing import NamedTuple

from qxcnf.formula.constraints import Clause
from qxcnf.search.local_search import flips_towards
from qxcnf.search.state import State

# The fewest clauses that each literal must be in. Higher leaves more to a search for each clause.
JOINED_CLAUSES = 5


class _Endangered(NamedTuple):
    """The clauses that lose a literal by some flip."""

    binary: dict[int, set[int]]  # their owners, by the flip that would falsify the other literal
    longer: list[Clause]


class Joiner:
    """`true` is a model of all clauses of the subformula."""

    def __init__(self, true: set[int], state: State) -> None:
        self._true = true
        self._state = state
        self._clauses_with, self._owners_with = state.part.occurrences
        self._flips = cache(self._flips_against)
        self._endangered = cache(self._endangered_by)

    def has_witness(self, member: int, clause: Clause) -> bool:
        """Whether the flips against its two literals, taken together, break this member alone."""
        if len(clause) != 2:
            return False
        first = self._flips(clause[0])
        second = self._flips(clause[1])
        if not (first and second):
            return False
        only_second = second - first
        for flip in first - second:
            binary, longer = self._endangered(flip)
            for other in binary.keys() & only_second:
                if binary[other] != {member}:
                    return False
            if longer and not self._satisfies(first | second, longer):
                return False
        return True

    def is_unpromising(self, clause: Clause) -> bool:
        """Whether the search against one of its two literals has failed already."""
        return len(clause) == 2 and None in map(self._flips, clause)

    def _flips_against(self, literal: int) -> frozenset[int] | None:
        """Flips to a model without it, or None. Empty if the literal is false already, or rare."""
        if len(self._clauses_with[literal]) < JOINED_CLAUSES:
            return frozenset()
        flips = flips_towards([-literal], self._true, self._state)
        return None if flips is None else frozenset(flips)

    def _endangered_by(self, flip: int) -> _Endangered:
        endangered = _Endangered({}, [])
        for clause, owner in zip(self._clauses_with[-flip], self._owners_with[-flip], strict=True):
            if len(clause) == 2:
                other = clause[1] if clause[0] == -flip else clause[0]
                endangered.binary.setdefault(-other, set()).add(owner)
            else:
                endangered.longer.append(clause)
        return endangered

    def _satisfies(self, flips: frozenset[int], clauses: list[Clause]) -> bool:
        for clause in clauses:
            was_true = self._true.intersection(clause)
            if flips.isdisjoint(clause) and all(-literal in flips for literal in was_true):
                return False
        return True
