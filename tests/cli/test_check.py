"""`check` gives its verdict first, and bounds the work on its reason."""

import json
import shlex
import subprocess

import pytest
from hypothesis import given

import qxcnf
from qxcnf.formula.packed import PackedClauses
from qxcnf.formula.subformula import Subformula
from qxcnf.search.mus.propagation import conflict_in
from tests.strategies import formulas, hard_formula, random_formula
from tests.support import (
    CAR,
    COMMAND,
    EIGHT,
    assert_one_line,
    cnf,
    forks,
    patched,
    run,
    satisfiable,
)

LITTLE_EFFORT = patched("import qxcnf.questions.check as c; c.LEAST_EFFORT = 0")
UNSATISFIABLE = cnf(random_formula(0, 80, 420).clauses)


def test_the_verdict_comes_before_the_reason(tmp_path):
    (tmp_path / "f.cnf").write_text(UNSATISFIABLE)
    endless = (
        "import time, qxcnf.questions.explain.answer as a; a.Explainer.one = lambda *_: input()"
    )
    command = [*patched(endless), "check", tmp_path / "f.cnf"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as check:
        assert check.stdout.readline() == b"The formula is unsatisfiable.\n"
        check.kill()
    done = run("check", EIGHT, "--format", "json")
    assert "unsatisfiable" in done.stderr and json.loads(done.stdout)["status"] == "minimal"


def test_past_its_effort_it_names_the_command_that_goes_on(tmp_path):
    path = tmp_path / "a b.cnf"
    path.write_text(UNSATISFIABLE)
    first, again = (run("check", path, "--assume", 1, command=LITTLE_EFFORT) for _ in range(2))
    assert first.returncode == 1 and first.stdout == again.stdout
    assert "Stopped early with an unsatisfiable subset" in first.stdout
    _, *arguments = shlex.split(first.stdout.partition("To go on: ")[2])
    assert arguments == ["explain", str(path), "--assume", "1"]
    assert "Each is needed" in " ".join(run(*arguments).stdout.split())
    assert "To go on" not in run("check", EIGHT).stdout


@forks
def test_assert_satisfiable_does_the_same(monkeypatch):
    monkeypatch.setattr("qxcnf.questions.check.LEAST_EFFORT", 0)
    with pytest.raises(AssertionError, match=r"explain\(\) goes on"):
        qxcnf.assert_satisfiable(random_formula(0, 80, 420))


def test_several_files_get_a_line_each_and_the_worst_code(tmp_path):
    (tmp_path / "good").write_text("p cnf 1 1\n1 0\n")
    (tmp_path / "cut").write_text("p cnf 1 2\n1 0\n")
    (tmp_path / "hard").write_text(cnf(hard_formula()))
    assert run("check", "good", "good", cwd=tmp_path).returncode == 0
    done = run("check", EIGHT, "good", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, f"{EIGHT}: unsatisfiable\ngood: satisfiable\n")
    done = run("check", "cut", "absent", CAR, "--format", "json", cwd=tmp_path)
    statuses = [json.loads(line)["status"] for line in done.stdout.splitlines()]
    assert (done.returncode, statuses) == (2, ["refused", "refused", "unsatisfiable"])
    done = run("check", "hard", "good", "--timeout", 0.3, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (3, "hard: unknown\ngood: unknown\n")


def test_explain_derives_no_reason_that_cannot_fit():
    failing = patched("import qxcnf.reasons.find as f; f.SCREEN_MEMBERS = 5; f.derive = None")
    done = run("explain", stdin=UNSATISFIABLE, command=failing)
    assert done.returncode == 0 and "--full" in done.stdout


def test_including_takes_an_ordinary_mus_that_holds_the_clause():
    failing = patched("import qxcnf.search.mus.including as i; i.search_including = None")
    assert run("mus", CAR, "--including", 5, command=failing).stdout == run("mus", CAR).stdout


@pytest.mark.parametrize(("file", "meant"), [(CAR, "explain"), ("plan.py", "run")])
def test_a_file_without_a_command(file, meant):
    assert_one_line(run(file, "--full", command=COMMAND), 2, f"qxcnf {meant} ", "--full")


@given(formulas())
def test_propagation_on_packed_clauses_finds_what_plain_propagation_does(formula):
    packed = PackedClauses()
    packed.extend(clauses := list(filter(None, Subformula.of(formula).clauses)))
    true = {clause[0] for clause in clauses if len(clause) == 1}
    for _ in clauses if true else ():
        left = ({x for x in clause if -x not in true} for clause in clauses)
        true = true.union(*(each for each in left if len(each) == 1))
    is_refuted = any(all(-x in true for x in clause) for clause in clauses)
    core = conflict_in(packed, looks=10**6)
    assert not core or not satisfiable(clauses[position] for position in core)
    if all(len(set(clause)) == len(clause) for clause in clauses):
        assert bool(core) == is_refuted
