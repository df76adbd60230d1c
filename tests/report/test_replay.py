"""The replayed counts of `stats`, against real runs."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qxcnf.report.replay import textbook_calls
from qxcnf.search.mus.find import find_mus
from tests.naive import SPLITS, literal_qx
from tests.strategies import formulas
from tests.support import EIGHT, HARD, members, run, run_json, search


@given(formulas(), st.sampled_from(list(SPLITS)))
def test_the_preferred_mus_gives_the_calls_of_textbook_mode(formula, split):
    result = search(find_mus, formula, mode="textbook", split=split)
    if result.is_mus:
        replayed = textbook_calls(
            formula.size, members(formula, result), split, bool(formula.background)
        )
        assert replayed == result.stats.oracle_calls


@pytest.mark.parametrize("split", SPLITS)
@pytest.mark.parametrize("background", [[], [-1]])
def test_every_placement_of_a_mus(split, background):
    for size in range(1, 7):
        for bits in range(1, 1 << size):
            mus = [member for member in range(size) if bits >> member & 1]
            _, tested = literal_qx(list(range(size)), set(mus).issubset, background, split)
            assert textbook_calls(size, mus, split, bool(background)) == len(tested)


def test_the_command():
    for split in SPLITS:
        real = run_json("stats", EIGHT, "--split", split, "--mode", "textbook")["oracle_calls"]
        assert (
            run_json("stats", EIGHT, "--split", split, "--mode", "preferred")["textbook_calls"]
            == real
        )
    assert run_json("stats", "--timeout", 0.2, stdin=HARD)["textbook_calls"] is None
    assert "the only one" in run("stats", EIGHT).stdout
    assert "the only one" not in run("stats", EIGHT, "--mode", "preferred").stdout
