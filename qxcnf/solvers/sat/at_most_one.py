"""Costs that unit propagation shows to be unavoidable, taken out of a MaxSAT problem beforehand.

A soft literal that conflicts by itself always costs its weight. Of k soft literals that exclude
each other, k - 1 are always false, and what is left to decide is whether one of them is true.
Every model costs the same before and after, counting `unavoidable`.

RC2 can do this too (Ignatiev, Morgado and Marques-Silva), in memory quadratic in the soft literals.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.formula.constraints import Clause
from qxcnf.solvers.sat.start import new_solver


class SoftClause(NamedTuple):
    literals: list[int]
    weight: int


class Clique(NamedTuple):
    literals: list[int]
    is_possible: bool  # else it is one literal, which conflicts by itself


class Reduced(NamedTuple):
    soft: list[SoftClause]
    unavoidable: int


def reduced(hard: Sequence[Clause], weights: dict[int, int]) -> Reduced:
    """An equivalent problem. `weights` gives each soft literal what it costs to be false."""
    left = dict(weights)
    unavoidable = 0
    soft = []
    for clique, is_possible in _Exclusions(hard, weights).cliques():
        if not is_possible:
            unavoidable += left.pop(clique[0])
            continue
        while len(clique) > 1:
            least = min(left[literal] for literal in clique)
            unavoidable += (len(clique) - 1) * least
            soft.append(SoftClause(clique, least))
            for literal in clique:
                left[literal] -= least
            clique = [literal for literal in clique if left[literal]]
    soft += [SoftClause([literal], weight) for literal, weight in left.items() if weight]
    return Reduced(soft, unavoidable)


class _Exclusions:
    """Finds what a soft literal excludes when it is asked: all pairs would not fit in memory."""

    def __init__(self, hard: Sequence[Clause], literals: Collection[int]) -> None:
        self._solver = new_solver(tuning.FOR_EASY_CALLS)
        self._solver.add_clauses(hard)
        self._literals = literals
        self._opposites = {-literal for literal in literals}  # of those in no clique yet
        self._budget = tuning.FUTILE_PASSES * (len(hard) + len(literals))
        self._work = 0

    def cliques(self) -> Iterator[Clique]:
        """Disjoint sets of literals that exclude each other. Those with few rivals go first."""
        rivals = self._rival_counts()
        self._work = 0
        for first in sorted(rivals, key=rivals.__getitem__):
            if self._work > self._budget:
                return
            if -first not in self._opposites:
                continue
            clique = [first]
            candidates = self._negated_by(first, self._opposites)
            if candidates is None:
                self._opposites.remove(-first)
                self._work = 0
                yield Clique(clique, is_possible=False)
                continue
            for opposite in sorted(candidates, key=lambda literal: rivals.get(-literal, 0)):
                if opposite in candidates:
                    clique.append(-opposite)
                    candidates = self._negated_by(-opposite, candidates) or set()
                if not candidates:
                    break
            if len(clique) > 1:
                self._opposites.difference_update(-literal for literal in clique)
                self._work = 0
                yield Clique(clique, is_possible=True)

    def _rival_counts(self) -> dict[int, float]:
        """How many each literal excludes, if any. Past the budget the count is infinite."""
        counts: dict[int, float] = {}
        for literal in self._literals:
            if self._work > self._budget:
                counts[literal] = math.inf
            elif (negated := self._negated_by(literal, self._opposites)) is None:
                counts[literal] = 0
            elif negated:
                counts[literal] = len(negated)
        return counts

    def _negated_by(self, literal: int, opposites: set[int]) -> set[int] | None:
        """Those of the opposites that the literal propagates; None if it conflicts."""
        implied = self._solver.implied([literal])
        if implied is None:
            return None
        self._work += len(implied)
        return opposites.intersection(implied)
