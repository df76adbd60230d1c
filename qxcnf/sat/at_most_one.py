"""Costs that unit propagation shows to be unavoidable, taken out of a MaxSAT problem beforehand.

A soft literal that conflicts by itself always costs its weight. Of k soft literals that exclude
each other, k - 1 are always false, and what is left to decide is whether one of them is true.
Every model costs the same before and after, counting `unavoidable`.

RC2 can do this too (Ignatiev, Morgado and Marques-Silva), in time quadratic in the soft literals.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.formula import Clause
from qxcnf.sat.start import new_solver


class SoftClause(NamedTuple):
    literals: list[int]
    weight: int


class Reduced(NamedTuple):
    soft: list[SoftClause]
    unavoidable: int


def reduced(hard: Sequence[Clause], weights: dict[int, int]) -> Reduced:
    """An equivalent problem. `weights` gives each soft literal what it costs to be false."""
    solver = new_solver(tuning.FOR_EASY_CALLS)
    solver.add_clauses(hard)
    left: dict[int, int] = {}
    excluded: dict[int, set[int]] = defaultdict(set)
    opposites = {-literal for literal in weights}
    unavoidable = 0
    for literal, weight in weights.items():
        implied = solver.implied([literal])
        if implied is None:
            unavoidable += weight
            continue
        left[literal] = weight
        for opposite in opposites.intersection(implied):
            excluded[literal].add(-opposite)
            excluded[-opposite].add(literal)

    soft = []
    for clique in _cliques(excluded, set(left)):
        while len(clique) > 1:
            least = min(left[literal] for literal in clique)
            unavoidable += (len(clique) - 1) * least
            soft.append(SoftClause(clique, least))
            for literal in clique:
                left[literal] -= least
            clique = [literal for literal in clique if left[literal]]
    soft += [SoftClause([literal], weight) for literal, weight in left.items() if weight]
    return Reduced(soft, unavoidable)


def _cliques(excluded: dict[int, set[int]], free: set[int]) -> Iterator[list[int]]:
    """Disjoint sets of `free` literals that exclude each other. Those with few rivals go first."""

    def rivals(literal: int) -> int:
        return len(excluded[literal])

    for first in sorted(free.intersection(excluded), key=rivals):
        if first not in free:
            continue
        clique = [first]
        for other in sorted(excluded[first] & free, key=rivals):
            if excluded[other].issuperset(clique):
                clique.append(other)
        free.difference_update(clique)
        yield clique
