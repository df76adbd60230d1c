from hypothesis import given
from hypothesis import strategies as st

from qxcnf.formula import formula_of
from qxcnf.sat.solver import SelectorSolver
from qxcnf.shrink import sweep, tuning
from qxcnf.shrink.rotation import rotate
from tests.naive import Brute
from tests.strategies import formulas, random_formula
from tests.support import state_of


@given(formulas() | st.integers(0, 999).map(lambda seed: random_formula(seed, clauses=45)))
def test_rotation_and_sweeping_mark_only_necessary_members(formula):
    brute, state = Brute(formula), state_of(formula)
    if not brute.unsatisfiable(brute.members):
        return
    necessary = {m for m in brute.members if not brute.unsatisfiable(set(brute.members) - {m})}
    sweep.sweep(state, 5000)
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
