"""The conformance suite: what the searches need of every back end on offer."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qxcnf.formula.formula import formula_of
from qxcnf.formula.subformula import Subformula
from qxcnf.options import SOLVERS
from qxcnf.solvers.sat import start
from qxcnf.solvers.sat.solver import SelectorSolver
from qxcnf.solvers.sat.start import backend
from qxcnf.tuning import FOR_REFUTING
from tests.naive import Brute
from tests.strategies import formulas, pigeonhole
from tests.support import state_of

pytestmark = pytest.mark.parametrize("name", SOLVERS)


@pytest.fixture(autouse=True, scope="module", params=sorted({start.LOSES_BUDGETS, True}))
def as_here_and_as_on_windows(request):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(start, "LOSES_BUDGETS", request.param)
        yield


def solver_for(formula, name):
    return SelectorSolver(state_of(formula), range(formula.size), backend(name, FOR_REFUTING))


@settings(max_examples=60)
@given(formulas(), st.lists(st.sets(st.integers(0, 13)), max_size=5))
def test_models_and_cores_under_changing_assumptions(name, formula, subsets):
    brute, solver = Brute(formula), solver_for(formula, name)
    for subset in [*subsets, brute.members]:
        present = set(subset) & set(brute.members)
        if solver.solve(present):
            model = solver.model()
            assert sorted(map(abs, model)) == list(range(1, solver.part.variables + 1))
            assert solver.part.falsified(model).isdisjoint({-1, *present})
        else:
            assert set(solver.core().members) <= present and brute.unsatisfiable(
                solver.core().members
            )


def test_no_clauses(name):
    solver = solver_for(formula_of([]), name)
    assert solver.solve() and solver.model() == set()


def test_an_empty_core(name):
    solver = solver_for(formula_of([(1,), (-1,), (2,)], {0: 0, 1: 0}), name)
    assert solver.solve([0]) is False and solver.core().members == []


def test_variables_that_the_solver_never_saw_get_a_value(name):
    state = state_of(formula_of([(1,)]))
    state.part = Subformula([(1,)], [0], 3)
    solver = SelectorSolver(state, (), backend(name, FOR_REFUTING))
    assert solver.solve() and solver.model() == {1, 2, 3}


def test_literals_are_not_cut_to_32_bits(name):
    assert solver_for(formula_of([(2**32 + 1,), (-1,)]), name).solve([0, 1])


def test_a_budget_holds_for_one_call(name):
    formula = formula_of(pigeonhole(6))
    solver = solver_for(formula, name)
    assert not solver.conflicts_at_once([1]) and solver.work("conflicts") == 0
    assert solver.solve(range(formula.size), conflicts=5) is None
    assert solver.solve(range(formula.size)) is False


def test_members_can_be_fixed_between_calls(name):
    solver = solver_for(formula_of([(1,), (-1,), (-1,)]), name)
    solver.prefer_present()
    assert solver.solve([0, 1]) is False
    solver.fix(0, present=True)
    solver.fix(1, present=False)
    assert solver.solve() and 1 in solver.model()
    assert solver.solve([2]) is False and solver.core().members == [2]
