"""Derivations and proofs, replayed by naive twins."""

import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qxcnf import SearchError, tuning
from qxcnf.answers.explanation import Explanation
from qxcnf.formula.formula import formula_of
from qxcnf.input.preparation import Additions, prepare
from qxcnf.proof.check import BadProof, check_proof
from qxcnf.proof.read import text_steps
from qxcnf.proof.write import eliminating, prove
from qxcnf.reasons import candidates
from qxcnf.reasons import derive as explanation
from qxcnf.reasons.derive import derive
from qxcnf.report.explain.formats.dot import reason_dot
from qxcnf.report.explain.formats.html import reason_html
from qxcnf.report.explain.formats.text import reason_text
from qxcnf.report.terminal import Style
from qxcnf.search.board import Board
from qxcnf.search.mus.find import find_mus
from tests.naive import Brute, propagates_to_conflict
from tests.strategies import formulas, pigeonhole, random_circuit, random_formula
from tests.support import home, members, search

pytestmark = pytest.mark.usefixtures("in_process")

seeds = st.integers(0, 999)


def chosen(seed):
    model = random_formula(seed, clauses=22).with_naming(declared_variables=8)
    return prepare(
        model, Additions(choices=[v if seed >> v & 1 else -v for v in range(1, 7)]), strict=True
    )


anything = formulas() | seeds.map(random_formula) | seeds.map(random_circuit) | seeds.map(chosen)


def derived(formula):
    result = search(find_mus, formula)
    mus = members(formula, result)
    steps = derive(formula, mus, formula.background, Board.private(0)) if result.is_mus else None
    return Explanation(result, steps)


@settings(max_examples=500)
@given(anything, st.sampled_from([0, 200]))
def test_every_step_follows_and_is_needed(formula, small):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("qxcnf.reasons.candidates.SMALL_REASON", small)
        found = derived(formula)
    if not found.result.is_mus:
        return
    steps = found.steps
    assert [step.id for step in steps] == list(range(1, len(steps) + 1)) and steps[-1].clause == ()
    for step in steps:
        assert all(earlier < step.id for earlier in step.from_steps)
        reasons = [formula.clauses[index - 1] for index in step.from_clauses]
        reasons += [steps[earlier - 1].clause for earlier in step.from_steps]
        assert propagates_to_conflict([*reasons, *((-literal,) for literal in step.clause)])
        assert not step.clause or not any(set(reason) <= set(step.clause) for reason in reasons)
    assert {earlier for step in steps for earlier in step.from_steps} == set(range(1, len(steps)))
    owners = {formula.owners[index - 1] for step in steps for index in step.from_clauses}
    assert sorted(owners - {-1}) == members(formula, found.result)

    text = "".join(reason_text(formula, found, Style(), full=True))
    assert "a contradiction." in " ".join(text.split())
    given_numbers = re.findall(r"^\((\d+)\)", text, re.MULTILINE)
    assert set(given_numbers) == set(re.findall(r"(?<=[^\n])\((\d+)\)", text)), text
    page = "".join(reason_html(formula, found, "step", full=True))
    assert set(re.findall(r'href="#(.*?)"', page)) <= set(re.findall(r'id="(.*?)"', page))
    assert "".join(reason_dot(formula, found)).count(" -> ") == sum(len(s.reasons) for s in steps)


def test_propagation_comes_before_case_splits():
    detour = [(-1, 5, 6), (-1, 5, -6), (-5, -4)]
    rows = [*detour, (-1, 2), (-2, 3), (-3, -4), (1,), (4,)]
    steps = derived(formula_of(rows, dict.fromkeys(range(6), 0))).steps
    assert len(steps) == 3 and min(index for step in steps for index in step.from_clauses) == 4


def test_one_case_split_is_enough_for_two_variables():
    steps = derived(formula_of([(1, 2), (1, -2), (-1, 2), (-1, -2)])).steps
    assert [len(step.clause) for step in steps] == [1, 1, 0]


def test_a_reason_past_the_limit_is_not_given(monkeypatch):
    monkeypatch.setattr(explanation, "MAX_STEPS", 20)
    assert derived(formula_of(pigeonhole(5))).steps == ()
    assert derived(formula_of([(1,), *((-v, v + 1) for v in range(1, 30)), (-30,)])).steps == ()


def test_a_step_that_does_not_follow_is_never_returned(monkeypatch):
    real = candidates.tidied
    monkeypatch.setattr(
        candidates, "tidied", lambda *a: [replace(s, reasons=s.reasons[1:]) for s in real(*a)]
    )
    with pytest.raises(SearchError, match="does not follow"):
        derived(formula_of([(1,), (-1, 2), (-2,)]))


@settings(max_examples=200)
@given(anything)
def test_proofs_hold_and_fail_without_any_one_step(formula):
    if not search(find_mus, formula).is_mus:
        return
    lines = prove(formula.clauses, Board.private(0).tally)
    known = dict(enumerate(formula.clauses, 1))
    for line in lines:
        name, *numbers = map(int, line.split())
        clause, hints = numbers[: numbers.index(0)], numbers[numbers.index(0) + 1 : -1]
        assert propagates_to_conflict([*map(known.get, hints), *((-x,) for x in clause)])
        known[name] = clause
    assert clause == []
    for at in range(min(len(lines), 10)):
        with pytest.raises(BadProof):
            check_proof(formula.clauses, text_steps(enumerate(lines[:at] + lines[at + 1 :])))


def test_simple_case_splits_need_no_solver(monkeypatch):
    monkeypatch.setattr(candidates, "_by_solver", lambda *_: [])
    assert len(derived(formula_of([(1, 2), (1, -2), (-1, 2), (-1, -2)])).steps) == 3


@pytest.mark.parametrize("seed", range(1, 30, 3))
def test_case_splits_cite_no_background_that_could_be_spared(seed):
    formula = formula_of(random_formula(seed, clauses=80).clauses, dict.fromkeys(range(50), 0))
    cited = {index for step in derived(formula).steps for index in step.from_clauses}
    brute = Brute(formula_of([formula.clauses[index - 1] for index in cited]))
    assert brute.is_mus(brute.members)


def test_a_small_formula_has_its_variables_eliminated_sooner():
    small, large = (eliminating(tuning.FOR_PROOFS, size) for size in (100, 10**6))
    assert (
        small.options["elimint"] < large.options["elimint"] == home("proof.write").ELIMINATION_WAIT
    )
