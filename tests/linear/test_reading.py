"""Linear constraints as tools and people write them."""

import gzip
import json
import random
import re
import shutil
import subprocess

import pytest
from pysat import pb
from pysat.card import CardEnc, EncType
from pysat.formula import CNFPlus, WCNFPlus

import qxcnf
from qxcnf.formula.constraints import holds as accepts
from tests.linear.cases import ROWS, Case, rows_where
from tests.support import CASES, assert_one_line, read, run, run_json

LINEAR = CASES / "linear"


@pytest.mark.parametrize(
    ("name", "clauses", "groups"),
    [
        ("standard.opb", [1, 2], []),
        ("cpmpy.opb", [1, 2], []),
        ("labels.opb", [1, 2], ["need", "cap"]),
        ("no-semicolon.opb", [1, 2], []),
        ("old-star.opb", [1, 2], []),
        ("soft.wbo", [1], []),
        ("plus.cnfp", [1, 2, 3], []),
        ("plus.wcnfp", [1, 2], []),
        ("two-labels.opb", [1, 2], ["up"]),
        ("implies.opb", [1, 2, 3], ["open", "want", "few"]),
        ("if-and-only-if.opb", [1, 2, 3, 4], ["open_r", "want", "few"]),
        ("implied-by.opb", [], []),
        ("cpmpy-names.opb", [1, 5, 9], []),
    ],
)
def test_dialects(name, clauses, groups):
    done = run("mus", "--format=json", stdin=gzip.compress((LINEAR / name).read_bytes()))
    answer = json.loads(done.stdout)
    assert (answer["clauses"], answer["groups"]) == (clauses, groups)
    assert (
        ("ignored the objective" in done.stderr)
        == ("warning" in done.stderr)
        == (name == "standard.opb")
    )


@pytest.mark.parametrize(
    "text",
    [
        "2 a + 3 b\n  - c >= 4 ; a < 1;",
        "first: +2 a +3 b -c >= +4;\r\nsecond: -a = 0; * remark",
        "+2 X1 +3\tX2 -1 X3 ≥ 4;\n\n+1 ~X1 > 0;",
        "2*x1+3*x2-x3>=4\nx1<=0",
        "p cnf+ 3 2\nw 2*1 3*2 -1*3 >= 4\n1 <= 0\n",
        "w 2*1 3*2 1*-3 >= 5\n-1 0",
    ],
)
def test_spellings(text):
    formula = read(text)
    assert qxcnf.find_mus(formula).clauses == (1, 2)
    assert len(qxcnf.find_forced(formula.without([1])).on) == 2


@pytest.mark.parametrize(
    ("text", "mentions"),
    [
        ("+1 x1 >= 1 ;\n+1 x1 x2 >= 1 ;", ["line 2", "product"]),
        ("+1 x1 >= 1 ;\n+1 x1\n+1 x2 >= 1", ["line 2", "cut off"]),
        (f"+1 x1 >= 1 ;\n+{10**18} x1 >= 1 ;", ["line 2", "limit of 10^18"]),
        ("+1 x1 >= 1 ;\n+1.5 x1 >= 1 ;", ["line 2", "whole numbers"]),
        ("+1 x1 >= 1 ;\n+1 x1 +1 x2 ;", ["line 2", "a relation"]),
        ("+1 x1 >= 1 ;\n+1 on-call >= 1 ;", ["line 2", "one name or two"]),
        ("+1 x1 >= 1 ;\n* qx grup a", ["line 2", "* qx group NAME"]),
        ("min: +1 x2\n+1 x1 >= 1 ;\n+1 ~x1 >= 1 ;", ["line 1", "lacks its ;"]),
        ("+1 a >= 1 ;\nMaximize:\n+1 b\n+1 a >= 1 ;", ["line 2", "lacks its ;"]),
        ("+1 a, +1 b >= 2 ;", ["line 1", "'a,'"]),
        ("+1 a) +1 b >= 2 ;", ["line 1", "brackets"]),
        ("Roster\n+1 x1 >= 1 ;", ["line 1", "'Roster'", "title"]),
        ("+1 x1 >= 1 ; note\n1 x1 <= 0 ;", ["line 1", "'note'"]),
        ("a b <== 1 c >= 1 ;", ["line 1", "one literal"]),
        ((LINEAR / "not-equal.opb").read_text(), ["line 1", "not equal"]),
        ((LINEAR / "decimal.opb").read_text(), ["line 3", "decimal"]),
        ("variables { domain: 0 }\nconstraints { nothing {} }\n", ["CP-SAT", "line 2"]),
        ("p cnf+ 2 1\n1 2 <=", ["line 2", "cut off"]),
        ("p cnf 2 1\n1 2 <= 1", ["line 2", "p cnf+"]),
        ((LINEAR / "highs.lp").read_text(), ["LP format", "IIS"]),
        ((LINEAR / "highs.mps").read_text(), ["MPS format", "IIS"]),
    ],
)
def test_bad_input(text, mentions):
    assert_one_line(run("mus", stdin=text), 2, "<stdin>", *mentions)


