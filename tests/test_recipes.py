"""The manual's recipe gives Z3's own verdict, or raises an error."""

import random

import pytest
from pysat.formula import IDPool

import qxcnf
from tests.test_docs import run_examples

pytestmark = [pytest.mark.large_import, pytest.mark.usefixtures("in_process")]


@pytest.fixture(scope="module")
def recipes():
    pytest.importorskip("cpmpy")
    pytest.importorskip("z3")
    return run_examples("docs/debugging.md")


def status(recipes, rules):
    recipes["pool"] = IDPool()
    clauses = {label: recipes["from_z3"](label, rule) for label, rule in enumerate(rules, 1)}
    return qxcnf.find_mus(clauses).status


def random_rule(z3, rng):
    flags = [*z3.BoolVector("v", 4), z3.Bool("odd!1")]
    a, b = z3.BitVecs("a b", 3)
    bit = z3.BitVec("bit", 1)
    terms = [(flag, rng.choice([-3, 1, 2, 5, 9])) for flag in flags]
    k = rng.randint(0, 7)
    rule = rng.choice(
        [
            z3.PbLe(terms, k),
            z3.PbGe(terms, 2 * k),
            z3.PbEq(terms, k),
            z3.AtMost(*flags, k % 3),
            z3.Xor(flags[4], bit == 1),
            z3.ULE(a + b, k),
            a * b == k,
            z3.UDiv(a, b) == k,
            z3.If(flags[0], a, b) > k,
            a == k,
            z3.BoolVal(k > 0),
        ]
    )
    return rng.choice([rule, rule, z3.Not(rule), z3.Implies(rng.choice(flags), rule)])


def test_z3_gives_the_same_verdict(recipes):
    z3 = recipes["z3"]
    verdicts = []
    for seed in range(60):
        rng = random.Random(seed)
        rules = [random_rule(z3, rng) for _ in range(rng.randint(2, 6))]
        verdicts.append(z3.Solver().check(*rules) == z3.sat)
        assert (status(recipes, rules) == "satisfiable") == verdicts[-1], seed
    assert 15 < sum(verdicts) < 45


def test_other_theories_are_refused(recipes):
    z3 = recipes["z3"]
    y, real, flag = z3.Int("y"), z3.Real("r"), z3.Bool("flag")
    function = z3.Function("f", z3.BoolSort(), z3.BoolSort())
    for rule in (y <= 2, z3.Or(flag, real > 1), function(flag), z3.If(flag, y, 0) == 3):
        with pytest.raises(ValueError, match="not Boolean"):
            status(recipes, [rule])
