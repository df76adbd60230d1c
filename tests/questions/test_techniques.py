"""Each technique's switch does something, and leaves the answer a MUS."""

import random

import pytest

from benchmarks.families import colouring, miter
from qxcnf import tuning, verify_answer
from qxcnf.formula.formula import formula_of
from qxcnf.options import TECHNIQUES
from qxcnf.search.mus.find import find_mus
from tests.strategies import random_formula
from tests.support import EIGHT, run_json, search


def dense_formula():
    """Few variables in very many clauses."""
    rng = random.Random(1)
    scopes = [rng.sample(range(1, 11), 6) for _ in range(700)]
    return formula_of([[rng.choice((each, -each)) for each in scope] for scope in scopes])


FORMULAS = [random_formula(0, 80, 420), colouring(30, 10, 4, grouped=True), miter(24)]
FORMULAS += [dense_formula()]


# Two are only for CP-SAT, and tests/linear/test_cp_sat.py switches those.
@pytest.mark.parametrize(
    "name", [name for name in TECHNIQUES if name not in ("kinds", "putting-off")]
)
def test_a_switch_changes_the_counts(name, monkeypatch):
    monkeypatch.setattr("qxcnf.search.mus.hitting.BATCH", 10)
    if name == "hitting-sets":
        monkeypatch.setattr("qxcnf.search.mus.find.HARD_REFUTATION", 0)
    if name == "counting":
        monkeypatch.setattr(tuning, "COUNTING_CONFLICTS", 1)
        monkeypatch.setattr("qxcnf.solvers.counting.turns.COUNTING_PROOF_CONFLICTS", 1)
    if name == "dense-flips":
        monkeypatch.setattr("qxcnf.search.rotation.LONGEST_SCAN", 0)
        monkeypatch.setattr("qxcnf.search.rotation.SCAN_PER_STEP", 1)
        monkeypatch.setattr("qxcnf.search.rotation.CLAUSES_PER_IDLE_STEP", 20)
        monkeypatch.setattr(tuning, "IDLE_STEPS", 0)
    for formula in FORMULAS:
        without = search(find_mus, formula, without=(name,))
        assert verify_answer(formula, without)
        if without.stats != search(find_mus, formula).stats:
            return
    pytest.fail("the switch changes nothing")


def test_the_option():
    assert (
        run_json("stats", EIGHT, "--without", "trimming")["solver_calls"]
        != run_json("stats", EIGHT)["solver_calls"]
    )
