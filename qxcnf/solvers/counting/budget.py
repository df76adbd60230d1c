"""The work that reading bounds from clauses may take, in propagations."""

from collections.abc import Sequence

from qxcnf import tuning
from qxcnf.formula.constraints import Clause
from qxcnf.solvers.sat.small import SmallSolver
from qxcnf.tuning import Backend


class Budget:
    """What a budget spends, the one that it is a part of spends too."""

    def __init__(self, work: int, whole: "Budget | None" = None) -> None:
        self.left = work
        self._whole = whole

    @property
    def is_spent(self) -> bool:
        return self.left <= 0 or bool(self._whole and self._whole.is_spent)

    def spend(self, work: int) -> None:
        self.left -= work
        if self._whole:
            self._whole.spend(work)

    def load(self, clauses: Sequence[Clause], backend: Backend) -> SmallSolver:
        self.spend(tuning.CLAUSE_COST * len(clauses))
        return SmallSolver(clauses, backend)

    def ask(
        self, solver: SmallSolver, literals: Sequence[int], conflicts: int = tuning.GUESS_CONFLICTS
    ) -> bool | None:
        """Whether a model has these literals; None if that takes too long."""
        if self.is_spent:
            return None
        before = solver.work("propagations")
        verdict = solver.solve(literals, conflicts)
        self.spend(tuning.SOLVE_COST + solver.work("propagations") - before)
        return verdict
