"""The command-line contract: exit codes and options."""

import csv
import io
import json
import lzma
import os
import re

import pytest

from qxcnf import __version__, read_formula
from qxcnf.cli.main import qxcnf
from tests.strategies import pigeonhole
from tests.support import (
    CAR,
    CASES,
    EIGHT,
    ROOT,
    WITHOUT_POSIX,
    assert_one_line,
    cnf,
    forks,
    patched,
    run,
    run_json,
    satisfiable,
)
from tests.test_quickxplain import WORKED_EXAMPLE

COMMANDS = qxcnf.list_commands(None)
SATISFIABLE, BACKGROUND_CONFLICT = CASES / "satisfiable.cnf", CASES / "background-conflict.gcnf"


def test_version_and_usage():
    assert run("--version").stdout.splitlines() == [f"qxcnf {__version__}"]
    assert run().returncode == 2 and "Usage" in run().stderr


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_examples_and_the_manual_has_every_option(command):
    assert f"qxcnf {command}" in run(command, "--help").stdout.partition("Examples:")[2]
    manual = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    for parameter in qxcnf.get_command(None, command).params:
        assert all(name in manual for name in parameter.opts if name.startswith("-"))


@pytest.mark.parametrize("command", COMMANDS)
def test_help_lists_each_option_once_under_its_heading(command):
    text = run(command, "--help").stdout
    headings = ["The script"] * (command == "run") + ["The answer", "The input", "The search"]
    assert re.findall(r"^(\w[\w ]*):$", text, re.M) == headings
    listed = re.findall(r"^  (?:-\w, )?(--[\w-]+)", text.partition(f"{headings[0]}:")[2], re.M)
    options = [each.opts[-1] for each in qxcnf.get_command(None, command).params]
    assert sorted(listed) == sorted(["--help", *(name for name in options if name[0] == "-")])


@pytest.mark.parametrize(
    "arguments",
    [
        ["nonsense"],
        ["mus", "--bogus"],
        ["mus", "no such file"],
        ["mus", ROOT],
        ["mus", EIGHT, "--split", "1.5"],
        ["mus", EIGHT, "--timeout", "nan"],
        ["mus", EIGHT, "--timeout", "-1"],
        ["mus", EIGHT, "--jobs", "0"],
        ["mus", EIGHT, "--max-size", "big"],
        ["mus", EIGHT, "--solver", "kissat404"],
        ["mus", EIGHT, "--background", "9"],
        ["mus", "-", "--background-file", "-"],
        ["mcs", EIGHT, "--repaired", "--format", "text"],
        ["stats", EIGHT, "no such file"],
    ],
)
def test_bad_usage_is_one_line(arguments):
    assert_one_line(run(*arguments, stdin="p cnf 0 0\n"), 2)


@pytest.mark.parametrize(
    ("arguments", "code", "lines", "competition_code"),
    [
        (["mus", EIGHT, "--mode", "preferred"], 0, "s UNSATISFIABLE\nv 3 4 7 0\n", 20),
        (["mus", CASES / "groups-sparse.gcnf"], 0, "s UNSATISFIABLE\nv 2 7 0\n", 20),
        (["mus", CASES / "named-groups.cnf"], 0, "s UNSATISFIABLE\nv 2 3 5 0\n", 20),
        (["mus", BACKGROUND_CONFLICT], 0, "s UNSATISFIABLE\nv 0\n", 20),
        (["mus", SATISFIABLE], 1, "s SATISFIABLE\n", 10),
        (["mus", EIGHT, "--timeout", "0"], 3, "s UNKNOWN\n", 0),
        (["mcs", EIGHT, "--mode", "preferred"], 0, "c kind: mcs\ns UNSATISFIABLE\nv 7 8 0\n", 20),
        (["mcs", SATISFIABLE], 1, "c kind: mcs\ns SATISFIABLE\n", 10),
        (["mcs", BACKGROUND_CONFLICT], 1, "c kind: mcs\ns UNSATISFIABLE\n", 20),
    ],
)
def test_statuses_and_exit_codes(arguments, code, lines, competition_code):
    for more in ([], ["--verify"], ["--format", "text"]):
        assert run(*arguments, *more).returncode == code
    done = run(*arguments, "--format", "competition")
    assert (done.stdout, done.returncode) == (lines, competition_code)


def test_remarks_go_to_standard_error_unless_quiet():
    assert "background is unsatisfiable" in run("mus", BACKGROUND_CONFLICT).stderr
    assert run("mus", CASES / "no-header.cnf", "-q").stderr == ""
    assert "p cnf" not in run("mus", SATISFIABLE).stdout


@pytest.mark.parametrize("name", ["named-groups.cnf", "groups-sparse.gcnf", "old-format.wcnf"])
def test_output_is_input(name):
    first = run("mus", stdin=lzma.compress((CASES / name).read_bytes())).stdout
    assert first == run("mus", CASES / name).stdout
    second = run("mus", "--strict", stdin=first).stdout
    assert first.partition("p cnf")[2] == second.partition("p cnf")[2]
    assert not satisfiable(read_formula(second.encode()).clauses)


def test_background_options(tmp_path):
    assert run_json("mus", EIGHT, "--background", "4-5,8")["status"] == "background-unsatisfiable"
    (tmp_path / "rule.cnf").write_text("p cnf 2 1\n-2 0\n")
    done = run(
        "mus", SATISFIABLE, "--background-file", "rule.cnf", "--format", "text", cwd=tmp_path
    )
    assert "rule.cnf:2" in done.stdout
    assert run_json("mus", SATISFIABLE, "--assume", "-2")["clauses"] == [1, 2]
    assert_one_line(run("mus", CAR, "--assume", "SUNROF"), 2, "SUNROOF")


