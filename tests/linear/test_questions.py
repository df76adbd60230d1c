"""Every question on random linear constraints, against a truth table."""

import re
import warnings

import pytest

import qxcnf
from tests.linear.cases import VARIABLES, Case, rows_where
from tests.support import check_totals, count_at_once, read, run, run_json

pytestmark = pytest.mark.usefixtures("in_process")


@pytest.mark.parametrize("seed", range(48))
def test_against_brute_force(seed, monkeypatch):
    if seed % 3 == 0:
        count_at_once(monkeypatch)
    if seed % 5 == 0:
        monkeypatch.setattr("qxcnf.formula.inequalities.ENCODING_CLAUSES", 0)
        monkeypatch.setattr("qxcnf.formula.inequalities.ENCODING_CLAUSES_PER_TERM", 0)
    case = Case(seed)
    formula = read(case.text)
    muses, mcses, models = case.muses(), case.mcses(), case.models(case.members)
    mus, mcs = qxcnf.find_mus(formula), qxcnf.find_mcs(formula)
    assert mus.clauses in muses if muses else mus.status == "satisfiable"
    assert mcs.clauses in mcses if mcses else mcs.status == "background-unsatisfiable"
    sets = list(qxcnf.enumerate_sets(formula))
    assert {each.clauses for each in sets if each.kind == "mus"} == muses
    assert {each.clauses for each in sets if each.kind == "mcs"} == mcses - {()}
    if muses and mcses:
        smallest = qxcnf.find_mus(formula, mode="smallest")
        assert smallest.size == min(each.size for each in sets if each.kind == "mus")
        cheapest = qxcnf.find_mcs(formula, mode="cheapest")
        least = min(sum(map(case.costs.get, each)) for each in mcses)
        assert cheapest.clauses in mcses and (not case.is_soft or cheapest.cost == least)
    forced = qxcnf.find_forced(formula, with_helpers=True)
    if models:
        common = frozenset.intersection(*models)
        assert {*map(int, forced.on), *(-int(v) for v in forced.off)} == common
    kept = list(case.members)
    for member in reversed(case.members):
        if case.models(set(kept) - {member}) == models:
            kept.remove(member)
    gone = sorted(index for member in case.members if member not in kept for index in member)
    assert list(qxcnf.find_redundant(formula).clauses) == gone
    for member in case.members[:2]:
        others = case.models(set(case.members) - {member})
        *_, reason = qxcnf.explain_redundant(formula, member[0])
        expected = "forced" if others == models else "not-forced"
        assert reason.why == (expected if others else "conflict") and str(reason)


@pytest.mark.parametrize("seed", range(100, 124))
def test_answers_in_every_format_are_confirmed(seed, tmp_path):
    case = Case(seed)
    path = tmp_path / "f"
    path.write_text(case.text)
    if not (case.muses() and case.mcses()):
        assert run("verify", stdin=run("mus", path).stdout).returncode == (not case.muses())
        return
    form = ["dimacs", "gcnf", "json", "competition"][seed % 4]
    for command in ("mus", "mcs", "mcs --repaired"):
        for options in ([], ["--format", form]):
            answer = run(*command.split(), path, *options).stdout
            assert run("verify", path, "-", stdin=answer).returncode == 0, (command, options)
    assert run("verify", stdin=run("mus", path).stdout).returncode == 0
    run("mus", path, "-o", tmp_path / "core", "--proof", tmp_path / "proof")
    assert run("verify", path, tmp_path / "core", "--proof", tmp_path / "proof").returncode == 0
    for command in (
        "explain",
        "explain --all --full",
        "explain --format=html",
        "explain --format=dot",
        "mus --format=text --full",
        "trace",
        "explain --why 1",
        "explain --assume 2 --all",
    ):
        done = run(*command.split(), path)
        shown = {int(number) for number in re.findall(r"\bx(\d+)", done.stdout)}
        assert done.returncode == 0 and shown <= set(VARIABLES), command
    answer = run_json("explain", path)
    for member in answer["members"]:
        for index, linear in zip(member["clauses"], member.get("linear", ()), strict=False):
            terms = linear and list(zip(linear["coefficients"], linear["literals"], strict=True))
            assert (
                not linear
                or rows_where(terms, linear["relation"], linear["bound"]) == case.rows[index]
            )
    if answer["shortage"]:
        check_totals(answer["shortage"])


@pytest.mark.parametrize("seed", range(200, 216))
def test_a_saved_formula_is_the_same(seed, tmp_path):
    formula = read(Case(seed).text)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*another optimum")
        qxcnf.write_formula(formula, tmp_path / "f")
    again = qxcnf.read_formula(tmp_path / "f", strict=True)
    for question in (qxcnf.find_mus, qxcnf.find_mcs):
        first, second = (question(each, mode="preferred") for each in (formula, again))
        assert (first.status, first.clauses, first.groups) == (
            second.status,
            second.clauses,
            second.groups,
        )
    assert (
        qxcnf.find_mcs(again, mode="cheapest").cost == qxcnf.find_mcs(formula, mode="cheapest").cost
    )


def test_a_dropped_member_loses_its_inequality():
    formula = read("+2 x1 +3 x2 +4 x3 >= 6 ;\n+2 x1 +3 x2 +4 x3 <= 5 ;\n+1 x4 +1 x5 +1 x6 >= 2 ;\n")
    rest = formula.without([0])
    assert len(rest.non_clauses) == 2 and qxcnf.find_mus(rest).status == "satisfiable"
    assert qxcnf.find_mus(rest, assume=[-4, -5]).clauses == (3,)


def test_a_background_file_with_more_variables_meets_no_helper(tmp_path):
    many = " ".join(f"+{v % 3 + 1} x{v}" for v in range(1, 9))
    (tmp_path / "f").write_text(f"{many} <= 7 ;\n")
    (tmp_path / "more").write_text(
        f"{many} >= 7 ;\n" + "".join(f"+1 x{v} >= 1 ;\n" for v in range(9, 60))
    )
    arguments = ["forced", tmp_path / "f", "--background-file", tmp_path / "more"]
    assert run_json(*arguments)["on"] == list(map(str, range(9, 60)))
