"""Proving a bound from the inputs up, for encodings that add partial sums in a tree or a chain.

For a set of the literals and each weight that its true ones can have, keep *consequences*: literals
that the clauses imply whenever the set has that weight. When two sets are joined, a weight's
consequences are those that unit propagation finds for every way of sharing it between the two. A
way that ends in a conflict cannot happen. The bound is proved if no weight past the limit is left.

This is sound for any way of joining the sets. It succeeds if that is the encoder's own, which shows
in the order of the clauses.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.answers.shortage import Bound
from qxcnf.formula.constraints import Clause
from qxcnf.solvers.counting.budget import Budget
from qxcnf.solvers.sat.small import SmallSolver
from qxcnf.support.union_find import UnionFind

# Propagations for a proof by partial sums. Higher proves larger weights and limits.
PARTIAL_SUM_WORK = 10_000_000

_Consequences = dict[int, frozenset[int]]  # by weight; all past the limit count as the limit + 1


class _Sum(NamedTuple):
    consequences: _Consequences
    variables: set[int]  # that the clauses have tied to its literals so far


def is_proved_by_partial_sums(clauses: Sequence[Clause], bound: Bound, budget: Budget) -> bool:
    solver = budget.load(clauses, tuning.FOR_EASY_CALLS)
    return any(
        _Proof(solver, order, bound, budget.part(PARTIAL_SUM_WORK)).succeeds()
        for order in (clauses, clauses[::-1])
    )


class _Proof:
    def __init__(
        self, solver: SmallSolver, clauses: Sequence[Clause], bound: Bound, budget: Budget
    ) -> None:
        self._solver = solver
        self._clauses = clauses
        self._budget = budget
        self._overflow = bound.limit + 1
        self._last_use = {abs(x): at for at, clause in enumerate(clauses) for x in clause}
        self._joined = UnionFind[int]()
        self._sums: dict[int, _Sum] = {}  # by the root of their variables
        for literal, weight in bound.terms():
            cases = {0: -literal, min(weight, self._overflow): literal}
            implied = {total: solver.implied([case]) for total, case in cases.items()}
            possible = {total: known for total, known in implied.items() if known is not None}
            self._sums[abs(literal)] = _Sum(possible or {0: frozenset()}, {abs(literal)})

    def succeeds(self) -> bool:
        for at, variables in self._links():
            roots = list(dict.fromkeys(map(self._joined.root, variables)))
            first, *others = (self._sums.pop(root, _Sum({}, {root})) for root in roots)
            for other in others:
                first = self._join(first, other, at)
            if self._budget.is_spent:
                return False
            self._sums[self._joined.join(roots)] = first
        (whole,) = self._sums.values()
        return self._overflow not in whole.consequences

    def _links(self) -> Iterator[tuple[int, list[int]]]:
        """The variables of each clause that ties sets together, and at last of all the rest."""
        for at, clause in enumerate(self._clauses):
            if len({self._joined.root(abs(literal)) for literal in clause}) > 1:
                yield at, list(map(abs, clause))
        yield 0, list(self._sums)

    def _join(self, one: _Sum, other: _Sum, at: int) -> _Sum:
        if not (one.consequences and other.consequences):  # one of them is only helpers
            smaller, larger = sorted([one.variables, other.variables], key=len)
            larger.update(smaller)
            return _Sum(one.consequences or other.consequences, larger)
        left, right = (self._still_used(each, at) for each in (one, other))
        joined: _Consequences = {}
        for weight, known in left.items():
            refuted = None
            for more, also_known in sorted(right.items()):
                if self._budget.is_spent or (refuted is not None and refuted <= also_known):
                    continue
                implied = self._solver.implied(known | also_known)
                self._budget.spend(tuning.SOLVE_COST + len(implied or ()))
                total = min(weight + more, self._overflow)
                if implied is None:
                    refuted = also_known
                else:
                    joined[total] = joined.get(total, implied) & implied
        return _Sum(joined or {0: frozenset()}, one.variables | other.variables)

    def _still_used(self, part: _Sum, at: int) -> _Consequences:
        """Only the consequences on its own variables in later clauses, which keeps them short."""
        used = {x for v in part.variables if self._last_use.get(v, -1) >= at for x in (v, -v)}
        return {weight: known & used for weight, known in part.consequences.items()}
