"""Linear constraints as tools and people write them."""

import gzip
import json

import pytest
from pysat import pb
from pysat.card import CardEnc, EncType
from pysat.formula import CNFPlus, WCNFPlus

import qxcnf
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
    ],
)
def test_dialects(name, clauses, groups):
    done = run("mus", "--format=json", stdin=gzip.compress((LINEAR / name).read_bytes()))
    answer = json.loads(done.stdout)
    assert (answer["clauses"], answer["groups"]) == (clauses, groups)
    assert ("ignored the objective" in done.stderr) == bool(done.stderr) == (name == "standard.opb")


@pytest.mark.parametrize(
    "text",
    [
        "2 a + 3 b\n  - c >= 4 ; a < 1;",
        "first: +2 a +3 b -c >= +4;\r\nsecond: -a = 0; * remark",
        "+2 X1 +3\tX2 -1 X3 ≥ 4;\n\n+1 ~X1 > 0;",
        "2*x1+3*x2-x3>=4\nx1<=0",
        "p cnf+ 3 2\nw 2*1 3*2 -1*3 >= 4\n1 <= 0",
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
        ("p cnf+ 2 1\n1 2 <=", ["line 2", "cut off"]),
        ("p cnf 2 1\n1 2 <= 1", ["line 2", "p cnf+"]),
        ((LINEAR / "highs.lp").read_text(), ["LP format", "IIS"]),
        ((LINEAR / "highs.mps").read_text(), ["MPS format", "IIS"]),
    ],
)
def test_bad_input(text, mentions):
    assert_one_line(run("mus", stdin=text), 2, "<stdin>", *mentions)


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
