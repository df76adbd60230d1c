"""Text for people, and users' text in every format."""

import csv
import io
import json
import os

import pytest

from qxcnf import read_formula
from qxcnf.options import SOLVERS
from tests.strategies import hard_formula
from tests.support import (
    CAR,
    EIGHT,
    cnf,
    posix,
    run,
    run_json,
)

CHAIN = cnf([(1,), *((-v, v + 1) for v in range(1, 3000)), (-3000,)])


def test_competition_lines_are_short():
    lines = run("mus", "--format", "competition", stdin=CHAIN).stdout.splitlines()[1:]
    assert max(map(len, lines)) <= 4096
    assert [int(word) for line in lines for word in line[2:].split()] == [*range(1, 3002), 0]


@pytest.mark.parametrize("solver", ("auto", *SOLVERS))
def test_textbook_makes_the_ten_tests(solver):
    answer = run_json("mus", EIGHT, "--mode", "textbook", "--solver", solver)
    assert answer["clauses"] == [3, 4, 7]
    assert answer["stats"]["oracle_calls"] == answer["stats"]["solver_calls"] == 10


def test_json_carries_lines_and_names():
    answer = run_json("mus", CAR)
    assert (answer["schema"], answer["names"]) == (1, {"1": "SUNROOF", "3": "SKI_PACKAGE"})
    assert answer["members"][0] == {"group": None, "clauses": [5], "lines": [15], "literals": [[1]]}


def test_a_large_trace_stays_small():
    text = cnf([(1,), *(c for v in range(1, 300) for c in [(-v, v + 1), (v, 999)]), (-300,)])
    rows = run("trace", stdin=text).stdout.splitlines()
    assert len(rows) > 600 and max(map(len, rows)) <= 80
    tree = run("trace", "--format", "dot", stdin=text).stdout
    assert "The tree is cut" in tree and tree.count("fillcolor") <= 127


def test_text_falls_back_to_ascii():
    environment = {**os.environ, "PYTHONIOENCODING": "ascii"}
    assert "SUNROOF -> !ROOF_RACK" in run("mus", CAR, "--format", "text", env=environment).stdout
    assert run("trace", EIGHT, env=environment).stdout.isascii()


def test_text_says_whether_the_rest_is_satisfiable():
    def closing(clauses):
        return run("mus", "--format", "text", "--mode", "preferred", stdin=cnf(clauses)).stdout

    assert "any one of these clauses is enough" in closing([(1,), (-1,)])
    assert "still unsatisfiable" in closing([(1,), (-1,), (2,), (-2,)])
    undecided = closing([(1,), (-1,), *hard_formula(first=2)])
    assert "enough" not in undecided and "still unsatisfiable" not in undecided


HOSTILE = '=\x1b[2J"\\N&amp;\u202e'


@pytest.mark.parametrize(
    "arguments",
    [
        *(["mus", "--format", name] for name in ("dimacs", "gcnf", "text", "json")),
        *(["trace", "--format", name] for name in ("text", "dot", "json")),
        ["stats"],
        ["enumerate"],
        ["verify"],
        ["mus", "--assume", "=2J"],
    ],
)
def test_users_text_stays_text(arguments, tmp_path):
    path = tmp_path / ("=\x1b[2J\n.cnf" if os.name == "posix" else "=\u202e.cnf")
    text = f"c 1 {HOSTILE}\np cnf 1 9\nc qx group {HOSTILE}\n1 0\nc qx end\n-1 0\n2 0\n"
    path.write_text(text, encoding="utf-8")
    done = run(*arguments, path)
    assert (done.stdout + done.stderr).replace("\n", "").isprintable()
    assert all(line.startswith("qxcnf: ") for line in done.stderr.splitlines())
    if "json" in arguments:
        assert (
            json.loads(done.stdout)["groups"]
            == [json.loads(done.stdout)["names"]["1"]]
            == [HOSTILE]
        )
    if "dot" in arguments:
        assert r"=\\x1b[2J\"\\N&amp;amp;\\u202e" in done.stdout


def test_escaping_does_not_merge_groups():
    text = "p cnf 1 2\nc qx group a\x1b\n1 0\nc qx group a\\x1b\n-1 0\n"
    assert read_formula(run("mus", stdin=text).stdout.encode()).size == 2


@posix
def test_csv_cells_are_not_formulas(tmp_path):
    (tmp_path / '=1,"2').write_bytes(EIGHT.read_bytes())
    done = run("stats", '=1,"2', "--format", "csv", cwd=tmp_path)
    assert next(csv.DictReader(io.StringIO(done.stdout)))["file"] == "'=1,\"2"
