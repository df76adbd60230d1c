"""`--solver cp-sat` on inequalities, against truth tables."""

import json
import os

import pytest

import qxcnf
from qxcnf.formula import encoding
from tests.linear.cases import Case
from tests.support import ROOT, assert_one_line, flowed, patched, read, run

pytestmark = pytest.mark.usefixtures("in_process")

pytest.importorskip("ortools")
SHIFTS = ROOT / "docs/examples/shifts.opb"


@pytest.mark.large_import
def test_the_sets_are_those_of_the_truth_table():
    import ortools.sat.python.cp_model_helper  # noqa: F401 (or else each search imports it)

    for seed in range(40):
        case = Case(seed)
        formula = read(case.text)
        sets = [each for each in qxcnf.enumerate_sets(formula, solver="cp-sat") if each.has_set]
        assert {each.clauses for each in sets if each.kind == "mus"} == case.muses(), seed
        assert {each.clauses for each in sets if each.kind == "mcs"} == case.mcses() - {()}, seed
        explanation = qxcnf.explain(formula, solver="cp-sat", solution=True)
        if case.muses():
            assert explanation.result.clauses in case.muses() and str(explanation)
        else:
            true = {int(v) if on else -int(v) for v, on in explanation.solution.items()}
            assert any(true <= row for row in case.models(case.members)), seed


def test_every_format_and_a_reason(tmp_path):
    for form in ("opb", "dimacs", "json"):
        answer = run("mus", SHIFTS, "--solver=cp-sat", "--format", form).stdout
        for solver in ("auto", "cp-sat"):
            assert run("verify", SHIFTS, "-", "--solver", solver, stdin=answer).returncode == 0
    assert json.loads(answer)["size"] == 7
    text = flowed(run("explain", SHIFTS, "--solver=cp-sat").stdout)
    assert "ask for 64 in all" in text and "an upper bound of 24 in place of 20" in text
    assert_one_line(run("forced", SHIFTS, "--solver=cp-sat"), 2, "does not answer forced")


def test_a_missing_or_tools_is_named():
    command = patched("import sys; sys.modules['ortools'] = None")
    assert_one_line(run("mus", SHIFTS, "--solver=cp-sat", command=command), 2, "pip install")


def test_large_encodings_give_way_to_adders_and_then_to_a_refusal(monkeypatch):
    terms = " ".join(f"+{7 + v * v % 41} x{v}" for v in range(1, 21))
    text = f"+1 x1 +1 x2 <= 1 ;\n@wide {terms} <= 200 ;\n{terms} >= 201 ;"
    size = len(read(text).clauses)
    monkeypatch.setattr("qxcnf.formula.encoding.ALL_ENCODING_CLAUSES", 1000)
    monkeypatch.setattr("qxcnf.formula.encoding.COMPACT_ENCODING_CLAUSES", 1000)
    assert len(read(text).clauses) < size / 2 and qxcnf.find_mus(read(text)).clauses == (2, 3)
    monkeypatch.setattr(encoding, "MAX_CLAUSES", 100)
    formula = read(text)
    with pytest.raises(qxcnf.UsageError, match=r"limit of 100, .* is 'wide'; solver cp-sat"):
        qxcnf.find_mus(formula)


def test_kinds_and_rounds_can_be_switched_off():
    text = "".join(
        f"@idle_{n} 2 y{n} 3 z{n} >= 2 ;\n@need_{n} 2 x{n + 1} >= 1 ;\n" for n in range(20)
    )
    text += "@cap " + " ".join(f"1 x{n + 1}" for n in range(20)) + " <= 19 ;"
    arguments = ["mus", "--solver=cp-sat", "-v", "-o", os.devnull]
    for without in ([], ["kinds"], ["putting-off"]):
        log = run(*arguments, *(f"--without={name}" for name in without), stdin=text).stderr
        assert [name for name in ("kinds", "putting-off") if f" {name}: " not in log] == without
        assert "21 constraints left, 21 of them necessary" in log
