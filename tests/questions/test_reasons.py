"""`--why` and `--all`, against the truth table."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qxcnf import explain, explain_all
from qxcnf.formula.formula import formula_of
from qxcnf.input.claims import with_claim
from qxcnf.report.explain.formats.text import reason_text
from qxcnf.report.terminal import Style
from tests.naive import Brute, is_minimal
from tests.strategies import formulas, hard_formula, random_formula
from tests.support import assert_one_line, cnf, members, run

pytestmark = pytest.mark.usefixtures("in_process")

tight = st.integers(0, 999).map(lambda seed: random_formula(seed, clauses=34))


@given(tight | formulas(most=5), st.sampled_from([1, -1]))
def test_why(formula, sign):
    brute = Brute(formula)
    if not brute.variables:
        return
    literal = sign * brute.variables[0]
    found = explain(formula, why=literal)
    if brute.unsatisfiable(brute.members):
        assert found.why == "conflict" and brute.is_mus(members(formula, found.result))
    elif not brute.implies(brute.members, [literal]):
        assert (found.why, found.steps) == ("not-forced", None)
    else:
        assert found.why == "forced"
        causes = members(formula, found.result)
        assert is_minimal(lambda some: brute.implies(some, [literal]), causes)
        denied = formula.supposing(formula_of(with_claim(formula, str(literal), True)[1].denial()))
        text = " ".join("".join(reason_text(denied, found, Style(), True)).split())
        assert f"so x{abs(literal)} must be {'true' if sign > 0 else 'false'}." in text


@given(formulas())
def test_all(formula):
    brute = Brute(formula)
    conflicts = [members(formula, found.result) for found in explain_all(formula)]
    blamed = [member for conflict in conflicts for member in conflict]
    assert all(map(brute.is_mus, conflicts)) and len(blamed) == len(set(blamed))
    assert conflicts == [[]] or brute.corrects(blamed)


def test_the_commands():
    two = cnf([(1,), (-1,), (2,), (-2,), (3,)])
    lines = run("explain", "--all", "--format", "json", stdin=two).stdout.splitlines()
    assert sorted(json.loads(line)["clauses"] for line in lines) == [[1, 2], [3, 4]]
    page = run("explain", "--all", "--format", "html", stdin=two).stdout
    assert (page.count("<html"), page.count("<section>"), page.count('id="step-1"')) == (1, 2, 1)
    assert "still unsatisfiable" in run("explain", stdin=two).stdout
    assert "by themselves" in run("explain", "--why", 3, stdin=two).stdout
    assert run("explain", "--why", -1, stdin=cnf([(1, 2)])).returncode == 1
    assert_one_line(run("explain", "--why", 1, "--all", stdin=two), 2, "only one")


def test_why_a_setting_of_two_variables():
    model = "c 1 X\nc 2 X_MODULE\nc 3 BUS\np cnf 3 2\n-1 3 0\n-2 3 0\n"
    text = " ".join(run("explain", "--choose=-BUS", "--why", "X=n", stdin=model).stdout.split())
    assert "so X and X_MODULE must be off." in text


def test_a_stopped_list_keeps_its_conflicts():
    found = explain_all(formula_of([(999,), (-999,), *hard_formula()]), timeout=2)
    assert [each.result.status for each in found] == ["minimal", "unknown"]
