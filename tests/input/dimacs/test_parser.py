"""What is read, warned of and refused."""

import csv
import gzip
import json
import re
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qxcnf import InputError, read_formula
from qxcnf.answers.results import Stats, result_of
from qxcnf.input.dimacs import preamble
from qxcnf.report.sets.dimacs import dimacs
from qxcnf.report.sets.gcnf import gcnf
from tests.strategies import formulas
from tests.support import CASES, assert_one_line, read, run, run_json

with open(CASES / "expected.tsv", newline="") as table:
    EXPECTED = list(csv.DictReader(table, delimiter="\t"))


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_sample_files(case):
    done = run("mus", case["file"], "--mode", "preferred", "--format", "json", cwd=CASES)
    assert case["stderr_mentions"] in done.stderr.lower()
    if case["status"] == "error":
        assert_one_line(done, 2, case["file"])
        return
    answer = json.loads(done.stdout)
    assert done.returncode == (case["status"] == "satisfiable")
    assert answer["status"] == case["status"]
    assert " ".join(map(str, answer["clauses"])) == case["clauses"]
    assert "|".join(map(str, answer["groups"])) == case["groups"]


@given(formulas(), st.sampled_from([dimacs, gcnf]))
def test_writing_then_reading_keeps_the_members(formula, writer):
    result = result_of(formula, "mus", "stopped", range(formula.size), Stats())
    again = read("".join(writer(formula, result)), strict=True)
    assert (again.clauses, list(again.owners)) == (formula.clauses, list(formula.owners))
    if writer is dimacs or formula.numbered:
        assert again.groups == formula.groups