@pytest.mark.parametrize(
    ("text", "mention"),
    [
        ("+1 X1 >= 1 ;\n+1 x1 <= 0 ;", "line 2: warning: 'x1' and 'X1'"),
        ("+1 Ann >= 1 ;\n+1 ann <= 0 ;", "line 2: warning: 'ann' and 'Ann'"),
        ("+1 zo\u00eb >= 1 ;\n+1 zoe\u0308 <= 0 ;", "are read as two variables"),
        ("+1 x1 >= 1 ;\n+1 x01 <= 0 ;", "line 2: warning: 'x01' and 'x1'"),
        ("+1 a +1 b <= 0 ;\n+1 a,b >= 1 ;", "line 2: warning: 'a,b'"),
        ("+1 a <= 0 ;\n+1 a^2 >= 1 ;", "line 2: warning: 'a^2'"),
        ("+1 a <= 0 ;\nneed +1 a >= 1 ;", "line 2: warning: 'need'"),
        ("Roster\n+ a + b >= 1 ;", "line 1: warning: 'Roster'"),
        ("min: +1 x2 +1 x1 >= 1 ;", "line 1: warning: 'min:'"),
    ],
)
def test_a_variable_that_may_be_a_slip_earns_a_warning(text, mention):
    (warning,) = read(text).warnings
    assert mention in warning


def test_names_as_tools_write_them():
    for name in ("cpmpy-quoted.opb", "cpmpy-names.opb"):
        assert {"rush", "pend,1"} <= set(run_json("mus", LINEAR / name)["names"].values())
    assert "i[load][ge-1]" in qxcnf.read_formula(LINEAR / "preserved.opb").names.values()
    assert read('+1 "a;b" +2.0 ~"c >= d" >= 1 ;').names == {1: "a;b", 2: "c >= d"}
    yices = qxcnf.read_formula(CASES / "faults" / "arrow-names.cnf")
    assert yices.names == {2: "enable", 5: "!idle", 3: "count[0]", 4: "count[1]"}


@pytest.mark.parametrize("arrow", ["==>", "<==", "<==>"])
def test_an_arrow_means_what_its_truth_table_does(arrow):
    rng = random.Random(0)
    for _ in range(40):
        terms = [(rng.randint(-3, 3), rng.choice([v, -v])) for v in rng.sample(range(1, 7), 3)]
        relation = rng.choice(["<=", ">=", *["="] * (arrow == "==>")])
        bound = rng.randint(-4, 5)
        conditions = [rng.choice([v, -v]) for v in rng.sample(range(1, 7), 1 + (arrow == "==>"))]
        left = " ".join(f"{'~' * (x < 0)}x{abs(x)}" for x in conditions)
        right = " ".join(f"{w} {'~' * (x < 0)}x{abs(x)}" for w, x in terms)
        formula = read(f"{left} {arrow} {right} {relation} {bound} ;")
        meeting = rows_where(terms, relation, bound)
        for row in ROWS:
            is_on, holds = row.issuperset(conditions), row in meeting
            meant = {"==>": holds or not is_on, "<==": is_on or not holds, "<==>": is_on == holds}
            values = {abs(literal): int(literal > 0) for literal in row}
            assert all(accepts(each, values) for each in formula.constraints) == meant[arrow]


def test_no_number_of_an_implication_is_added_up():
    text = "@open z ==> 3 a 5 b 7 c >= 9 ;\n@want 1 z >= 1 ;\n@cap 3 a 5 b 7 c <= 8 ;"
    answer = run_json("explain", stdin=text)
    assert (answer["size"], answer["shortage"], answer["amounts"]) == (3, None, [])
    assert "ask" not in run("explain", stdin=text).stdout


def test_a_strict_bound_is_not_misquoted():
    amounts = qxcnf.explain(read("@need 3 a 5 b 7 c >= 8 ;\n@cap 3 a 5 b 7 c < 8 ;")).amounts
    assert [(a.change, a.before) for a in amounts if a.kind == "cap"] == [(1, None)]


