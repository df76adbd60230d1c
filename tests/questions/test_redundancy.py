"""Redundant members, against deletion over the truth table."""

import json
import random
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qxcnf import explain_redundant, tuning
from qxcnf.formula.formula import formula_of
from qxcnf.search.redundant import entailment, joining
from qxcnf.search.redundant.find import find_redundant
from tests.naive import Brute, is_minimal
from tests.strategies import formulas, hard_formula, random_formula
from tests.support import CASES, assert_one_line, cnf, members, read, run, search, state_of

pytestmark = pytest.mark.usefixtures("in_process")

seeded = st.builds(random_formula, st.integers(0, 999), clauses=st.sampled_from([25, 40]))
TRIANGLE = "c 4 SPARE\np cnf 4 3\n-1 2 0\n-1 3 0\n-2 3 0\n"


@settings(max_examples=400)
@given(
    formulas() | seeded,
    st.sampled_from([3, 500]),
    st.sampled_from([0, 100]),
    st.sampled_from(["half", "first", "last"]),
    st.sampled_from(["auto", "cadical195", "glucose4"]),
)
def test_against_brute_force(formula, window, flips, split, solver):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tuning, "SWEEP_WINDOW", window)
        patch.setattr("qxcnf.search.local_search.LOCAL_FLIPS", flips)
        patch.setattr("qxcnf.search.local_search.INDEXED_CLAUSES", 0 if window == 3 else 30)
        result = search(find_redundant, formula, split=split, solver=solver)
    assert members(formula, result) == Brute(formula).redundant()


def test_joined_flips_are_witnesses(monkeypatch):
    monkeypatch.setattr(joining, "JOINED_CLAUSES", 0)
    verdicts = []
    for seed in range(300):
        rng = random.Random(seed)
        clauses = [(-a, -b) for a, b in combinations(range(1, 6), 2) if rng.random() < 0.9]
        for _ in range(8):
            chosen = rng.sample(range(1, 10), rng.choice([2, 2, 3]))
            clauses.append((-chosen[0], *(rng.choice([v, -v]) for v in chosen[1:])))
        formula = formula_of(clauses)
        brute = Brute(formula)
        joiner = joining.Joiner({-v for v in range(1, 10)}, state_of(formula))
        for member, clause in enumerate(clauses):
            verdicts.append(joiner.has_witness(member, clause))
            others = [other for other in brute.members if other != member]
            assert not (verdicts[-1] and brute.implies(others, clause))
    assert sum(verdicts) > len(verdicts) / 4


def test_local_search_gives_up_on_a_long_chain(monkeypatch):
    searches = []
    search_once = entailment.flips_towards
    monkeypatch.setattr(
        entailment, "flips_towards", lambda *a: searches.append(a) or search_once(*a)
    )
    formula = formula_of([c for v in range(1, 1000) for c in ((v, -v - 1), (-v, v + 1))])
    assert search(find_redundant, formula).size == 0
    assert 0 < len(searches) < formula.size / 2


@given(formulas(most=6))
def test_a_reason_never_cites_its_member(formula):
    if not formula.size:
        return
    brute = Brute(formula)
    own = formula.positions([0])
    reasons = explain_redundant(formula, formula.label(0) or own[0] + 1)
    others = brute.members[1:]
    if brute.unsatisfiable(others):
        assert [reason.why for reason in reasons] == ["conflict"]
    elif brute.models_of(others) != brute.models_of(brute.members):
        assert [reason.why for reason in reasons] == ["not-forced"]
    else:
        for position, reason in zip(own, reasons, strict=True):
            clause = formula.clauses[position]
            used = members(formula, reason.result)
            assert is_minimal(lambda some, clause=clause: brute.implies(some, clause), used)
            assert not {i - 1 for step in reason.steps for i in step.from_clauses} & set(own)


def test_the_command():
    assert json.loads(run("redundant", "--format", "json", stdin=TRIANGLE).stdout)["clauses"] == [2]
    rest = read(run("redundant", "--remaining", stdin=TRIANGLE).stdout)
    assert (rest.clauses, rest.variables, rest.names) == ([(-1, 2), (-2, 3)], 4, {4: "SPARE"})
    assert run("redundant", "--why", 2, stdin=TRIANGLE).returncode == 0
    assert run("redundant", "--why", 1, stdin=TRIANGLE).returncode == 1
    assert_one_line(run("redundant", "--why", 4, stdin=TRIANGLE), 2, "no clause")


def test_a_stopped_search_lists_what_can_go():
    text = cnf([(999,), *hard_formula(), (999,)])
    done = run("redundant", "--timeout", 2, "--format", "json", stdin=text)
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["status"], answer["size"]) == (3, "stopped", 1)


def test_the_remaining_formula_keeps_its_names_or_warns():
    joiners = CASES / "faults" / "joiners.cnf"
    done = run("redundant", joiners, "--remaining")
    assert (read(done.stdout).names, done.stderr) == ({1: "A\xa0B", 2: "x\u200cy"}, "")
    done = run("redundant", "--remaining", stdin="c var 1 a\x1b\u202e\np cnf 1 1\n1 0\n")
    assert "c var 1 a\\x1b\\u202e\n" in done.stdout and "spelled out in 1 name" in done.stderr