@pytest.mark.parametrize(
    ("text", "line", "mention"),
    [
        ("p cnf 2 1\nx 1 2 0\n", 2, "XOR"),
        ("p cnf 2 1\ne 1 2 0\n1 0\n", 2, "QDIMACS"),
        ("p cnf 2 1\n1 2 <= 1\n", 2, "cardinality"),
        ("p knf 2 1\nk 1 1 2 0\n", 1, "cardinality"),
        ("p inccnf\n1 0\na 1 0\n", 1, "incremental"),
        ("p edge 2 1\n", 1, "p edge"),
        ("p cnf 1 1\n1 0\np cnf 1 1\n", 3, "second header"),
        ("1 0\np cnf 1 1\n", 2, "before the first clause"),
        ("p cnf 1\n", 1, "VARIABLES CLAUSES"),
        ("p cnf 1 -1\n", 1, "-1"),
        ("p cnf 2 1\n1 -0 2 0\n", 2, "-0"),
        ("p cnf 2 1\n1 ٢ 0\n", 2, "literal"),
        ("p cnf 2 1\n" + "7" * 5000 + " 0\n", 2, "40 digits"),
        ("p cnf 2 2\n1 0\n%\n-1 0\n", 4, "trailer"),
        ("p cnf 2 5\n1\n2 0\n-1 0\n", 2, "5 clauses"),
        ("p cnf 2 5\n1 0 2 0\n", 2, "5 clauses"),
        ("p cnf 2 2\n1 2\n0\n", 2, "2 clauses"),
        ("p cnf 2 1\n1 2 0\n-1", 3, "ends inside"),
        ("1 2 0\n-1", 2, "ends inside"),
        ("0 1 0\n-1 0\n", 1, "count from 1"),
        ("p wcnf 1 2 9\n1 1 0\n9", 3, "ends inside"),
        ("p gcnf 1 2 2\n{1} 1 0\n{2}", 3, "ends inside"),
        ("p gcnf 2 5 2\n{1} 1\n{2} 2 0\n", 2, "does not end in 0"),
        ("p gcnf 1 1 1\n1 0\n", 2, "group"),
        ("p gcnf 1 1 1\n{-1} 1 0\n", 2, "group"),
        ("p wcnf 1 1\n1,5 1 0\n", 2, "weight"),
        ("p wcnf 1 1\n1e9999 1 0\n", 2, "weight"),
        ("p wcnf 1 1\nnan 1 0\n", 2, "weight"),
        ("p cnf 1 1\np cnf 1 2\n1 0\n", 2, "second header"),
        ("p wcnf 1 1 5\np wcnf 1 1 6\n5 1 0\n", 2, "second header"),
        ("p cnf 1 2 1 0 -1 0\n", 1, "lines of their own"),
        ("p cnf 1 1 x\n1 0\n", 1, "'x'"),
        ("p cnf\n", 1, "empty"),
        ("p cnf\n1 0\n-1", 3, "ends inside"),
        ("A title\np cnf 1 2\n1 0\n", 1, "do not confirm"),
        ("A title\np cnf\n1 0\n", 1, "do not confirm"),
        ("A title\n-1 0\np cnf 1 1\n1 0\n", 1, "'A'"),
        ("Only some\nprose\n", 1, "'Only'"),
        ("p cnf 1 1\nw one 2\n1 0\n", 2, "'w'"),
        ("h 1 0\no2 3 -1 0\n", 2, "multi-objective"),
        ("p mcnf 1 1\n", 1, "multi-objective"),
        ("p cnf 1 1\nc qx group\n1 0\n", 2, "NAME"),
        ("p cnf 1 1\nc qx end now\n1 0\n", 2, "c qx end"),
        ("c only a comment\n", None, "empty"),
        ("PK\x03\x04", None, "zip"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_refusals_name_the_line_and_the_cause(text, line, mention):
    with pytest.raises(InputError, match=mention) as refusal:
        read(text)
    assert refusal.value.line == line


@pytest.mark.parametrize(
    ("text", "clauses", "mention"),
    [
        ("p cnf 2 9\n1 2 0\n", [(1, 2)], "9 clauses, but there are 1"),
        ("p cnf 1 1\n1 2 0\n", [(1, 2)], "1 variable, but variable 2"),
        ("p cnf 2 1\n1 2 0\n0\n", [(1, 2)], "ignored a 0"),
        ("p cnf 2 2\n1 2\n-1\n", [(1, 2), (-1,)], "one clause a line"),
        ("p gcnf 2 2 2\n{1} 1\n{2} 2 0\n", [(1,), (2,)], "one clause a line"),
        ("p wcnf 2 2 9\n9 1\n1 2 0\n", [(1,), (2,)], "one clause a line"),
        ("p gcnf 1 1 1\n{4} 1 0\n", [(1,)], "group 4"),
        ("p cnf 2 1 2\n1 0\n", [(1,)], "line 1: (warning: )?ignored '2'"),
        ("p cnf 2 1 0 c note\n1 0\n", [(1,)], "ignored '0'"),
        ("p cnf 2 1 -2 7 0\n1 0\n", [(1,)], "ignored '-2 7 0'"),
        ("p cnf 2 1\np cnf 2 1 2\n1 0\n", [(1,)], "line 2: (warning: )?ignored '2'"),
        ("p gcnf 2 1 1 2\n{1} 1 0\n", [(1,)], "ignored '2'"),
        ("p wcnf 2 1 9 9 0.5\n3 1 0\n", [(1,)], "ignored '9 0.5'"),
        ("p cnf\n1 0\n", [(1,)], "no counts"),
        ("p gcnf\n{1} 1 0\n", [(1,)], "no counts"),
        ("p wcnf\n3 1 0\n", [(1,)], "no counts"),
        ("c a\n2026\n% b\np = 1\nh i\n0 conflicts\np cnf 1 1\n1 0\n", [(1,)], "line 2.* skipped"),
        ("Parsing\np wcnf 1 1 2\n2 1 0\n", [(1,)], "skipped"),
        ("w 1 .5\np cnf 2 1\n1\nw -2 1e-3 0\n2 0\n%\n0\nW 1 1/3\n", [(1, 2)], "line 1.* weights"),
        ("p gcnf 1 1 1\n{1} 1 0\nw 1 0.3 0.7\n", [(1,)], "line 3.* weights"),
    ],
)
def test_warnings(text, clauses, mention):
    formula = read(text)
    assert formula.clauses == clauses
    assert len(formula.warnings) == 1 and re.search(mention, formula.warnings[0])
    with pytest.raises(InputError, match=mention):
        read(text, strict=True)


def test_a_doubtful_format_names_the_option_or_the_keyword():
    formula = read("-2 1 0\n")
    assert formula.clauses == [(-2, 1)]
    assert len(formula.warnings) == 1 and "input_format wcnf" in formula.warnings[0]
    with pytest.raises(InputError, match="input_format wcnf"):
        read("2 1 0\n")
    assert read("2 1 0\n", input_format="cnf").clauses == [(2, 1)]


@pytest.mark.parametrize(
    ("top", "weights", "background"),
    [
        ("4.75", "4.75 4.7499999999999999999 -5 475e-2", [0, 3]),
        ("1e+16", "10000000000000000 9999999999999999 1E-05 h", [0, 3]),
        ("-1", "-1 -1.5 -3 +.5", [0, 3]),
    ],
)
def test_weights_are_compared_exactly(top, weights, background):
    clauses = "".join(f"{weight} 1 0\n" for weight in weights.split())
    assert read(f"p wcnf 1 4 {top}\n{clauses}", strict=True).background == background


def test_comments_count_among_a_log_and_between_equal_headers():
    formula = read("c 1 A\nLog\np cnf 2 1\nc 2 B\nP  CNF 2 1\n1 2 0\n")
    assert (formula.names, list(formula.lines)) == ({1: "A", 2: "B"}, [6])


def test_headerless_wcnf_goes_by_suffix_or_option(tmp_path):
    text = "5 1 0\n3 -1 0\n"
    (tmp_path / "f.wcnf.gz").write_bytes(gzip.compress(text.encode()))
    assert read_formula(tmp_path / "f.wcnf.gz").clauses == [(1,), (-1,)]
    assert run_json("mus", "--input-format", "wcnf", "--strict", stdin=text)["clauses"] == [1, 2]
    assert_one_line(run("mus", "--strict", stdin=text), 2, "line 1", "header")
    assert_one_line(run("mus", "--input-format", "wcnf", stdin="p cnf 0 0\n"), 2, "header says cnf")


def test_memory_does_not_follow_the_header():
    tracemalloc.start()
    formula = read(f"p gcnf {10**15} {10**15} {10**15}\n{{{10**15}}} {10**15} 0\n")
    assert formula.size == 1 and tracemalloc.get_traced_memory()[1] < 1_000_000
    tracemalloc.stop()


def test_a_log_has_a_limit(monkeypatch):
    monkeypatch.setattr(preamble, "MAX_LOG_LINES", 2)
    assert read("A\nB\np cnf 1 1\n1 0\n").clauses == [(1,)]
    with pytest.raises(InputError, match="line 1"):
        read("A\nB\nD\np cnf 1 1\n1 0\n")


def test_clasps_assumptions_earn_a_warning():
    (warning,) = read("p cnf 2 1\nc assume 1 -2\n-1 0\nc assume 2 queens\n").warnings
    assert "line 2: warning: clasp's 'c assume' line is not applied" in warning
