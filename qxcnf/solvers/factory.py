"""The one function that makes a solver."""

from collections.abc import Iterable

from qxcnf.solvers.counting.solver import CountingSolver
from qxcnf.solvers.impatient import ImpatientSolver
from qxcnf.solvers.interface import Solver
from qxcnf.solvers.sat.solver import SelectorSolver
from qxcnf.solvers.setting import Setting
from qxcnf.tuning import Backend


def make_solver(setting: Setting, soft: Iterable[int], backend: Backend) -> Solver:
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
