import pytest

from qxcnf import tuning
from qxcnf.search.ladder import Ladder
from tests.strategies import random_formula
from tests.support import state_of


@pytest.mark.parametrize(
    ("clauses", "strong"), [(300, tuning.FOR_SMALL_REFUTING), (3000, tuning.FOR_REFUTING)]
)
def test_after_the_easy_solver_two_strong_ones_take_turns(clauses, strong):
    rungs = []

    def call(solver, _conflicts):
        rungs.append(solver)
        return False if len(rungs) == 4 else None

    assert (
        Ladder(state_of(random_formula(0, 50, clauses)), lambda backend: backend).ask(call) is False
    )
    assert rungs == [tuning.FOR_EASY_CALLS, strong, tuning.FOR_RETRYING, strong]
