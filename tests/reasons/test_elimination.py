"""Reasons without the encoder's helpers."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qxcnf.answers.explanation import Detail
from qxcnf.formula.formula import formula_of
from qxcnf.options import Options
from qxcnf.process.watch import Watch
from qxcnf.questions.explain.answer import Explainer
from qxcnf.report.explain.formats.text import reason_text
from qxcnf.report.terminal import Style
from tests.naive import Brute
from tests.strategies import formulas, random_circuit
from tests.support import forks, patched, run

pytestmark = pytest.mark.usefixtures("in_process")

GATE = "c 1 SKGE\nc 2 PCI\nc 3 CRC32\np cnf 4 4\n-4 1 0\n-4 2 0\n4 -1 -2 0\n-4 3 0\n"
CHOICES = ["--choose=SKGE", "--choose=PCI", "--choose=-CRC32"]


@given(formulas() | st.integers(0, 999).map(random_circuit))
def test_each_rule_follows_from_the_lines_that_it_names(formula):
    formula = formula.with_naming(names={1: "A", 5: "B", 8: "C"})
    found = Explainer(Options(), Watch(), Detail.FULL).one(formula).explanation
    if not found.steps:
        return
    for clause, origins in found.derivation.resolvents:
        brute = Brute(formula_of([formula.clauses[at] for at in origins]))
        assert brute.implies(brute.members, clause)
    assert "a contradiction." in " ".join(
        "".join(reason_text(formula, found, Style(), True)).split()
    )


def test_the_rule_that_results_stands_over_its_lines():
    text = run("explain", *CHOICES, stdin=GATE).stdout
    assert "lines 7-8  SKGE and PCI together require CRC32" in text and "x4" not in text
    assert (
        '"from_clauses": [3, 5, 6]' in run("explain", *CHOICES, "--format=json", stdin=GATE).stdout
    )


@forks
def test_a_helper_that_stays_is_explained():
    keeping = patched("from qxcnf.reasons import derive; derive.HELPER_CLAUSES = 0")
    text = " ".join(run("explain", *CHOICES, stdin=GATE, command=keeping).stdout.split())
    assert "x4 is on exactly if SKGE and PCI are on" in text
