"""What PySAT must never be given."""

import pytest

from qxcnf.formula.formula import formula_of
from qxcnf.search.mus.find import find_mus
from qxcnf.search.redundant.find import find_redundant
from qxcnf.solvers.sat.native import Native
from qxcnf.solvers.sat.small import SmallSolver
from qxcnf.solvers.sat.start import new_solver
from qxcnf.tuning import Backend
from tests.strategies import pigeonhole
from tests.support import search


@pytest.mark.parametrize("kind", ["minisat22", "cadical195"])
def test_a_budget_of_zero_is_no_licence(kind):
    solver = new_solver(Backend(kind, {}))
    solver.add_clauses(pigeonhole(7))
    assert solver.solve([], 0) is None


def test_no_assumption_is_repeated(monkeypatch):
    plain = Native.solve

    def checked(self, assumptions, conflicts=None):
        assert len(set(assumptions)) == len(assumptions)
        return plain(self, assumptions, conflicts)

    monkeypatch.setattr(Native, "solve", checked)
    formula = formula_of([clause * 3 for clause in pigeonhole(4)])
    for find in (find_redundant, find_mus):
        assert search(find, formula, without=("rotation", "sweeping")).status == "minimal"
    assert SmallSolver([(1, 2)], Backend("glucose4", {})).solve([1, 1, 1])
