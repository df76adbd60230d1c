"""The replayed counts of `stats`, against real runs."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qxcnf.report.stats import textbook_calls
from qxcnf.search.mus.find import find_mus
from tests.naive import SPLITS, literal_qx
from tests.strategies import formulas, random_formula
from tests.support import (
    EIGHT,
    HARD,
    HARD_TO_FINISH,
    cnf,
    flowed,
    members,
    patched,
    run,
    run_json,
    search,
)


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


@pytest.mark.parametrize("seed", range(6))
def test_the_default_mode_gives_the_count_of_a_textbook_run(seed):
    text = cnf(random_formula(seed, variables=8, clauses=90).clauses)
    real = run_json("stats", "--mode=textbook", stdin=text)
    fast = run_json("stats", stdin=text)
    assert fast["textbook_calls"] == real["oracle_calls"]
    assert fast["textbook_mus_size"] == real["mus_size"]
    assert f"split half {real['oracle_calls']} " in flowed(run("stats", stdin=text).stdout)


def test_there_is_no_count_without_the_preferred_mus():
    command = patched("import qxcnf.questions.stats as stats; stats.PREFERRED_SECONDS = 0.1")
    done = run("stats", stdin=HARD_TO_FINISH, command=command)
    assert done.returncode == 0 and "split half" not in done.stdout
    assert "--mode preferred waits for it" in flowed(done.stdout)
