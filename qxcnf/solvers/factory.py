"""The one function that makes a solver."""

from collections.abc import Iterable

from qxcnf.solvers.counting.solver import CountingSolver
from qxcnf.solvers.interface import Solver, Wrapper
from qxcnf.solvers.sat.solver import SelectorSolver
from qxcnf.solvers.setting import Setup
from qxcnf.tuning import Backend


def make_solver(setting: Setup, soft: Iterable[int], backend: Backend) -> Solver:
    """A solver for the setting's subformula, in which the `soft` members can be left out."""
    if not setting.part.has_clauses:
        from qxcnf.solvers.cpsat.solver import CpSatSolver

        return CpSatSolver(setting, soft)
    sat = SelectorSolver(setting, soft, backend)
    solver: Solver = sat
    if setting.options.allows_counting:
        solver = CountingSolver(sat, setting.counting)
    if setting.patience is not None:
        solver = ImpatientSolver(solver, setting.patience)
    return solver


class GaveUp(Exception):
    """A call has needed more conflicts than the search has patience for."""


class ImpatientSolver(Wrapper):
    def __init__(self, inner: Solver, patience: int) -> None:
        super().__init__(inner)
        self._patience = patience

    def solve(
        self,
        present: Iterable[int] = (),
        conflicts: int | None = None,
        literals: Iterable[int] = (),
    ) -> bool | None:
        if conflicts is not None and conflicts <= self._patience:
            return self.inner.solve(present, conflicts, literals)
        verdict = self.inner.solve(present, self._patience, literals)
        if verdict is None:
            raise GaveUp
        return verdict
