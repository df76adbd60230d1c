"""A MUS that holds a given member, against brute force."""

import json

import pytest
from hypothesis import given

import qxcnf
from qxcnf import tuning
from qxcnf.options import Options
from qxcnf.search.board import Board
from qxcnf.search.mus.including import search_including
from tests.linear.cases import Case
from tests.naive import Brute
from tests.strategies import formulas, pigeonhole, random_formula
from tests.support import HARD, assert_one_line, cnf, members, read, run, run_json

pytestmark = pytest.mark.usefixtures("in_process")

# Clauses 1 and 2 conflict, and so do 1, 3 and 4. Clause 5 is in no MUS.
FIVE = cnf([(1,), (-1,), (-1, 2), (-2,), (2, 3)])


def including(formula, member, **options):
    *_, result = search_including(formula, member, Options(**options), Board.private(formula.size))
    return result


def is_in_some_mus(brute, member):
    reached = {brute.models_of([])}
    for other in set(brute.members) - {member}:
        reached |= {models & brute.models[other] for models in reached}
    return any(models and not models & brute.models[member] for models in reached)


@pytest.mark.parametrize("seed", range(36))
def test_agrees_with_brute_force(seed, monkeypatch):
    monkeypatch.setattr(tuning, "PART_CLAUSES", [1, 1000][seed % 2])
    check(random_formula(seed, variables=4 + seed % 2, clauses=16 + seed % 7))


@given(formulas(most=8))
def test_odd_formulas(formula):
    check(formula)


def check(formula):
    brute = Brute(formula)
    for member in brute.members:
        result = including(formula, member)
        if is_in_some_mus(brute, member):
            own = members(formula, result)
            assert result.status == "minimal" and member in own and brute.is_mus(own)
        else:
            status = "in-no-mus" if brute.unsatisfiable(brute.members) else "satisfiable"
            assert (result.status, result.clauses) == (status, ())


@pytest.mark.parametrize("solver", ["auto", "cp-sat"])
@pytest.mark.parametrize("seed", range(12))
def test_inequalities(seed, solver):
    case = Case(seed)
    for member in case.members:
        result = qxcnf.find_mus(read(case.text), including=member[0], solver=solver)
        holding = {mus for mus in case.muses() if member[0] in mus}
        if holding:
            assert result.clauses in holding
        else:
            assert result.status == ("in-no-mus" if case.muses() else "satisfiable")


def test_a_shortage_that_no_solver_refutes():
    pigeons = pigeonhole(14)
    result = including(read(cnf([(999,), (-999,), *pigeons])), 2)
    assert result.is_mus and result.size == len(pigeons)


def test_the_command():
    assert run_json("mus", "--including=3", "--verify", stdin=FIVE)["clauses"] == [1, 3, 4]
    assert run_json("explain", "--including=3", stdin=FIVE)["clauses"] == [1, 3, 4]
    for command in ("mus", "explain"):
        done = run(command, "--including=5", "--format=json", stdin=FIVE)
        assert (done.returncode, json.loads(done.stdout)["status"]) == (1, "in-no-mus")
    assert "in no MUS" in run("mus", "--including=5", stdin=FIVE).stderr
    assert_one_line(run("mus", "--including=6", stdin=FIVE), 2, "--including", "no clause")
    assert_one_line(run("mus", "--including=1", "--mode=smallest", stdin=FIVE), 2, "--including")


def test_a_spent_timeout_decides_nothing():
    done = run("mus", "--including=1", "--timeout=0.5", "--format=json", stdin=HARD)
    assert (done.returncode, json.loads(done.stdout)["status"]) == (3, "unknown")


def test_labels_in_python():
    rules = {"a": [[1]], "not a": [[-1]], "b": [[-1, 2]], "not b": [[-2]], "idle": [[2, 3]]}
    assert qxcnf.find_mus(rules, including="b").groups == ("a", "b", "not b")
    assert qxcnf.explain(rules, including="b").result.groups == ("a", "b", "not b")
    assert qxcnf.find_mus(rules, including="idle").status == "in-no-mus"
