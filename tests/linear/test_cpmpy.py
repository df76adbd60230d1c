"""CPMpy's expressions, against CP-SAT."""

import random
from operator import ge, gt, le, lt

import pytest

import qxcnf
from tests.support import flowed

pytestmark = [pytest.mark.large_import, pytest.mark.usefixtures("in_process")]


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
        result = qxcnf.find_mus(rules, solver="cadical195")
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
    explanation = qxcnf.explain(rules, solver="cadical195")
    text = " ".join(str(explanation).split())
    assert '"opens" says that start >= 6' in text and "start is at least 6" in text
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
        ({"a": x[0] > 1, "b": cp.intvar(0, 9, name="x[0]") > 1}, "are named"),
    ]:
        with pytest.raises(qxcnf.UsageError, match=mention):
            qxcnf.find_mus(rules)


def test_nothing_is_rounded_or_dropped(cp):
    x, p = cp.boolvar(shape=3, name="x"), cp.boolvar(name="p")
    n = cp.intvar(0, 5, shape=2, name="n")

    def blamed(rules):
        return qxcnf.find_mus(rules).groups

    assert blamed({"half": cp.sum(x) >= 3 / 2, "one": cp.sum(x) <= 1}) == ("half", "one")
    assert blamed({"half": cp.sum(x) < 3 / 2, "one": cp.sum(x) >= 1}) == ()
    assert blamed({"half": p.implies(n[0] > 4.5), "p": p, "low": n[0] <= 4.0}) == (
        "half",
        "p",
        "low",
    )
    assert blamed({"p": p, "none": cp.any([])}) == ("none",)
    assert blamed({"empty": sum([]) <= 3, "p": p, "not p": ~p}) == ("p", "not p")
    assert blamed([p, False]) == ("False",)
    assert len(blamed(qxcnf.build_formula([n[0] > 3, n[0] < 2], weights=[5, 1]))) == 2
    direct = cp.DirectConstraint("AddAllDifferent", (n,))
    for rule in (n[0] == 1.5, n[0] + 0.5 <= 2, n[0] <= float("nan"), direct):
        with pytest.raises(qxcnf.UsageError, match="constraint 'odd'"):
            blamed({"odd": rule})


def test_a_solution_has_every_variable_under_its_own_name(cp):
    unnamed, n = cp.boolvar(shape=3), cp.intvar(0, 5, name="n")
    rules = {"two": cp.sum(unnamed) >= 2, "n": n == 2, "flag": cp.boolvar(name="n=1")}
    solution = qxcnf.find_mus(rules, solution=True).solution
    assert (solution.pop("n"), solution.pop("n=1")) == (2, True)
    assert solution.keys() == {each.name for each in unnamed}


def test_an_old_cpmpy_is_named(cp, monkeypatch):
    monkeypatch.setattr(cp, "__version__", "0.10.1")
    with pytest.raises(qxcnf.UsageError, match=r"CPMpy 1\.1 or later, not 0\.10\.1"):
        qxcnf.find_mus([cp.boolvar()])


def staffing(cp, seed):
    """Rules by label, each as a left side, a comparison and the number on its right."""
    rng = random.Random(seed)
    if seed % 3:
        works = cp.boolvar(shape=(3, 4), name="works")
    else:
        works = cp.intvar(rng.randint(-1, 0), rng.randint(1, 2), shape=(3, 4), name="works")
    lengths = [rng.choice([2, 3, 4, 6]) for _ in range(4)]
    extra, sign = rng.choice([0, 5, -2]), rng.choice([1, 1, -1])
    at_most, at_least = rng.choice([(le, ge), (le, ge), (lt, gt)])
    room = 2 * sum(lengths) // 3 - rng.randint(1, 3) + (at_most is lt)
    rules = {}
    for day in range(4):
        if seed % 3 == 1:
            rules[f"cover {day}"] = (cp.sum(~works[:, day]), at_most, 1 + (at_most is lt))
        else:
            rules[f"cover {day}"] = (cp.sum(works[:, day]), at_least, 2 - (at_least is gt))
    for nurse in range(3):
        hours = sign * (cp.sum(lengths * works[nurse]) + extra)
        rules[f"hours {nurse}"] = (hours, at_most if sign > 0 else at_least, sign * (room + extra))
    return rules


def test_each_amount_holds_in_the_authors_own_model(cp):
    def holds(rules, kind="-", shift=0):
        moved = (
            compare(left, number + shift * label.startswith(kind))
            for label, (left, compare, number) in rules.items()
        )
        return cp.Model(list(moved)).solve("ortools", num_workers=1)

    checked = 0
    for seed in range(24):
        rules = staffing(cp, seed)
        explanation = qxcnf.explain({k: compare(x, n) for k, (x, compare, n) in rules.items()})
        assert explanation.result.is_mus != holds(rules)
        for amount in explanation.amounts:
            kind = amount.kind.split()[0]
            _, compare, number = rules[f"{kind} 0"]
            assert (amount.bound == "at_most") == (compare in (le, lt))
            step = 1 if amount.bound == "at_most" else -1
            if amount.status == "smallest":
                assert holds(rules, kind, step * amount.change), seed
                assert not holds(rules, kind, step * (amount.change - 1)), seed
                quoted = (number, number + step * amount.change)
                assert (amount.before, amount.after) == (
                    quoted if compare in (le, ge) else (None,) * 2
                )
                checked += 1
    assert checked >= 20


def test_a_sat_solver_gives_sums_and_amounts_in_the_authors_numbers(cp):
    hours = cp.intvar(-1, 4, shape=(3, 4), name="hours")
    rules = {f"cover {d}": cp.sum(hours[:, d]) >= 7 for d in range(4)}
    rules |= {f"load {n}": cp.sum(hours[n]) <= 9 for n in range(3)}
    explanation = qxcnf.explain(rules, solver="cadical195")
    assert explanation.result.size == 7
    assert [(each.before, each.after) for each in explanation.amounts] == [(7, 6), (9, 10)]
    assert "is at least 28. But" in flowed(explanation) and "at most 27" in flowed(explanation)
