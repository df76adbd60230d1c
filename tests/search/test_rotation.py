from hypothesis import given
from hypothesis import strategies as st

from qxcnf import tuning
from qxcnf.formula.formula import formula_of
from qxcnf.search.mus import sweep
from qxcnf.search.rotation import rotate
from qxcnf.solvers.sat.solver import SelectorSolver
from qxcnf.solvers.tally import Count
from tests.naive import Brute
from tests.strategies import formulas, pigeonhole, random_formula
from tests.support import state_of


@given(formulas() | st.integers(0, 999).map(lambda seed: random_formula(seed, clauses=45)))
def test_rotation_and_sweeping_mark_only_necessary_members(formula):
    brute, state = Brute(formula), state_of(formula)
    if not (brute.members and brute.unsatisfiable(brute.members)):
        return
    necessary = brute.necessary(brute.members)
    sweep.sweep_window(state, [*brute.members], 5000)
    assert set(brute.members) - set(state.working.undecided()) == necessary
    for member in necessary:
        solver = SelectorSolver(state, [member], tuning.FOR_EASY_CALLS)
        solver.fix(member, present=False)
        assert solver.solve()
        assert member in (marked := rotate(state_of(formula), member, solver.model()))
        assert set(marked) <= necessary


def test_rotation_walks_a_chain_from_one_model():
    formula = formula_of([(1,), *((-v, v + 1) for v in range(1, 3000)), (-3000,)])
    assert len(rotate(state_of(formula), 0, {*range(-3000, 0)})) == 3001


def test_idle_steps_save_solver_calls(monkeypatch):
    def calls():
        state = state_of(formula_of(pigeonhole(6)))
        state.working.confirm()
        sweep.sweep_window(state, state.working.members(), 5000)
        assert not state.working.undecided()
        return state.tally.counts[Count.SOLVER_CALLS]

    patient = calls()
    monkeypatch.setattr("qxcnf.search.rotation.IDLE_ALLOWANCE", 0)
    assert patient < calls()


def test_members_found_behind_known_ones_earn_more_idle_steps():
    state = state_of(formula_of([(1,), *((-v, v + 1) for v in range(1, 60)), (-60,)]))
    for member in range(1, 61, 2):
        state.working.mark_necessary(member)
    rotate(state, 0, {*range(-60, 0)})
    assert not state.working.undecided()
