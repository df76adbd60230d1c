"""Inputs on which an answer is easily false, or something is easily lost."""

import os
import subprocess
import sys

import pytest

import qxcnf
from qxcnf import build_formula, read_formula, write_formula
from qxcnf.reasons import readings
from qxcnf.solvers.counting.cache import BoundCache
from qxcnf.support.saving import Target
from tests.strategies import hard_formula
from tests.support import (
    CASES,
    ROOT,
    assert_one_line,
    cnf,
    forks,
    linux,
    patched,
    read,
    run,
    run_json,
)

FAULTS = CASES / "faults"


def flowed(arguments, **more):
    return " ".join(run(*arguments.split(), cwd=FAULTS, **more).stdout.split())


@pytest.mark.parametrize(
    ("arguments", "shown", "hidden"),
    [
        ("two-conflicts.cnf --all --full", '"B-off" cannot hold', "innocent"),
        ("two-conflicts.cnf --all --format html", "&quot;B-off&quot; cannot hold", "innocent"),
        ("settles.cnf", '"left" and "right" cannot all hold', "settles"),
        ("many-background-sections.cnf.xz", 'Given step 1, "b" cannot hold', "background"),
        ("idle-background.cnf.xz", '"start" means that', "background"),
        ("long-headings.cnf --sections", "The 2 constraints", "Its own"),
        ("title-glued.cnf --sections", "The 2 constraints", "plan.py"),
        ("wildcard.cnf --helpers aux_*", "a requires b", "aux_1"),
    ],
)
def test_reasons(arguments, shown, hidden):
    text = flowed(f"explain {arguments}")
    assert shown in text and hidden not in text


def test_a_pattern_is_not_taken_for_a_file_name(tmp_path):
    (tmp_path / "aux_notes.txt").touch()
    done = run("explain", FAULTS / "wildcard.cnf", "--helpers", "aux_*", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    ("headings", "labels"),
    [
        (["-a", "a", "--- a ---"], ["-a", "a"]),
        (["C#", "C", "== C"], ["C#", "C"]),
        (["== rule ==", "rule"], ["rule"]),
        (["long " * 50 + "a", "other"], [("long " * 40).strip(), "other"]),
    ],
)
def test_different_headings_stay_apart(headings, labels):
    text = f"p cnf 1 {len(headings)}\n" + "".join(f"c {heading}\n1 0\n" for heading in headings)
    assert list(dict.fromkeys(read(text, sections=True).groups.values())) == labels


def test_a_name_where_a_heading_would_stand_earns_a_warning():
    path = FAULTS / "heading-taken-as-name.cnf"
    assert "line 4: warning: 'day=2' is read as" in run("mus", path, "--sections").stderr
    assert not run("mus", path).stderr


@pytest.mark.parametrize("question", [qxcnf.explain, qxcnf.find_mus])
def test_a_background_that_conflicts_shows_its_labels(question, tmp_path):
    rules = {"opens": [[3], [2]], "stays shut": [[-2]], "lights": [[3]]}
    formula = build_formula({"wish": [[1]]}, background=rules)
    write_formula(formula, tmp_path / "f")
    results = [question(formula), question(read_formula(tmp_path / "f"))]
    for result in [*results, question(rules, background=list(rules))]:
        assert '"opens", "stays shut"\n' in str(result) and "lights" not in str(result)


@pytest.mark.parametrize(
    ("model", "chosen", "is_cut"),
    [
        ((FAULTS / "bits.out").read_text(), ["-1", "-2", "-3", "4"], False),
        ("s OPTIMUM FOUND\nv 1000\n", ["1", "-2", "-3", "-4"], False),
        ("v 10\nv 10\n", ["1", "-2", "3", "-4"], False),
        ("0011\n", ["-1", "-2", "3", "4"], False),
        ("o 0\nv 10\n", ["1", "-2"], True),
        ("s OPTIMUM FOUND\nv 1 0\n", ["1"], False),
        ((FAULTS / "model.z3").read_text(), ["-1", "2", "-3", "-4"], False),
        ("sat\n-1 2 -3 -4\n", ["-1", "2", "-3", "-4"], False),
        ("s SATISFIABLE\nv -1 2 -3", ["-1", "2", "-3"], True),
    ],
)
def test_models_of_other_solvers(model, chosen, is_cut, tmp_path):
    (tmp_path / "f").write_text("p cnf 4 1\n4 -4 0\n")
    arguments = ["mcs", tmp_path / "f", "--choices", "-", "--repaired"]
    if is_cut:
        done = run(*arguments, stdin=model)
        assert (done.returncode, done.stdout) == (2, "") and "cut off" in done.stderr
    else:
        assert run_json(*arguments, stdin=model)["groups"] == chosen


