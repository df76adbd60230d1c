"""The first screen can be taken at its word."""

import random
import re
from itertools import product

import pytest
from pysat.formula import IDPool

import qxcnf
from qxcnf.answers.reason import Cardinality
from qxcnf.input.background import move_to_background
from qxcnf.reasons.converse import is_all_that_they_say
from qxcnf.report.explain.by_clause.sentences import Narrator
from tests.counting.models import ENCODINGS, at_most
from tests.support import CASES, ROOT, flowed, forks, run, run_json, satisfiable

FAULTS = CASES / "faults"
WARD = ROOT / "docs" / "examples" / "ward.cnf.xz"


@pytest.mark.parametrize(
    ("name", "shown", "hidden"),
    [
        ("even-count", '"pairs only" implies that ann requires bob or cy', "cannot all be on"),
        ("says-more", '"cap" implies that pick0, pick3, pick6, pick9 and pick11 cannot', "most 5"),
        ("one-name-two-kinds", '3 "cap * *". It is not enough to drop both "cap {1-2}"', '"cap *"'),
        ("bracket-kind", '1 of 1 "cap" implies', 'drop "cap"'),
        ("leading-zeros", "closed 2026-03-{01-12}", "{1-12}"),
        ("one-word-kinds", '1 of 3 "col 1" says', '"*"'),
        ("whole-formula-kind", "The rest is still unsatisfiable", "all 12"),
        ("names-under-title", "seat(kim,1)", "x1"),
        ("names-double-spaced", "flag[0]", "x1"),
        ("values-with-tabs", "oven=2 and mixer=2 cannot", "x3"),
        ("values-lower-case", "oven=2 and mixer=2 cannot", "x3"),
    ],
)
def test_what_is_said(name, shown, hidden):
    text = flowed(run("explain", FAULTS / f"{name}.cnf").stdout)
    assert shown in text and hidden not in text


def lift():
    """A lift must bring a crate up. The frame axioms forget that leaving a floor empties it."""
    pool = IDPool()
    floors = ["cellar", "lobby", "office", "studio", "attic"]
    trips = [
        (a, b) for a, b in product(floors, floors) if abs(floors.index(a) - floors.index(b)) == 1
    ]

    def var(*key):
        return pool.id(key)

    rules = {"start": [[var("at", f, 0) * (1 if f == "cellar" else -1)] for f in floors]}
    rules["target"] = [[var("at", "attic", 4)]]
    for t in range(4):
        for a, b in trips:
            go = var("go", a, b, t)
            rules[f"needs go {a} {b} step {t}"] = [[-go, var("at", a, t)]]
            rules[f"causes go {a} {b} step {t}"] = [
                [-go, var("at", b, t + 1)],
                [-go, -var("at", a, t + 1)],
            ]
        for f in floors:
            arrivals = [var("go", a, b, t) for a, b in trips if b == f]
            rules[f"stays-off {f} step {t}"] = [[var("at", f, t), -var("at", f, t + 1), *arrivals]]
            departures = [var("go", a, b, t) for a, b in trips if a == f and f != "office"]
            rules[f"stays-on {f} step {t}"] = [[-var("at", f, t), var("at", f, t + 1), *departures]]
    return qxcnf.build_formula(rules, names=pool)


@pytest.mark.parametrize(
    ("model", "families"),
    [
        (lift, "start target needs causes stays-off stays-on"),
        (
            lambda: qxcnf.read_formula(CASES / "encodings" / "logistics.cnf.xz"),
            "init pre effect frame-add frame-del goal",
        ),
    ],
)
def test_no_family_is_hidden(model, families):
    explanation = qxcnf.explain(model())
    assert {label.split()[0] for label in explanation.result.groups} == set(families.split())
    text = str(explanation)
    rows = re.findall(r'^ +\d+ of \d+ +(?:like |")?([\w-]+)', text, re.MULTILINE)
    assert set(rows) == set(families.split()) and text.count("\n") < 50
    steps = re.findall(r"^ +(\d+)\. ", text, re.MULTILINE)
    assert steps[0] == "1" and int(steps[-2]) + 1 == int(steps[-1])
    assert [block.split()[0] for block in text.split("\n\n")[2:]][::2] == ["1.", "For"]


