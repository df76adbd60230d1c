"""Models with integers under CP-SAT, against CPMpy's evaluation of every assignment."""

import pickle
import random
import re
import subprocess
import sys
from collections import Counter
from itertools import combinations, product

import pytest

import qxcnf
from tests.linear.test_cpmpy import random_rule
from tests.support import flowed

pytestmark = [pytest.mark.large_import, pytest.mark.usefixtures("in_process")]


@pytest.fixture(scope="module")
def cp():
    return pytest.importorskip("cpmpy")


def linear_rule(cp, rng, numbers, flags):
    x, y, z = rng.sample(numbers, 3)
    k = rng.randint(-2, 5)
    rules = [
        lambda: x + rng.randint(1, 2) <= y,
        lambda: x + 1 == y,
        lambda: 2 * x - y + 1 >= k,
        lambda: x + y + 3 * ~flags[0] <= k,
        lambda: x + z > k,
        lambda: x <= k,
        lambda: x >= k - 1,
    ]
    return rng.choice(rules)()


def scheduling_rule(cp, rng, numbers, flags):
    x, y, z = rng.sample(numbers, 3)
    rules = [
        lambda: cp.NoOverlap([x, y, z], [2, 1, rng.randint(1, 3)]),
        lambda: cp.Cumulative([x, y, z], [2, 2, 3], demand=[1, 2, 1], capacity=2),
        lambda: x // y >= 1,
        lambda: flags[0].implies(x - y <= rng.randint(-3, 0)),
        lambda: flags[0],
    ]
    return rng.choice(rules)()


class Model:
    def __init__(self, cp, seed):
        rng = random.Random(seed)
        self.numbers = [cp.intvar(rng.randint(-1, 1), rng.randint(2, 3), name=n) for n in "xyz"]
        self.flags = [cp.boolvar(name=name) for name in "ab"]
        makers = [linear_rule] if seed % 2 else [linear_rule, random_rule, scheduling_rule]
        self.rules = {
            name: rng.choice(makers)(cp, rng, self.numbers, self.flags)
            for name in ["pp", "qq", "rr", "ss", "tt"][: rng.randint(3, 5)]
        }
        self.variables = {each.name: each for each in self.numbers + self.flags}
        domains = (range(each.lb, each.ub + 1) for each in self.variables.values())
        self.rows = [dict(zip(self.variables, row, strict=True)) for row in product(*domains)]
        self.meeting = {label: self.rows_of(rule) for label, rule in self.rules.items()}

    def rows_of(self, rule):
        from cpmpy.expressions.utils import argval

        found = set()
        for at, row in enumerate(self.rows):
            for name, value in row.items():
                self.variables[name]._value = bool(value) if name in "ab" else value
            if argval(rule):
                found.add(at)
        return found

    def models(self, labels):
        return set(range(len(self.rows))).intersection(*map(self.meeting.get, labels))

    def minimal(self, holds):
        sizes = range(len(self.rules) + 1)
        sets = [set(some) for size in sizes for some in combinations(self.rules, size)]
        least = (s for s in sets if holds(s) and not any(holds(s - {each}) for each in s))
        return {tuple(sorted(each)) for each in least}


@pytest.mark.parametrize("seed", range(16))
def test_every_question_agrees_with_exhaustive_evaluation(cp, seed):
    model = Model(cp, seed)
    rules = model.rules
    muses = model.minimal(lambda some: not model.models(some))
    mcses = model.minimal(lambda some: bool(model.models(rules.keys() - some)))
    if not muses:
        qxcnf.assert_satisfiable(rules)
        solution = qxcnf.find_mus(rules, solution=True).solution
        rows = (model.rows[at] for at in model.models(rules))
        assert any(solution.items() <= row.items() for row in rows)
        return
    weights = {label: 1 + (seed + at) % 3 for at, label in enumerate(rules)}
    formula = qxcnf.build_formula(rules, weights=weights)
    for find, sets in ((qxcnf.find_mus, muses), (qxcnf.find_mcs, mcses)):
        modes = ("fast", "preferred", "textbook", "smallest", "cheapest")
        found = {mode: find(formula, mode=mode) for mode in modes}
        assert {each.groups for each in found.values()} <= sets
        assert found["preferred"].groups == found["textbook"].groups
        assert found["smallest"].size == min(map(len, sets))
        assert found["cheapest"].cost == min(sum(map(weights.get, each)) for each in sets)
        assert qxcnf.verify_answer(formula, found["fast"])
    assert bool(qxcnf.verify_answer(formula, range(1, len(rules) + 1))) == (tuple(rules) in muses)
    assert qxcnf.verify_answer(formula, qxcnf.find_mus(formula, solver="cadical195"))
    listed = Counter((each.kind, each.groups) for each in qxcnf.enumerate_sets(formula))
    assert listed == Counter([*product(["mus"], muses), *product(["mcs"], mcses)])
    conflicts = [each.result.groups for each in qxcnf.explain_all(formula)]
    assert set(conflicts) <= muses and model.models(rules.keys() - set().union(*conflicts))
    repair = qxcnf.find_mcs(formula, solution=True)
    rows = (model.rows[at] for at in model.models(rules.keys() - set(repair.groups)))
    assert any(repair.solution.items() <= row.items() for row in rows)