def test_a_proof_says_that_the_answer_is_dimacs(tmp_path):
    arguments = ["-o", tmp_path / "core.opb", "--proof", tmp_path / "proof"]
    assert "DIMACS, and not OPB" in run("mus", CASES / "faults" / "overtime.opb", *arguments).stderr


def test_wbo_keeps_its_costs_or_warns(tmp_path):
    path = tmp_path / "saved.wbo"
    qxcnf.write_formula(read("soft: 4 ;\n[3] 2 a 1 b >= 2 ;\n[2] 1 a <= 0 ;\n1 b <= 0 ;"), path)
    assert "#soft= 2 mincost= 2 maxcost= 3 sumcost= 5\n" in path.read_text()
    assert "soft: 4 ;" in path.read_text()
    for cost in ("0", "2.5"):
        with pytest.warns(UserWarning, match="whole costs"):
            qxcnf.write_formula(read(f"[{cost}] 2 a 1 b >= 2 ;"), path)


@pytest.mark.skipif(not shutil.which("clasp"), reason="needs clasp")
def test_clasp_reads_what_we_write(tmp_path, recwarn):
    for seed in range(160):
        case = Case(seed)
        if " = " in case.text:  # clasp 3.3.5 finds a model of `7 x1 = 8`
            continue
        formula = read(case.text)
        qxcnf.write_formula(formula, tmp_path / "saved")
        said = subprocess.run(["clasp", tmp_path / "saved"], capture_output=True, text=True).stdout
        if not case.is_soft or not case.members:
            assert ("s SATISFIABLE" in said) == bool(case.models(case.members)), seed
        elif max(map(len, case.members)) == 1 and case.background:
            least = qxcnf.find_mcs(formula, mode="cheapest").cost or 0
            assert re.findall(r"^o (\d+)", said, re.MULTILINE)[-1:] == [str(least)]
            assert re.search("s (OPTIMUM|SATISFIABLE)", said), seed


def test_comments_do_what_they_do_in_dimacs():
    text = """* #variable= 3 #constraint= 4
* var 1 tea
* var 2 milk
* var 3 jam
* what we want
+2 x1 +3 x2 +1 x3 >= 5 ;
* what we have
+1 x1 +1 x2 +1 x3 <= 1 ;
* qx background
+1 x3 >= 0 ;
"""
    done = run("explain", "--sections", stdin=text)
    assert '"what we want" says that 2 tea + 3 milk + jam is at least 5' in done.stdout
    assert "is the file cut off?" in done.stderr
    assert run_json("mus", "--background=2", stdin=text)["clauses"] == [1]
    assert run_json("mus", "--choose=tea", "--background=1", stdin=text)["size"] == 0
    assert "variables above 3 are helpers" in run("mus", "--format=dimacs", stdin=text).stderr


def test_pysats_native_constraints():
    plus = CNFPlus()
    plus.extend([[1], [2]])
    plus.append([[1, 2, 3], 1], is_atmost=True)
    assert qxcnf.find_mus(plus).clauses == (1, 2, 3)
    weighted = WCNFPlus()
    weighted.extend([[1], [2]], weights=[2, 3])
    weighted.append([[1, 2, 3], 1], is_atmost=True)
    assert qxcnf.find_mcs(weighted, mode="cheapest").cost == 2
    rules = {
        "two": CardEnc.atleast([1, 2, 3], 2, encoding=EncType.native),
        "light": pb.PBEnc.atmost([1, 2, 3], [5, 7, 4], 8, encoding=pb.EncType.native),
    }
    text = str(qxcnf.explain(qxcnf.build_formula(rules, names={"a": 1, "b": 2, "c": 3})))
    assert '"two" says that a + b + c is at least 2' in text and "4 c is at most 8" in text


def test_large_coefficients_take_few_clauses():
    terms = " ".join(f"+{pow(7, v, 999_983)} x{v}" for v in range(1, 61))
    assert len(read(f"{terms} <= 9000000 ;").clauses) < 20_000


@pytest.mark.large_import
def test_cpmpy_reads_our_answer(tmp_path):
    opb = pytest.importorskip("cpmpy.tools.io.opb")
    run("mus", LINEAR / "labels.opb", "-o", tmp_path / "core.opb")
    model = opb.load_opb(str(tmp_path / "core.opb"))
    assert len(model.constraints) == 2 and not model.solve()
