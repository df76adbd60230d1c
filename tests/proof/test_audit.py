import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qxcnf import SearchError, tuning
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.formula import formula_of
from qxcnf.formula.subformula import Subformula
from qxcnf.proof.audit import Audit
from tests.strategies import formulas


@settings(max_examples=200)
@given(formulas(), st.integers(0, 999), st.integers(1, 9))
def test_assignments_are_judged_as_if_one_by_one(formula, seed, width):
    part, rng = Subformula.of(formula), random.Random(seed)
    variables = range(1, part.variables + 1)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tuning, "SIMULATION_LANES", seed % 4)
        together, in_turn = Audit(part), Audit(part)
    false = [0] * (2 * part.variables + 1)
    expected = set()
    for lane in range(width):
        if lane % 3 == 0 or not variables:
            true = {v * rng.choice((1, -1)) for v in variables}
            in_turn.start(true)
        else:
            old = rng.choice(sorted(true))
            true = true ^ {old, -old}
            in_turn.flip(-old)
        for literal in true:
            false[-literal] |= 1 << lane
        if len(owners := part.falsified(true)) == 1:
            expected |= owners - {BACKGROUND}
    together.simulated(false, width)
    assert in_turn.witnessed() == expected
    # An audit starts out with the assignment in which every variable is true.
    at_first = part.falsified(set(variables))
    assert expected <= together.witnessed() <= expected | at_first


@pytest.mark.parametrize("false", [[0, 0, 0], [0, 1, 1]])
def test_a_lane_must_give_each_variable_one_value(false):
    with pytest.raises(SearchError):
        Audit(Subformula.of(formula_of([(1,), (-1,)]))).simulated(false, 1)