@pytest.mark.parametrize("command", [None, WITHOUT_POSIX], ids=["fork", "spawn"])
@pytest.mark.parametrize("mode", ["fast", "preferred", "textbook"])
def test_jobs(mode, command):
    clauses = pigeonhole(5)
    more = {"command": command} if command else {}
    text = cnf([*clauses, *((*clause, 31) for clause in clauses)])
    answer = run_json("mus", "--jobs", 3, "--mode", mode, "--verify", stdin=text, **more)
    assert (answer["status"], answer["clauses"]) == ("minimal", [*range(1, len(clauses) + 1)])


@forks
def test_verify_flag_withholds_a_wrong_answer():
    broken = patched(
        "from qxcnf.search.mus import find\n"
        "find._steps = lambda state: state.working.confirm() or ()"
    )
    assert_one_line(run("mus", EIGHT, "--verify", command=broken), 4, "can go")


def test_smallest():
    answer = run_json("mus", CASES / "core-is-not-preferred.cnf", "--mode", "smallest")
    assert (answer["status"], answer["clauses"], answer["lower_bound"]) == ("minimal", [5, 6], 2)


def test_repaired():
    repaired = read_formula(run("mcs", CAR, "--repaired", "--mode", "preferred").stdout.encode())
    assert repaired.clauses == read_formula(CAR).clauses[:-1] and len(repaired.background) == 4
    done = run("mcs", SATISFIABLE, "--repaired")
    assert done.returncode == 1 and done.stdout.endswith("p cnf 2 2\n1 2 0\n-1 0\n")


def test_stats_gives_a_row_for_each_combination():
    arguments = ["stats", EIGHT, SATISFIABLE, "--mode", "textbook", "--mode", "fast"]
    arguments += ["--split", "half", "--split", "0.3"]
    rows = list(csv.DictReader(io.StringIO(run(*arguments, "--format", "csv").stdout)))
    objects = [json.loads(line) for line in run(*arguments, "--format", "json").stdout.splitlines()]
    table = run(*arguments).stdout.split("\n\n")[1]
    assert len(rows) == len(objects) == len(table.splitlines()) - 3 == 8
    expected = {"oracle_calls": 10, "oracle_true": 4, "oracle_false": 6, "by_solver": 10}
    expected |= {"junker_bound": 14.5, "deletion_calls": 9, "information_bound": 5.8}
    assert all(objects[0][key] == float(rows[0][key]) == value for key, value in expected.items())
    assert (objects[2]["members"], objects[2]["analyzed"]) == (8, 3)
    assert objects[2]["oracle_calls"] == run_json("mus", EIGHT)["stats"]["oracle_calls"]


def test_enumerate():
    done = run("enumerate", EIGHT)
    mcses = ["C 3 5", "C 3 8", "C 4", "C 5 7", "C 7 8"]
    assert sorted(done.stdout.splitlines()) == [*mcses, "U 3 4 7", "U 4 5 8"]
    assert "is complete" in done.stderr and "clause 4 in 2" in done.stderr
    assert sorted(run("enumerate", EIGHT, "--kind", "mcs").stdout.splitlines()) == mcses
    assert "U 2 7\n" in run("enumerate", CASES / "groups-sparse.gcnf").stdout
    assert run("enumerate", BACKGROUND_CONFLICT).stdout == "U\n"
    done = run("enumerate", SATISFIABLE)
    assert (done.stdout, done.returncode) == ("", 1)


@pytest.mark.parametrize("kind", ["both", "mcs"])
def test_enumerate_with_jobs_lists_each_set_once(kind):
    steps = [(-v, v + 1) for v in range(1, 6) for _ in range(3)]
    formula = cnf([(1,), *steps, (-6,)])
    one, three = (run("enumerate", "--kind", kind, "--jobs", n, stdin=formula) for n in (1, 3))
    assert sorted(three.stdout.splitlines()) == sorted(one.stdout.splitlines())
    assert (three.returncode, three.stderr) == (0, one.stderr)


def test_enumerate_with_a_limit_in_json():
    done = run("enumerate", EIGHT, "--kind", "mus", "--limit", 1, "--format", "json")
    found, summary = map(json.loads, done.stdout.splitlines())
    assert (found["kind"], found["groups"], done.returncode) == ("mus", [], 0)
    assert (summary["kind"], summary["complete"], summary["muses"]) == ("summary", False, 1)
    assert [member["clauses"][0] for member in summary["most_frequent"]] == found["clauses"]


def test_trace_is_the_worked_example():
    steps = run_json("trace", EIGHT, "--check-invariant")["steps"]
    assert [(step["tested"], step["result"]) for step in steps] == WORKED_EXAMPLE[1:]
    assert run_json("trace", SATISFIABLE)["steps"] == []
    tree = run("trace", EIGHT, "--format", "dot").stdout
    assert tree.count("step ") == 9 and 'A = {5–8}\\nstep 1: p({1–4}) = 0\\nreturns {7}"' in tree


def test_shell_completion():
    words = {
        "_QXCNF_COMPLETE": "bash_complete",
        "COMP_WORDS": "qxcnf mus --mode p",
        "COMP_CWORD": "3",
    }
    assert run(env={**os.environ, **words}).stdout == "plain,preferred\n"
