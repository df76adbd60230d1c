"""Each amount that a reason prints is read back, and checked against a truth table."""

import random
import re
from collections import Counter
from dataclasses import asdict

import pytest
from pysat.formula import IDPool

import qxcnf
from qxcnf.reasons import amounts
from tests.counting import models as encoders
from tests.report.truth.cases import EVERYWHERE, by_weight
from tests.support import ROOT, forks, read, run_json

pytestmark = pytest.mark.usefixtures("in_process")

WHERE = r'(?:each )?"(\w+) [*\d]"'
CHANGE = (
    rf"(?:an? (upper|lower) bound of (\d+) in place of (\d+) in {WHERE}"
    rf"|the (upper|lower) bound of {WHERE} (?:raised|lowered) by (\d+))"
)
SEEN = Counter()


class Model:
    """Four tasks that each need some of three workers, whose loads are limited."""

    def __init__(self, seed):
        rng = random.Random(seed)
        unit = rng.choice([1, 1, 2])
        sizes = [unit * rng.choice([1, 2, 3, 5] if seed % 4 else [1]) for _ in range(4)]
        needs = [rng.randint(1, 3) for _ in sizes] if seed % 2 else [2] * 4
        room = sum(map(int.__mul__, sizes, needs)) // 3 - rng.randint(1, 2)
        relation = rng.choice([">=", ">=", "="])
        self.rules = {}
        for task, need in enumerate(needs):
            self.rules[f"task {task}"] = ({3 * task + w + 1: 1 for w in range(3)}, relation, need)
        for w in range(3):
            load = {3 * task + w + 1: size for task, size in enumerate(sizes)}
            self.rules[f"load {w}"] = (load, "<=", max(1, room + (seed % 5 == 0) * w))
        if seed % 7 == 0:
            self.rules["zeal 1"] = ({13: 1, 14: 2}, ">=", 2)
            self.rules["zeal 2"] = ({13: 1, 14: 2}, "=", 1)

    def as_opb(self):
        lines = (
            f"* qx group {label}\n{' '.join(f'+{w} x{v}' for v, w in terms.items())} {sign} {k};"
            for label, (terms, sign, k) in self.rules.items()
        )
        return read("\n".join(lines))

    def as_clauses(self):
        pool = IDPool(start_from=15)
        rules = {}
        for label, (terms, relation, bound) in self.rules.items():
            signs = {"<=": [1], ">=": [-1], "=": [1, -1]}[relation]
            sides = [([(v, sign * w) for v, w in terms.items()], sign * bound) for sign in signs]
            rules[label] = [c for side in sides for c in encoders.weighs_at_most(*side, pool)]
        return qxcnf.build_formula(rules, names={f"V{v}": v for v in range(1, 15)})

    def holds(self, kind="", is_upper=True, change=0):
        rows = EVERYWHERE
        for label, (terms, relation, bound) in self.rules.items():
            low = -1 if relation == "<=" else bound
            high = 999 if relation == ">=" else bound
            if label.split()[0] == kind:
                low, high = (low, high + change) if is_upper else (low - change, high)
            rows &= sum(some for total, some in by_weight(terms).items() if low <= total <= high)
        return bool(rows)

    def change_in(self, words):
        relation, after, before, kind, side, other_kind, by = words
        if by:
            return other_kind, side == "upper", int(by)
        assert {rule[2] for label, rule in self.rules.items() if kind in label} == {int(before)}
        return (
            kind,
            relation == "upper",
            (int(after) - int(before)) * (1 if relation == "upper" else -1),
        )


def check(model, text):
    """Inferred weights are in other units, so those sentences are left to `test_inferred`."""
    all_are_smallest = "none of them can be smaller" in text
    for *words, follows in re.findall(
        rf"With {CHANGE}, there is a solution\.( That is| Less)?", text
    ):
        kind, is_upper, change = model.change_in(words)
        assert change > 0 and model.holds(kind, is_upper, change)
        SEEN["solution"] += 1
        if all_are_smallest or follows == " That is":
            assert not model.holds(kind, is_upper, change - 1)
            SEEN["smallest"] += 1
    for words in re.findall(rf"It takes {CHANGE}, or a larger change\.", text):
        kind, is_upper, change = model.change_in(words)
        assert not model.holds(kind, is_upper, change - 1)
        SEEN["at least"] += 1
    for kind in re.findall(rf"No other bound in {WHERE} is enough", text):
        assert not model.holds(kind, kind == "load", 99)
        SEEN["other conflicts"] += 1