def test_background_assumptions_choices_and_claims(cp, tmp_path):
    x, y, on = cp.intvar(0, 10**9, name="x"), cp.intvar(0, 9, name="y"), cp.boolvar(name="on")
    rules = {"gap": x + 4 <= y, "switch": on.implies(y <= 5)}
    (tmp_path / "known").write_text("x=3\non\n")
    for keywords in ({"assume": [x == 3, on]}, {"assume": ["x=3", "on"]}, {"assume": [x > 2, on]}):
        assert qxcnf.find_mus(rules, **keywords).groups == ("gap", "switch")
    assert qxcnf.find_mus(rules, assume_file=tmp_path / "known").size == 2
    assert qxcnf.find_mus(rules, assume=[x == 3, ~on]).status == "satisfiable"
    assert qxcnf.find_mus(rules, choose=[y == 2, on, "-x=0"]).groups == ("y=2",)
    assert qxcnf.find_mus(rules, background="gap", assume=[x == 3, on]).groups == ("switch",)
    hard = qxcnf.build_formula(rules, background={"late": x >= 7})
    assert 'the hard rule "late"' in flowed(qxcnf.explain(hard))
    assert qxcnf.explain(rules, why=y >= 4).why == "forced"
    assert qxcnf.explain(rules, why=y >= 5).why == "not-forced"


def meeting_limits(model, text):
    """The rows in which the bounds of a sentence hold."""
    rows = set(range(len(model.rows)))
    said = r"(?:at (least|most) )?(-?\d+|on|off)\b|from (-?\d+) to (-?\d+)"
    limits = re.findall(rf"\b((?:[xyzab] and )?[xyzab]) (?:is|are) (?:{said})", text)
    assert limits
    for names, side, value, low, high in limits:
        if value:
            value = int({"on": 1, "off": 0}.get(value, value))
            low, high = (-99 if side == "most" else value), (99 if side == "least" else value)
        for name in names.split(" and "):
            rows = {at for at in rows if int(low) <= model.rows[at][name] <= int(high)}
    return rows


def test_each_bound_sum_and_amount_holds(cp):
    seen = Counter()
    for seed in range(70):
        model = Model(cp, seed)
        if model.models(model.rules):
            continue
        explanation = qxcnf.explain(model.rules, full=True)
        text = flowed(explanation)
        known = {}
        step = r"(\d+)\. (?:Given steps? ([-\d, and]+), )?"
        step += r"(\"[^.]*?) (?:means? that ([^.]*)|cannot[^.]*)\."
        for number, cited, names, claim in re.findall(step, text):
            rows = model.models(re.findall(r'"(\w+)"', names))
            for first, last in re.findall(r"(\d+)(?:-(\d+))?", cited):
                for earlier in range(int(first), int(last or first) + 1):
                    rows &= known[earlier]
            known[int(number)] = meeting_limits(model, claim) if claim else set()
            assert rows <= known[int(number)], (seed, text)
            seen["step"] += 1
        total = (
            r"Added up,[^\"]*(.*?) gives? that (.*?) is at (\w+) (-?\d+)\. But (\S+) .*?(-?\d+)\."
        )
        for names, terms, side, forced, opposed, allowed in re.findall(total, text):
            python = re.sub(r"(\d) ([a-z])", r"\1*\2", terms)
            sign = 1 if side == "least" else -1
            values = [sign * eval(python, {}, row) for row in model.rows]
            others = re.findall(r'"(\w+)"', names)
            assert all(values[at] >= sign * int(forced) for at in model.models(others))
            assert all(values[at] <= sign * int(allowed) for at in model.meeting[opposed[1:-1]])
            assert sign * int(forced) > sign * int(allowed)
            seen["sum"] += 1
        for values, name in re.findall(r'all the others hold where (.*?), but then "(\w+)"', text):
            rows = model.models(set(explanation.result.groups) - {name})
            rows &= meeting_limits(model, values)
            assert rows and rows.isdisjoint(model.meeting[name]), (seed, text)
            seen["near miss"] += 1
        for domains in re.findall(r"rests on (?:a domain|domains): ([^.]*)\.", text):
            assert len(meeting_limits(model, domains)) == len(model.rows)
            seen["domain"] += 1
        for amount in explanation.amounts:
            rest = model.models(model.rules.keys() - {amount.kind})
            rule = model.rules[amount.kind]

            def has_model(change, amount=amount, rest=rest, rule=rule, model=model):
                return bool(rest & model.rows_of(moved(rule, change, amount)))

            if amount.status == "smallest":
                assert has_model(amount.change) and not has_model(amount.change - 1), seed
                seen["amount"] += 1
            else:
                assert amount.status == "other-conflicts" and not has_model(99), seed
    assert min(seen[each] for each in ("step", "sum", "domain", "amount")) >= 8, seen


