"""Shortages with weights: nothing is believed that has not been checked."""

import random
import subprocess
import sys

import pytest
from pysat.formula import IDPool

import qxcnf
from qxcnf import tuning
from qxcnf.answers.shortage import Bound
from qxcnf.formula.constraints import highest_variable
from qxcnf.formula.subformula import Subformula
from qxcnf.solvers.counting import bounds, highs
from qxcnf.solvers.counting.budget import Budget
from qxcnf.solvers.counting.cache import BoundCache
from qxcnf.solvers.counting.partial_sums import is_proved_by_partial_sums
from qxcnf.solvers.counting.shortages import ShortageSearch
from qxcnf.solvers.sat.counters import weighs_at_least
from tests.counting import models
from tests.counting.test_counting import assert_true_bounds, holds
from tests.support import CASES, ROOT, check_totals, flowed, forks, run, run_json, satisfiable

SUMS = CASES / "sums"


@pytest.mark.parametrize(
    ("model", "phrase"),
    [
        (models.lorries, 'ask for 121 in all, and the 5 "load of lorry*" constraints allow 120.'),
        (models.adverts, 'for 93 in all, and 9 hard rules such as "break'),
        (models.turbines, "with the weights 1, 2 and 3."),
    ],
)
def test_models_of_other_domains_get_their_sum(model, phrase):
    formula = model()
    explanation = qxcnf.explain(formula, timeout=60)
    assert phrase in flowed(explanation) and "weights are inferred" in flowed(explanation)
    assert qxcnf.verify_answer(formula, explanation.result, timeout=100)


def test_the_sum_is_the_reason_also_where_a_solver_is_enough():
    answer = run_json("explain", SUMS / "jobs-small.cnf")
    check_totals(answer["shortage"])
    assert answer["stats"]["by_counting"] == 0
    assert all(bound["inferred"] for bound in answer["shortage"]["supplies"])


def test_hard_rules_go_by_their_labels():
    text = flowed(run("explain", SUMS / "wishes.wcnf", "--all").stdout)
    assert 'hard rules such as "once ' in text and 'hard rules such as "rooms ' in text
    assert "the background ask" not in text and "Both totals count which of" in text


def test_a_mus_beside_a_shortage_is_none(tmp_path):
    arguments = ["mus", CASES / "faults" / "small-beside-shortage.cnf", "--background", "glue"]
    done = run(*arguments, "--mode=smallest", "--format=text", "--proof", tmp_path / "p")
    assert "The whole background takes part (2 clauses)" in done.stdout and not done.stderr


@forks
def test_a_shortage_in_hand_is_an_answer(monkeypatch):
    monkeypatch.setattr("qxcnf.search.mus.shortage.SHORTAGE_VISITS", -1)
    explanation = qxcnf.explain(models.lorries())
    assert explanation.result.status == "stopped"
    assert "Fewer of them may do." in str(explanation) and "for 121" in flowed(explanation)
    assert qxcnf.find_mus(models.lorries()).status == "minimal"


@pytest.mark.parametrize("encoding", models.WEIGHTED_ENCODINGS)
def test_the_proofs_accept_no_false_bound(encoding):
    proved = 0
    for seed in range(12):
        rng = random.Random(seed)
        terms = [(v * rng.choice([1, -1]), rng.randint(1, 7)) for v in range(1, 8)]
        clauses = models.weighs_at_most(terms, 12, IDPool(start_from=8), encoding)
        if seed % 2:
            clauses.pop(rng.randrange(len(clauses)))
        clauses = list(map(tuple, clauses))
        literals, weights = zip(*terms, strict=True)
        for limit in (11, 12):
            is_true = not any(
                satisfiable([*clauses, *((x,) for at, x in enumerate(literals) if some >> at & 1)])
                for some in range(128)
                if limit < sum(w for at, w in enumerate(weights) if some >> at & 1) <= limit + 7
            )
            diagram = weighs_at_least(terms, limit + 1, max(7, highest_variable(clauses)))
            assert satisfiable(clauses + diagram) != is_true
            bound = Bound(literals, limit, (), weights)
            is_proved = is_proved_by_partial_sums(clauses, bound, Budget(10**8))
            assert is_true or not is_proved
            proved += is_proved
    has_partial_sums = encoding.split()[1] not in ("adder", "binmerge", "watchdog")
    assert (proved >= 6) == has_partial_sums


def check_searches():
    found = 0
    for seed in range(24):
        formula = models.random_bins(seed, "weighted totalizer", "none")
        part = Subformula.of(formula)
        if shortage := ShortageSearch(part, BoundCache(), tuning.COUNTING_WORK).shortage(set()):
            assert not holds(formula, shortage.members)
            assert_true_bounds(part, shortage)
            found += 1
    return found


def test_a_wrong_guess_is_not_used(monkeypatch):
    plain = bounds.guess_weights

    def too_tight(*arguments):
        guess = plain(*arguments)
        return guess and guess._replace(limit=guess.limit - 2)

    found = check_searches()
    monkeypatch.setattr(bounds, "guess_weights", too_tight)
    assert check_searches() < found


@pytest.mark.parametrize("lie", ["scrambled", "always"])
def test_a_wrong_ray_is_not_believed(lie, monkeypatch):
    plain = highs.Program.solve
    rng = random.Random(0)

    def lying(program, *steps):
        outcome = plain(program, *steps)
        if program._highest == 1 and (outcome.ray or lie == "always"):
            rows = program._highs.getNumRow()
            return highs.LpAnswer(ray=[rng.choice([0, 1, 1, 2.5]) for _ in range(rows)])
        return outcome

    found = check_searches()
    monkeypatch.setattr(highs.Program, "solve", lying)
    assert check_searches() < found


def test_in_a_program_that_has_used_highs_and_or_tools():
    pytest.importorskip("ortools")
    script = """
import sys, qxcnf
ward = qxcnf.read_formula("docs/examples/ward.cnf.xz")
assert qxcnf.find_mus(ward, timeout=60).status == "minimal" and "highspy" not in sys.modules
import highspy
from ortools.linear_solver import pywraplp
own = highspy.Highs()
own.setOptionValue("threads", 2)
own.minimize(own.addBinary())
assert pywraplp.Solver.CreateSolver("GLOP").Solve() == 0
assert qxcnf.find_mus(ward, timeout=60).status == "minimal"
"""
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True, capture_output=True)
