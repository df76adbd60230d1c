"""CPMpy's expressions, against CP-SAT."""

import random

import pytest

import qxcnf

pytestmark = pytest.mark.large_import


@pytest.fixture(scope="module")
def cp():
    return pytest.importorskip("cpmpy")


def random_rule(cp, rng, numbers, flags):
    x, y, z = rng.sample(numbers, 3)
    a, b = rng.sample(flags, 2)
    k = rng.randint(-4, 7)
    rules = [
        lambda: x <= k,
        lambda: x >= k,
        lambda: x == k,
        lambda: x != y,
        lambda: 2 * x - 3 * y + z >= k,
        lambda: x + y + a == k,
        lambda: cp.AllDifferent(x, y, z),
        lambda: cp.max([x, y]) < z,
        lambda: abs(x - y) > k,
        lambda: x * y == k,
        lambda: cp.cpm_array([3, 1, 2])[x] == y,
        lambda: x % 2 == 1,
        lambda: cp.Count([x, y, z], 1) >= 2,
        lambda: cp.Table([x, y], [[0, 1], [2, 2], [-1, 3]]),
        lambda: a ^ b,
        lambda: 5 * a + 3 * ~b <= k,
    ]
    rule = rng.choice(rules)()
    return rng.choice([rule, rule, ~rule, a.implies(rule), rule | rng.choice(rules)()])


def test_the_verdict_and_the_mus_are_those_of_cp_sat(cp):
    def holds(rules):
        return cp.Model(list(rules)).solve("ortools", num_workers=1)

    conflicts = 0
    for seed in range(60):
        rng = random.Random(seed)
        numbers = [cp.intvar(rng.randint(-2, 1), rng.randint(1, 4), name=name) for name in "xyz"]
        flags = [cp.boolvar(name=name) for name in "abc"]
        rules = {
            f"rule {n}": random_rule(cp, rng, numbers, flags) for n in range(rng.randint(2, 7))
        }
        result = qxcnf.find_mus(rules)
        assert (result.status == "satisfiable") == holds(rules.values()), seed
        if result.is_mus:
            conflicts += 1
            assert not holds(map(rules.get, result.groups)), seed
            for spare in result.groups:
                assert holds(rules[label] for label in result.groups if label != spare), seed
    assert 15 < conflicts < 45


def test_the_text_is_in_the_users_terms(cp):
    start, end = cp.intvar(0, 12, name="start"), cp.intvar(0, 12, name="end")
    rules = {"opens": start >= 6, "closes": end <= 8, "lasts": end - start >= 3}
    explanation = qxcnf.explain(rules)
    text = " ".join(str(explanation).split())
    assert '"opens" says that start >= 6' in text and "start=" in text
    assert "BV" not in text + explanation._repr_html_()
    del rules["closes"]
    assert qxcnf.find_forced(rules, assume=end == 9).on == ("start=6", "end=9")


def test_models_arrays_and_refusals(cp):
    x = cp.intvar(0, 2, shape=4, name="x")
    assert qxcnf.find_mus(cp.Model(cp.AllDifferent(x), x[0] > 0)).groups == (
        str(cp.AllDifferent(x)),
    )
    assert qxcnf.find_mus({"low": x <= 1, "sum": [cp.sum(x) >= 5, True]}).size == 2
    for rules, mention in [
        ({"a": x[0] + 1}, "not a constraint"),
        ({"a": cp.intvar(0, 10**6) > 2}, "limit"),
        ({"a": x[0] > 1, "b": cp.intvar(0, 9, name="x[0]") > 1}, "are named"),
    ]:
        with pytest.raises(qxcnf.UsageError, match=mention):
            qxcnf.find_mus(rules)
