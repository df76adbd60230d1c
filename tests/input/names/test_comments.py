import csv

import pytest

from tests.support import CASES, read, run, run_json


@pytest.mark.parametrize(
    ("comments", "names"),
    [
        ("c 1 A\nc 2$ B\nc 3: C\nc var 4 D\nc varname 5 E", dict(enumerate("ABCDE", 1))),
        ('c 1 KILL bool\nc 4 PATH nonbool "/var/run"', {1: "KILL", 4: "PATH"}),
        ("c 1 Radio\nc 2 Unsigned int", {1: "Radio", 2: "Unsigned int"}),
        ("c 1 Signed int\nc 2 Long string", {1: "Signed int", 2: "Long string"}),
        ("c 2 variables\nc 1 SIZE int\nc 2 PATH string", {1: "SIZE", 2: "PATH"}),
        ("c 1 Sun Roof\nc 2 Roof Rack", {1: "Sun Roof", 2: "Roof Rack"}),
        ("c 3 clauses follow\nc\nc 5 variables\nc 2019 edition\nc 1 2 0\nc 0 zero", {}),
        ("c a <-> -1\nc b <-> -2\nc c <-> 2\nc d <-> T", {1: "!a", 2: "c"}),
        (
            "c 4 (f a b)\nc 1 (g a)\nc\nc 2 (> a 1)\nc\nc 3 (see above)",
            {4: "(f a b)", 1: "(g a)", 2: "(> a 1)"},
        ),
        ("c #vars 3\nc seed 1\nc bug#1 is fixed\nc 1 = true and 0 = false\nc x#1 0", {}),
        ("c step 1\nc seed 2", {}),
        ("c step 1\nc seed 42", {}),
        ("c rows 2\nc cols 3", {}),
        ("c day 1\nc day 2", {}),
        ("c phase 1 of two\nc stage 2 of two", {}),
        ("c rain 2\nc &1 3\nc wet 1", {1: "wet", 2: "rain", 3: "&1"}),
        ("c seed 2\nc at(a,1) 2\nc at(b,1) 4 --x --y", {2: "at(a,1)", 4: "at(b,1)"}),
        (
            "c Var 'x_1' direct represents '-2' with '2'\n"
            "c Var 'x_1' order represents '3' with '3'\n"
            "c Encoding variable: b with domain: bool (representing constraint )\n"
            "c Var represented with SAT variable 4\n"
            "c Encoding variable: n with domain: int(1..2) (representing constraint )\n"
            "c Var represented with SAT variable 5",
            {2: "x_1=-2", 3: "x_1<=3", 4: "b", 5: "n=2"},
        ),
        ("c 1 pigeon per hole\nc 1 A\nc 2 word\nc var 2 B", {1: "A", 2: "B"}),
    ],
)
def test_names(comments, names):
    assert read(f"{comments}\np cnf 5 1\n1 0\n").names == names


with open(CASES / "names" / "expected.tsv", newline="") as table:
    EXPECTED = list(csv.DictReader(table, delimiter="\t"))


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["names_file"] or case["file"])
def test_sample_names(case):
    more = ["--names", case["names_file"]] if case["names_file"] else []
    names = run_json("mus", case["file"], *more, cwd=CASES / "names")["names"]
    assert "|".join(f"{number}={name}" for number, name in names.items()) == case["names"]


def test_the_comment_directly_above_a_clause_is_kept():
    text = "p cnf 2 5\nc rule A\n1 0\n2 0 c aside\n1 0\nc far\n\n1 0\nc 2 NAME\n-1 0\n"
    assert read(text).provenance.comments == {0: " rule A"}
    assert read("p cnf 1 3\n1 0\nc 3 apples\x1b fall\n-1 0\n1 0\n").provenance.comments.keys() == {
        1
    }
    shown = run("mus", "--format", "text", stdin="p cnf 1 2\nc a\x1b b\n1 0\n-1 0\n").stdout
    assert "# a\\x1b b\n" in shown