@forks
def test_every_amount_holds(monkeypatch):
    SEEN.clear()
    for seed in range(48):
        monkeypatch.setattr("qxcnf.reasons.least_change.AMOUNT_TRIES", 12 if seed % 6 else seed % 4)
        monkeypatch.setattr("qxcnf.solvers.counting.solver.LINEAR_CONFLICTS", 1)
        model = Model(seed)
        formula = model.as_clauses() if seed % 3 == 1 else model.as_opb()
        text = " ".join(str(qxcnf.explain(formula)).split())
        assert ("is satisfiable" in text[:30]) == model.holds()
        check(model, text)
    assert min(SEEN[each] for each in ("solution", "smallest", "at least")) >= 3, SEEN


def test_no_bound_is_enough_beside_another_conflict():
    SEEN.clear()
    model = Model(2)
    for label, (terms, relation, _) in model.rules.items():
        model.rules[label] = (dict.fromkeys(terms, 1), relation, 2)
    model.rules["zeal 1"] = ({13: 1, 14: 2}, "=", 2)
    model.rules["zeal 2"] = ({13: 1, 14: 2}, "=", 1)
    check(model, " ".join(str(qxcnf.explain(model.as_opb(), mode="preferred")).split()))
    assert SEEN["other conflicts"]


@forks
def test_what_is_not_refuted_is_not_called_smallest(monkeypatch):
    plain = amounts.solver_for_all
    tries = []

    def undecided_at_first(state):
        solver = plain(state)
        if not tries:
            solver.solve = lambda **_: tries.append(state)
        return solver

    monkeypatch.setattr(amounts, "solver_for_all", undecided_at_first)
    explanation = qxcnf.explain(read("@need 3 a 5 b 7 c >= 9 ;\n@cap 3 a 5 b 7 c <= 4 ;"))
    assert explanation.amounts[0].status == "enough"
    tries.clear()  # the text seeks the amounts again
    assert "Less may do." in " ".join(str(explanation).split())


def test_the_sum_alone_can_be_too_low():
    """Two bins of 5 would hold 9 in all, but not three things of 3 and no fourth."""
    things = "".join(f"@thing_{n} 1 a{n} 1 b{n} >= 1 ;\n" for n in range(3))
    bins = "@bin_1 3 a0 3 a1 3 a2 2 c <= 4 ;\n@bin_2 3 b0 3 b1 3 b2 2 d <= 4 ;"
    (amount,) = qxcnf.explain(read(things + bins)).amounts
    assert (amount.kind, amount.before, amount.after, amount.status) == ("bin_*", 4, 6, "smallest")


def test_a_mus_that_is_no_sum_still_gets_the_amount():
    """Without the last thing the sum is met, but no bin takes two of the others."""
    sizes = [3, 3, 3, 2]
    things = "".join(f"@thing_{n} 1 a{n} 1 b{n} >= 1 ;\n" for n in range(4))
    loads = {side: " ".join(f"{size} {side}{n}" for n, size in enumerate(sizes)) for side in "ab"}
    bins = f"@bin_1 {loads['a']} <= 5 ;\n@bin_2 {loads['b']} <= 5 ;"
    explanation = qxcnf.explain(read(things + bins), mode="preferred")
    assert "thing_3" not in explanation.result.groups
    text = " ".join(str(explanation).split())
    assert re.search(
        r'whole formula has a shortage: .* for 11 in all, .* "bin_\*" .* allow 10', text
    )
    assert (
        'With an upper bound of 6 in place of 5 in each "bin_*", there is a solution. That is the'
        in text
    )


def test_inferred():
    (amount,) = qxcnf.explain(encoders.lorries()).amounts
    assert (amount.before, amount.after, amount.status, amount.inferred) == (
        24,
        25,
        "smallest",
        True,
    )


def test_json_and_python_agree():
    ward = ROOT / "docs" / "examples" / "ward.cnf.xz"
    found = qxcnf.explain(qxcnf.read_formula(ward)).amounts
    assert run_json("explain", ward)["amounts"] == list(map(asdict, found))
    assert (found[1].kind, found[1].before, found[1].after) == ("cap nurse *", 4, 5)
