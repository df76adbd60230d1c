"""A solver for a few clauses of a large formula, asked in the formula's own variable numbers."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from qxcnf.formula.constraints import Clause
from qxcnf.formula.subformula import used_variables
from qxcnf.solvers.sat.native import distinct
from qxcnf.solvers.sat.start import new_solver
from qxcnf.tuning import Backend


class SmallSolver:
    def __init__(self, clauses: Sequence[Clause], backend: Backend) -> None:
        self.variables = used_variables(clauses)
        self._inner = {variable: number for number, variable in enumerate(self.variables, 1)}
        self._inner.update({-variable: -number for variable, number in self._inner.items()})
        self._solver = new_solver(backend)
        self._solver.add_clauses([self._inner[literal] for literal in clause] for clause in clauses)

    def work(self, kind: str) -> int:
        return self._solver.work(kind)

    def solve(self, literals: Iterable[int] = (), conflicts: int | None = None) -> bool | None:
        """Whether a model has these literals, which must not clash. None if over budget."""
        known = distinct(self._inner[literal] for literal in literals if literal in self._inner)
        return self._solver.solve(known, conflicts)

    def core(self) -> list[int]:
        """The literals that the last refutation used."""
        return sorted((self._outer[inner] for inner in self._solver.core()), key=abs)

    def implied(self, literals: Iterable[int]) -> frozenset[int] | None:
        """These literals and what unit propagation adds, or None for a conflict."""
        given = frozenset(literals)
        found = self._solver.implied([self._inner[x] for x in given if x in self._inner])
        return None if found is None else given.union(map(self._outer.__getitem__, found))

    @cached_property
    def _outer(self) -> dict[int, int]:
        return {inner: literal for literal, inner in self._inner.items()}

    def is_refuted_by_propagation(self) -> bool:
        return self._solver.conflicts_at_once([])

    def model(self) -> set[int]:
        values = zip(self.variables, self._solver.model(), strict=False)
        return {variable if value > 0 else -variable for variable, value in values}
