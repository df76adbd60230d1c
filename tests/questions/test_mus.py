import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qxcnf import tuning
from qxcnf.formula.formula import formula_of
from qxcnf.options import MODES, SOLVERS
from qxcnf.search.mus import find as mus
from qxcnf.search.mus.find import find_mus
from qxcnf.search.state import Usage
from qxcnf.search.trace import trace
from qxcnf.support import log
from tests.naive import SPLITS, literal_mus
from tests.strategies import formulas, random_circuit, random_formula
from tests.support import check_mus, members, owner, search


@settings(max_examples=400)
@given(
    formulas(),
    st.sampled_from(MODES),
    st.sampled_from(list(SPLITS)),
    st.sampled_from(("auto", *SOLVERS)),
)
def test_every_mode_gives_a_mus(formula, mode, split, solver):
    check_mus(formula, search(find_mus, formula, mode=mode, split=split, solver=solver))


@pytest.mark.parametrize("solver", ("auto", *SOLVERS))
@settings(max_examples=40)
@given(formulas() | st.integers(0, 999).map(random_formula))
def test_preferred_and_textbook_equal_the_literal_algorithm(solver, formula):
    for split in SPLITS:
        expected, tested = literal_mus(formula, split)
        for mode in ("preferred", "textbook"):
            result = search(find_mus, formula, mode=mode, split=split, solver=solver)
            assert members(formula, result) == (expected or [])
            assert result.stats.oracle_calls == len(tested)
        assert result.stats.solver_calls == len(tested)
        if expected and split == "half":
            n, k = formula.size, len(expected)
            assert len(tested) <= 2 * k * math.log2(n / k) + 2 * k + bool(formula.background)


@given(formulas(), st.sampled_from(list(SPLITS)))
def test_trace_keeps_the_invariant_and_counts_only_its_tests(formula, split):
    *calls, result = search(trace, formula, True, split=split)
    assert result == search(find_mus, formula, mode="textbook", split=split)
    assert sum(call.answer is not None for call in calls) + 1 == result.stats.oracle_calls


def test_fast_reaches_every_technique(reached, monkeypatch):
    monkeypatch.setattr(tuning, "SWEEP_WINDOW", 5)
    for seed in range(45):
        formula = random_formula(seed)
        result = search(find_mus, formula)
        check_mus(formula, result)
        reached["cores that were not minimal"] += result.size < result.stats.analyzed
    assert reached["proofs"] > 45 and not reached["fallbacks"]
    assert reached["rotated in a sweep"] and reached["rotated in a test"]
    assert reached["cores that were not minimal"] > 5


def test_fast_keeps_the_members_that_are_used_most(monkeypatch):
    """Where no core or model settles anything, the order alone picks among equal clauses."""
    formula = formula_of([(1,), (1,), (-1,)])
    for used in (0, 1):

        def untrimmed(state, used=used):
            state.usage = Usage.of_proof({used: 1, 2: 1}, formula.owners)
            state.working.confirm()
            return True

        monkeypatch.setattr(mus, "trim", untrimmed)
        assert members(formula, search(find_mus, formula)) == [used, 2]


@settings(max_examples=300)
@given(
    formulas() | st.integers(0, 999).map(random_formula) | st.integers(0, 999).map(random_circuit)
)
def test_fast_with_every_technique_let_loose_on_small_formulas(formula):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in {"SIMULATION_MEMBERS": 1, "PEELING_GUESSES": 1, "BATCH": 2}.items():
            patch.setattr(owner(name), name, value)
        for name in ("HARD_REFUTATION", "DIRECT_MEMBERS", "CLAUSES_PER_MEMBER"):
            patch.setattr(owner(name), name, len(formula.clauses) % 3)
        check_mus(formula, search(find_mus, formula))


def phases(formula, monkeypatch, **options):
    """What `--verbose` logs: each phase, with the members that it leaves and those necessary."""
    lines = []
    monkeypatch.setattr(log, "_sink", lines.append)
    search(find_mus, formula, **options)
    return [(line.split(":")[0], *map(int, re.findall(r"\d+", line)[2:])) for line in lines]


def test_the_log_has_only_the_techniques_that_ran(monkeypatch):
    assert phases(formula_of([(1,), (-1,), (2,)]), monkeypatch) == [
        ("trimming", 2, 0),
        ("sweeping", 2, 2),
        ("QuickXPlain", 2, 2),
    ]


def test_each_technique_runs_where_there_is_work_for_it(monkeypatch):
    limits = {"HARD_REFUTATION": 0, "BATCH": 2, "SIMULATION_MEMBERS": 1, "SWEEP_CONFLICTS": 1}
    for name, value in {**limits, "TRIM_CLAUSES": 1}.items():
        monkeypatch.setattr(owner(name), name, value)
    logged = phases(random_formula(0, 60, 330), monkeypatch)
    names, left, necessary = map(list, zip(*logged, strict=True))
    assert list(dict.fromkeys(names)) == [
        "trimming",
        "simulation",
        "sweeping",
        "hitting-sets",
        "QuickXPlain",
    ]
    assert left == sorted(left, reverse=True) and necessary == sorted(necessary)
    assert left[-1] == necessary[-1]