def test_the_true_actions_of_a_valid_run_expose_the_faulty_axiom():
    run = ["go_cellar_lobby_0", "go_lobby_office_1", "go_office_studio_2", "go_studio_attic_3"]
    groups = qxcnf.explain(lift(), assume=run).result.groups
    assert "stays-on office step 2" in groups and len(groups) <= 3


@pytest.mark.parametrize("seed", range(60))
def test_the_name_of_a_kind_selects_exactly_that_kind(seed):
    rng = random.Random(seed)
    pieces = [
        "cap",
        "cap",
        "row",
        "ann",
        "bob",
        "cy",
        "1",
        "2",
        "03",
        "[1]",
        "[2]",
        "*",
        "a,b",
        "?",
    ]
    joint = rng.choice([" ", " ", "_", "-"])
    labels = {joint.join(rng.choices(pieces, k=rng.randint(2, 3))) for _ in range(40)}
    labels = sorted(label for label in labels if not re.fullmatch(r"\d+-\d+", label))
    formula = qxcnf.build_formula({label: [[1]] for label in labels})
    for most in (1, 100):
        shares = formula.kinds.merged(range(formula.size), most)
        assert sorted(m for share in shares for m in share.members) == list(range(formula.size))
        for kind, _ in shares:
            moved = move_to_background(formula, [kind.name])
            assert kind.name != "*" and moved.background == list(kind.members), kind.name


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_says_is_proved_and_not_sampled(encoding):
    literals = tuple(range(1, 11))
    count = Cardinality(literals, 0, 3)
    clauses = list(map(tuple, at_most(list(literals), 3, IDPool(start_from=11), encoding)))
    counts_in_digits = encoding in ("mtotalizer", "kmtotalizer")  # which the proof cannot follow
    assert is_all_that_they_say(clauses, count) != counts_in_digits
    for more in [(-1, -5, -9), (*range(1, 11),), (-2, -4, -6, 7, 8)]:
        assert not satisfiable([*clauses, more, *((-x,) for x in more)])
        assert not is_all_that_they_say([*clauses, more], count)


@forks
def test_only_what_is_printed_is_worded(monkeypatch):
    monkeypatch.setattr(Narrator, "paragraphs", None)
    assert "It rests on 128 clauses" in str(
        qxcnf.explain(qxcnf.read_formula(FAULTS / "parity.cnf"))
    )


@pytest.mark.parametrize("name", ["bits-spaced.out", "bits-tabs.out"])
def test_a_model_with_other_spacing(name):
    answer = run_json("mcs", FAULTS / "bits.cnf", "--choices", FAULTS / name, "--repaired")
    assert (answer["status"], answer["groups"]) == ("satisfiable", ["-1", "-2", "-3", "4"])


def test_verify_names_what_it_checked():
    path = FAULTS / "says-more.cnf"
    done = run("verify", path, stdin=run("mus", path).stdout)
    assert "says-more.cnf itself was checked" in done.stdout and done.stderr.endswith(".cnf -\n")


def test_a_stopped_search_does_not_deny_its_mus(tmp_path):
    hard = CASES / "encodings" / "exams-symmetry.cnf.xz"
    done = run("mus", hard, "--mode=smallest", "--proof", tmp_path / "p", "--timeout=1.5")
    assert "stopped before the proof" in done.stderr and "no MUS" not in done.stderr


def test_what_is_redundant_beside_a_shortage():
    kept = run_json("redundant", WARD, "--remaining")
    assert kept["status"] == "minimal"
    assert kept["clauses"] == run_json("mus", WARD, "--mode=preferred")["clauses"]


@forks
def test_small_parts_go_straight_to_maxsat():
    pairs = [[sign * v] for v in range(1, 1501) for sign in (1, -1)]
    result = qxcnf.find_mcs(pairs, mode="smallest")
    assert (result.status, result.size) == ("minimal", 1500) and result.stats.solver_calls < 100
