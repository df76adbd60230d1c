"""The forced variables, against the truth table."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qxcnf import find_forced
from tests.naive import Brute
from tests.strategies import formulas, random_formula
from tests.support import HARD, ROOT, read, run, run_json

pytestmark = pytest.mark.usefixtures("in_process")

MODEL = ROOT / "docs" / "examples" / "options.cnf"
loose = st.integers(0, 999).map(lambda seed: random_formula(seed, clauses=28))


@given(formulas(most=6) | loose, st.sampled_from([0, 50]), st.sampled_from(["auto", "cadical195"]))
def test_against_brute_force(formula, index_cost, solver):
    brute = Brute(formula)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("qxcnf.search.backbone.INDEX_COST", index_cost)
        patch.setattr("qxcnf.search.backbone.LOCAL_SEARCH_COST", 1 + index_cost)
        forced = find_forced(formula, solver=solver)
    if brute.unsatisfiable(brute.members):
        assert (forced.status, forced.on, forced.off) == ("unsatisfiable", (), ())
        return
    assert forced.status == "complete"
    for sign, labels in ((1, forced.on), (-1, forced.off)):
        expected = [str(v) for v in brute.variables if brute.implies(brute.members, [sign * v])]
        assert list(labels) == expected


def test_helpers_and_choices_are_left_out():
    names = "c 1 A\nc 2$ B\nc 3 _X12\nc var 4 4\nc 6 F\nc 7 G\nc 8 UNUSED\n"
    model = read(names + "p cnf 8 6\n1 0\n2 0\n3 0\n4 0\n5 0\n-6 -7 0\n")
    forced = find_forced(model, choose="F")
    assert (forced.on, forced.off) == (("A",), ("G",))
    assert forced.hidden_helpers == 4
    everything = find_forced(model, choose="F", with_helpers=True)
    assert (everything.on, everything.hidden_helpers) == (("A", "B", "_X12", "4#4", "5"), 0)


def test_hidden_helpers_are_counted_in_the_text():
    text = "c 1 A\nc 2 B\np cnf 3 1\n3 0\n"
    assert "1 forced helper variable" in " ".join(run("forced", stdin=text).stdout.split())
    assert "on   x3" in run("forced", "--with-helpers", stdin=text).stdout


@pytest.mark.parametrize("comments", ["c 3 queens\n", "c 8 rows\nc 8 queens\nc\nc 4 colours\n"])
def test_stray_names_make_no_helpers(comments):
    assert find_forced(read(comments + "p cnf 9 2\n1 0\n-1 2 0\n")).on == ("1", "2")


@pytest.mark.parametrize("command", [["forced"], ["explain", "--why", "A"], ["explain"]])
def test_a_broken_model_is_not_blamed_on_the_choices(command):
    done = run(*command, ROOT / "tests/cases/faults/broken-model.cnf", "--choose", "B")
    assert done.stdout and "choice" not in done.stdout


def test_the_command():
    answer = run_json("forced", MODEL, "--choose", "SKI_PACKAGE")
    assert (answer["on"], answer["off"]) == (["ROOF_RACK", "HEATED_SEATS"], ["SUNROOF"])
    conflict = run("forced", MODEL, "--choose", "SKI_PACKAGE", "--choose", "SUNROOF")
    assert conflict.returncode == 1 and "explain" in conflict.stdout
    stopped = run("forced", "--timeout", 0.5, stdin=HARD)
    assert stopped.returncode == 3 and "unknown" in stopped.stdout