def moved(rule, change, amount):
    if rule.name == "->":
        return rule.args[0].implies(moved(rule.args[1], change, amount))
    left, number = rule.args
    assert amount.before in (None, number)
    if rule.name == "==":
        low, high = (0, change) if amount.bound == "at_most" else (-change, 0)
        return (left >= number + low) & (left <= number + high)
    return type(rule)(rule.name, left, number + (change if amount.bound == "at_most" else -change))


def test_the_reasons_of_the_everyday_models():
    from benchmarks import plans

    phrases = {
        "sewing": [
            '"cut first" means that sew is at least 3',
            "pack is at least 12",
            "12 in place",
        ],
        "rush": ["end[4] - start[0] is at least 30", "an upper bound of 30 in place of 27"],
        "workshop-crew": ["each of start[{0-5},{0-4}] is from 0 to 60"],
        "workshop-index": ['a lower bound of 4 in place of 5 in "urgent orders"'],
        "budget": ['at least 4900000. But "total" allows at most 4800000'],
    }
    for name, wanted in phrases.items():
        text = flowed(qxcnf.explain(plans.MODELS[name]()))
        assert all(phrase in text for phrase in wanted), text


def test_a_label_that_is_its_own_text_is_not_repeated(cp):
    x = cp.intvar(0, 9, name="x")
    explanation = qxcnf.explain([x >= 6, x <= 3])
    assert "says that" not in str(explanation) and '"x >= 6" means' in str(explanation)
    assert ">x</span>" in explanation._repr_html_()


def test_clauses_come_on_demand_and_within_a_limit(cp, tmp_path):
    from benchmarks import plans

    formula = qxcnf.build_formula(plans.minutes())
    assert "33 constraints" in repr(formula) and formula.warnings == ()
    assert qxcnf.find_mus(pickle.loads(pickle.dumps(formula))).size == 3
    for needs_clauses in (lambda: formula.clauses, lambda: qxcnf.find_forced(formula)):
        with pytest.raises(qxcnf.UsageError, match=r"limit of .* largest constraint is 'machine"):
            needs_clauses()
    small = qxcnf.build_formula(plans.sewing())
    assert qxcnf.find_mus(small, solver="cadical195", timeout=0).status == "unknown"
    qxcnf.write_formula(small, tmp_path / "saved.opb")
    saved = qxcnf.read_formula(tmp_path / "saved.opb")
    assert saved.clauses == small.clauses and "cut=3" in small.names.values()
    assert qxcnf.find_mus(saved).groups == qxcnf.find_mus(small).groups


def test_unnamed_variables_stay_apart_from_helpers_in_a_new_process(cp, tmp_path):
    script = """
import pickle, sys, cpmpy as cp, qxcnf
if sys.argv[1] == "save":
    x, y = cp.intvar(0, 5, shape=2)
    rules = {"far": abs(x - y) + cp.max([x, y]) == 9, "low": x <= 1}
    open("rules", "wb").write(pickle.dumps(qxcnf.build_formula(rules)))
else:
    found = qxcnf.find_mus(pickle.load(open("rules", "rb")), solution=True)
    assert list(found.solution.values()) == [1, 5], found.solution
"""
    for step in ("save", "load"):
        subprocess.run([sys.executable, "-c", script, step], cwd=tmp_path, check=True)
