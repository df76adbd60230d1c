"""Building a formula in Python, saving it, and printing what is found."""

import enum
import json
import pickle
import re
from dataclasses import asdict, replace
from decimal import Decimal

import pytest
from hypothesis import given
from pysat.card import CardEnc
from pysat.formula import IDPool

import qxcnf
from qxcnf import build_formula, find_mcs, find_mus, read_formula, write_formula
from tests.strategies import formulas
from tests.support import CAR, CASES, flowed, run

RULES = {"a": [[1], [2]], ("b", 3): [[-1]], 0: [[3]], 7: [[-3, 1]], "nothing": []}


class Shift(enum.Enum):
    LATE = 1


class Slot:
    def __init__(self, day):
        self.day = day


def test_labels():
    assert find_mus(RULES, mode="preferred").groups == ("a", "b 3")
    assert find_mus(RULES, background=["a", ("b", 3)]).status == "background-unsatisfiable"
    assert sorted(map(str, (mus.groups for mus in qxcnf.enumerate_sets(RULES, kind="mus")))) == [
        "('a', 'b 3')",
        "(7, 'b 3', '0')",
    ]


def test_names():
    pool = IDPool()
    things = ["a", ("x", 2, Shift.LATE), Slot(4), frozenset("qp")]
    numbers = list(map(pool.id, things))
    counter = CardEnc.atmost(numbers, 1, vpool=pool)
    expected = {1: "a", 2: "x_2_LATE", 3: "Slot_4", 4: "{p,q}"}
    for names in (pool, dict(zip(things, numbers, strict=True)), dict(enumerate(things, 1))):
        formula = build_formula({"one": counter}, names=names)
        assert formula.names == expected
    assert find_mus(formula, assume=things[:2]).groups == ("one",)


def test_weights_go_by_label(tmp_path):
    formula = build_formula(
        {"a": [[1], [2]], "b": [[-1]], "c": [[-2]]}, weights={"a": 1.75, "b": 0.5}
    )
    write_formula(formula, tmp_path / "f")
    for each in (formula, read_formula(tmp_path / "f", strict=True)):
        repair = find_mcs(each, mode="cheapest")
        assert (repair.groups, repair.cost) == (("b", "c"), Decimal("1.5"))
    assert find_mcs(build_formula([[1], [-1]], weights=[2, 3]), mode="cheapest").clauses == (1,)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("written") / "f.cnf"


@given(formulas())
def test_what_is_written_reads_back(path, formula):
    write_formula(formula, path)
    again = read_formula(path, strict=True)
    assert (list(again.clauses), again.groups) == (list(formula.clauses), formula.groups)


def test_odd_text_reads_back_as_the_same_members(path):
    labels = ["a\n1 0", "a\\n1 0", "0", "12", "qx end", "é\xa0b"]
    background = {"qx end": [[2]], "2 queens": [[2]]}
    formula = build_formula(
        {label: [[1]] for label in labels}, background=background, names={"p\nq": 1}
    )
    with pytest.warns(UserWarning, match="and 2 more will change"):
        write_formula(formula, path)
    again = read_formula(path, strict=True)
    assert (again.owners, again.provenance.sections, again.names) == (
        formula.owners,
        formula.provenance.sections,
        {1: "p\\nq"},
    )


@pytest.mark.parametrize(
    ("call", "mention"),
    [
        (lambda: find_mus([[1]], background=[[1, 2]]), "use build_formula"),
        (lambda: find_mus(RULES, background="z"), "background: no group"),
        (lambda: find_mus(RULES, assume=[[1]]), "assume takes literals"),
        (lambda: find_mus(RULES, choose="--why"), "choose: no variable"),
        (lambda: find_mus(RULES, choices=[1]), "take paths"),
        (lambda: qxcnf.explain(RULES, why=9), "why: there is no variable"),
        (lambda: read_formula(CAR, max_size=5), "max_size raises it"),
        (lambda: build_formula({"a": [1, 2]}), "constraint 'a': clause 1 is not a list"),
        (lambda: build_formula({"a": 1}), "constraint 'a': expected a list"),
        (lambda: build_formula({1: [], "1": []}), "would both read"),
        (lambda: build_formula(RULES, names={1: 2}), "both sides"),
        (lambda: build_formula(RULES, names=["a"]), "IDPool"),
        (lambda: build_formula(RULES, weights={"z": 1}), "no constraint"),
        (lambda: build_formula(RULES, weights={"a": float("nan")}), "from 0 up"),
        (lambda: write_formula(RULES, CASES), "cannot write"),
    ],
)
def test_mistakes_in_pythons_terms(call, mention):
    with pytest.raises(qxcnf.QxcnfError, match=mention) as caught:
        call()
    assert " --" not in f" {caught.value}"


ROSTER = CASES / "encodings" / "roster-leave.cnf"
SUDOKU = CASES / "encodings" / "sudoku-boxes.cnf"
OPTIONS = CAR.with_name("options.cnf")


@pytest.mark.parametrize(
    ("function", "file", "keywords", "arguments"),
    [
        (qxcnf.explain, ROSTER, {}, "explain"),
        (qxcnf.explain, ROSTER, {"full": True}, "explain --full"),
        (qxcnf.explain, SUDOKU, {"sections": True}, "explain --sections"),
        (qxcnf.explain, OPTIONS, {"why": -2, "choose": 1}, "explain --why -2 --choose 1"),
        (find_mus, CAR, {}, "mus --format text"),
        (find_mcs, ROSTER, {}, "mcs --format text"),
        (qxcnf.find_redundant, OPTIONS, {}, "redundant"),
        (
            qxcnf.find_forced,
            OPTIONS,
            {"choose": 3, "helpers": "SUN*"},
            "forced --choose 3 --helpers SUN*",
        ),
    ],
)
def test_a_result_prints_as_its_command_does(function, file, keywords, arguments):
    result = function(read_formula(file), **keywords)
    copy = pickle.loads(pickle.dumps(result))
    assert str(result) == str(copy) and "--" not in str(result)
    options = r"For more: .*|'qxcnf explain.*|explain\(why.*|--why.*|explain_redundant.*"
    printed = run(*arguments.split(), file).stdout.replace("--choose", "choose")
    printed = printed.replace("--with-helpers", "with_helpers=True")
    assert re.sub(options, "", flowed(result)) == re.sub(options, "", flowed(printed))
    assert copy == result == replace(result) and hash(copy) == hash(result)


def test_printing_adds_no_field():
    result = find_mus(RULES)
    assert json.loads(json.dumps(asdict(result))).keys() == vars(result).keys()
    assert str(next(qxcnf.enumerate_sets({"a b": [[1], [-1]]}, labels=True))) == 'U "a b"'


def test_a_notebook_gets_the_page():
    page = qxcnf.explain(read_formula(ROSTER))._repr_html_()
    assert page == run("explain", ROSTER, "--format", "html").stdout
    assert "line 0" not in qxcnf.explain(RULES, full=True)._repr_html_()


def test_a_known_solution_and_the_log(capsys):
    found = qxcnf.explain_all(
        read_formula(SUDOKU),
        sections=True,
        assume_file=SUDOKU.with_suffix(".solution"),
        verbose=True,
    )
    assert [each.result.groups for each in found] == [("each digit once per box",)]
    assert "solver call" in capsys.readouterr().err