def test_what_holds_no_answer_is_named():
    done = run("mus", "model.cnf", "--choices", "model.minisat", cwd=FAULTS)
    assert_one_line(done, 2, "MiniSat", "result file")
    assert_one_line(run("verify", "bits.cnf", "bits.out", cwd=FAULTS), 2, "line 2", "MaxSAT")


@linux
def test_a_failed_write_leaves_the_old_file(tmp_path):
    (tmp_path / "f").write_text("old")
    script = (
        "import qxcnf, resource; resource.setrlimit(resource.RLIMIT_FSIZE, (99, 99))\n"
        f"qxcnf.write_formula([[v] for v in range(1, 999)], {str(tmp_path / 'f')!r})"
    )
    done = subprocess.run([sys.executable, "-Bc", script], cwd=ROOT, capture_output=True, text=True)
    assert "UsageError" in done.stderr and "cannot write" in done.stderr
    assert (tmp_path / "f").read_text() == "old" and os.listdir(tmp_path) == ["f"]


@pytest.mark.parametrize(
    "formula",
    [
        build_formula({"7": [[1]]}),
        build_formula({"a\tb": [[1]]}),
        build_formula({10**41: [[1]]}),
        build_formula([[1]], names={"= a": 1}),
    ],
)
def test_what_a_file_cannot_keep_earns_a_warning(formula, tmp_path):
    with pytest.warns(UserWarning, match="will be read back as"):
        write_formula(formula, tmp_path / "f")
    assert read_formula(tmp_path / "f", strict=True).size == 1


def test_no_file_is_written_that_would_be_refused(tmp_path):
    write_formula({"1" * 41: [[1]]}, tmp_path / "f")
    with pytest.raises(qxcnf.UsageError, match="40 digits"):
        write_formula([[10**41]], tmp_path / "f")
    assert read_formula(tmp_path / "f").groups == {0: "1" * 41}


def test_two_spellings_are_one_file_where_case_is_ignored(tmp_path):
    (tmp_path / "probe").touch()
    ignores_case = (tmp_path / "PROBE").exists()
    assert Target(str(tmp_path / "Out")).is_same(Target(str(tmp_path / "out"))) == ignores_case


@pytest.mark.parametrize(("marker", "shown"), [("", "lines 2-"), ("c qx group first\n", "first")])
def test_a_stopped_reason_lists_its_members(marker, shown):
    text = (
        cnf([*hard_formula(), (999,), (-999,)])
        .replace("\n", f"\n{marker}", 1)
        .replace("\n999", "\nc qx end\n999")
    )
    done = run("explain", "--mode=textbook", "--timeout=2", "--full", stdin=text)
    assert done.returncode == 3 and shown in done.stdout


@forks
def test_a_stopped_search_for_the_best_repair_has_the_default_one():
    stalled = patched(
        "import time, qxcnf.solvers.sat.maxsat as m\n"
        "m.cheapest_correction = lambda *_: time.sleep(99)"
    )
    path = FAULTS / "random.cnf"
    for mode in ("smallest", "cheapest"):
        stopped = run_json("mcs", path, "--mode", mode, "--timeout=2", command=stalled)
        assert (stopped["status"], stopped["clauses"]) == (
            "stopped",
            run_json("mcs", path)["clauses"],
        )


@forks
def test_a_deadline_stops_the_layout():
    stalled = patched(
        "import time, qxcnf.report.explain.by_clause.citations as c\n"
        "c.outline = lambda *_: time.sleep(999)"
    )
    wide = cnf([range(1, 4000), *([-v] for v in range(1, 4000))])
    done = run("explain", "--format=html", "--timeout=2", stdin=wide, command=stalled)
    assert done.returncode == 3 and "Stopped before the steps by clause" in done.stdout


def test_a_wide_clause_is_read_back_without_a_call_for_each_literal(monkeypatch):
    wide = list(range(1, 2001))
    rules = {"some": [wide], "none": [[-variable] for variable in wide]}
    monkeypatch.setattr(readings, "quickxplain", None)
    all_off = {-variable for variable in wide}
    found = readings.Reader(qxcnf.build_formula(rules), [0, 1], [], lambda _: all_off, BoundCache())
    assert next(found.readings(None)).statement == tuple(wide)


def test_the_bounds_of_stats():
    table = flowed("stats random.cnf")
    assert "fewer calls than the lower bound" in table
    assert "fewer calls" not in flowed("stats ../eight-clauses.cnf --mode textbook")
    row = run_json("stats", FAULTS / "random.cnf")
    assert f"2k {row['junker_bound_for_members']} " in table
    assert row["deletion_calls_for_members"] == row["members"] + 1


def test_all_public_names_are_listed():
    assert set(qxcnf.__all__) <= set(dir(qxcnf))
