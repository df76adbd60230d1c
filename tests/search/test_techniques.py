"""Each technique's switch does something, and leaves the answer a MUS."""

from itertools import combinations, product

import pytest

from benchmarks.families import colouring, miter
from qxcnf import tuning, verify_answer
from qxcnf.formula import formula_of
from qxcnf.search.mus import find_mus
from qxcnf.state.techniques import TECHNIQUES
from tests.strategies import random_formula
from tests.support import EIGHT, run_json, search


def dense_pigeons():
    """Few variables in very many clauses: a pigeon's hole is a binary number."""
    bits = [(1 + 3 * pigeon, 2 + 3 * pigeon, 3 + 3 * pigeon) for pigeon in range(7)]
    holes = list(product((1, -1), repeat=3))

    def not_in(pigeon, hole):
        return tuple(-sign * bit for sign, bit in zip(hole, pigeon, strict=True))

    closed = [not_in(pigeon, hole) for pigeon in bits for hole in holes[:2]]
    return closed + [
        not_in(a, h) + not_in(b, h) for a, b in combinations(bits, 2) for h in holes[2:]
    ]


FORMULAS = [random_formula(0, 80, 420), colouring(30, 10, 4, grouped=True), miter(24)]
FORMULAS += [formula_of(dense_pigeons())]


@pytest.mark.parametrize("name", TECHNIQUES)
def test_a_switch_changes_the_counts(name, monkeypatch):
    monkeypatch.setattr(tuning, "BATCH", 10)
    if name == "hitting-sets":
        monkeypatch.setattr(tuning, "EASY_REFUTATION", 0)
    if name == "dense-flips":
        monkeypatch.setattr(tuning, "LONGEST_SCAN", 0)
        monkeypatch.setattr(tuning, "CLAUSES_PER_IDLE_STEP", 20)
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
