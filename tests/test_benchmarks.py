import pytest

from benchmarks.families import miter
from benchmarks.switches import SWITCHES, switch_off
from qxcnf.search.mus import find_mus
from qxcnf.search.verification import verify_mus
from qxcnf.state.board import Board
from qxcnf.state.options import Options
from tests.support import members, search


@pytest.mark.parametrize("name", SWITCHES)
def test_a_switch_leaves_the_answer_a_mus(name):
    formula = miter(8)
    with pytest.MonkeyPatch.context() as patch:
        switch_off(name, patch.setattr)
        found = members(formula, search(find_mus, formula))
    assert verify_mus(formula, found, Options(), Board.private(formula.size)).status == "confirmed"
