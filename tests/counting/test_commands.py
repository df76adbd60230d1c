"""Shortages that no solver refutes in time, as users meet them."""

import pytest

import qxcnf
from qxcnf.formula.formula import formula_of
from tests.counting import models
from tests.strategies import pigeonhole
from tests.support import CASES, EIGHT, HARD, ROOT, cnf, flowed, run, run_json

COUNTING = CASES / "counting"
WEEK = ROOT / "docs" / "examples" / "ward.cnf.xz"


@pytest.mark.parametrize(
    ("model", "asked", "allowed"),
    [(models.gates, 22, 21), (models.replicas, 120, 119), (models.referees, 12, 11)],
)
def test_models_of_other_domains_get_their_sum(model, asked, allowed):
    formula = model()
    explanation = qxcnf.explain(formula, timeout=30)
    assert qxcnf.verify_answer(formula, explanation.result, timeout=100)
    assert f" for {asked} in all" in flowed(explanation) and f" {allowed}." in flowed(explanation)


@pytest.mark.parametrize(
    "arguments",
    [
        "mus",
        "mus --mode preferred",
        "mus --jobs 2",
        "mus --without one-solver",
        "mcs",
        "mus --verify",
    ],
)
def test_every_search_counts(arguments):
    done = run(*arguments.split(), WEEK, "--timeout", 100)
    assert done.returncode == 0 and run("verify", WEEK, "-", stdin=done.stdout).returncode == 0


def test_sections_choices_and_other_questions():
    sections = run_json("mus", COUNTING / "roster-sections.cnf.xz", "--sections")
    assert sections["groups"] == ["every shift is covered", "nobody works too much"]
    repair = run_json("mcs", COUNTING / "roster-sections.cnf.xz", "--sections", "--timeout", 100)
    assert repair["status"] == "minimal" and repair["groups"][0] in sections["groups"]
    assert run_json("mus", WEEK, "--choose", "n0_d0_D")["status"] == "background-unsatisfiable"
    assert run("enumerate", WEEK, "--limit", 30).stdout.count("\n") == 30
    assert run_json("forced", WEEK)["status"] == "unsatisfiable"


def test_the_sum_as_json():
    answer = run_json("explain", CASES / "encodings" / "too-few-nurses.cnf")
    shortage = answer["shortage"]
    assert (shortage["demanded"], shortage["allowed"], shortage["free"]) == (21, 20, [])
    assert [bound["at_least"] for bound in shortage["demands"]] == [3] * 7
    assert [bound["at_most"] for bound in shortage["supplies"]] == [4] * 5
    assert {g for bound in shortage["supplies"] for g in bound["groups"]} == set(
        answer["groups"][7:]
    )
    assert run_json("explain", EIGHT)["shortage"] is None
    assert run_json("explain", WEEK)["shortage"]["allowed"] == 40


def test_plain_clauses_are_counted_whatever_their_signs():
    clauses = [[x if abs(x) % 3 else -x for x in clause] for clause in pigeonhole(13)]
    result = qxcnf.find_mus(formula_of(list(map(tuple, clauses))), timeout=100)
    assert (result.status, result.size, result.stats.by_counting) == ("minimal", len(clauses), 1)
    assert "14 clauses ask for 14 in all" in flowed(
        run("explain", stdin=cnf(pigeonhole(13))).stdout
    )


def test_easy_formulas_and_the_switch_leave_counting_alone():
    assert "bounds" not in run("mus", "-v", CASES / "encodings" / "roster-leave.cnf").stderr
    assert "counting's turn" in run("mus", "-v", WEEK).stderr
    assert run_json("mus", WEEK, "--without=counting", "--timeout=2")["status"] == "unknown"


def test_stats_tell_what_counting_answered():
    assert run_json("stats", WEEK)["by_counting"] >= 1
    assert "by counting" in run("stats", WEEK).stdout
    assert "counting" not in run("stats", EIGHT, "--format", "csv").stdout


def test_what_is_said_where_counting_cannot_help(tmp_path):
    done = run("mus", WEEK, "--proof", tmp_path / "p", "--timeout", 6)
    assert done.returncode == 3 and "no short LRAT proof" in done.stderr.splitlines()[0]
    assert "if it is a shortage" in run("mus", "--timeout", 1, stdin=HARD).stderr
    grouped = HARD.replace("\n", "\nc qx group all\n", 1)
    assert "--sections" not in run("mus", "--timeout", 1, stdin=grouped).stderr
