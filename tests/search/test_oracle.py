import pytest

from qxcnf import read_formula
from qxcnf.formula.formula import formula_of
from qxcnf.search.mus.find import find_mus
from qxcnf.search.oracle import conflict_oracle
from tests.support import EIGHT, search, state_of


def test_preferred_answers_by_cores_and_by_necessary_members():
    stats = search(find_mus, read_formula(EIGHT), mode="preferred").stats
    assert stats.by_core and stats.by_necessary and stats.solver_calls < stats.oracle_calls


@pytest.mark.parametrize(("mode", "left"), [("fast", [1, 2]), ("preferred", [0, 1, 2])])
def test_only_fast_drops_what_lies_outside_a_core(mode, left):
    state = state_of(formula_of([(2,), (1,), (-1,)]), mode=mode)
    assert conflict_oracle(state).opening_test() and state.working.members() == left


def test_fast_puts_the_necessary_members_first_so_that_the_rest_goes_in_one_test():
    state = state_of(formula_of([(2,), (1,), (3,), (-1,)]))
    state.working.confirm()
    state.working.mark_necessary(1)
    state.working.mark_necessary(3)
    oracle = conflict_oracle(state)
    assert [call[:2] for call in oracle.minimise(False) if call.answer] == [(2, 4)]
