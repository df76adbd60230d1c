import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.families import miter
from qxcnf import SearchError
from qxcnf.formula.formula import formula_of
from qxcnf.options import Options
from qxcnf.search import verification
from qxcnf.search.board import Board
from qxcnf.search.mcs.find import find_mcs
from qxcnf.search.mus.find import find_mus
from qxcnf.search.mus.simulation import rounds
from qxcnf.search.verification import verify_mcs, verify_mus
from qxcnf.solvers.sat.solver import SelectorSolver
from qxcnf.solvers.tally import Count
from tests.naive import Brute, is_minimal
from tests.strategies import formulas
from tests.support import members, search


def verdict(check, formula, claimed):
    return check(formula, sorted(claimed), Options(), Board.private(formula.size))


@settings(max_examples=300)
@given(formulas(), st.sets(st.integers(0, 13), max_size=2), st.booleans())
def test_verification(formula, changes, of_mus):
    brute = Brute(formula)
    find, check, holds, failure = (
        (find_mus, verify_mus, brute.unsatisfiable, "not-unsatisfiable")
        if of_mus
        else (find_mcs, verify_mcs, brute.corrects, "not-a-repair")
    )
    claimed = set(members(formula, search(find, formula))) ^ (changes & set(brute.members))
    outcome = verdict(check, formula, claimed)
    if not holds(claimed):
        assert outcome.status == failure
    elif is_minimal(holds, claimed):
        assert outcome.status == "confirmed"
    else:
        spare = [formula.describe(m) for m in claimed if holds(claimed - {m})]
        assert outcome.status == "not-minimal" and outcome.message.split(" can go")[0] in spare


def test_verification_does_not_trust_rotation(monkeypatch):
    def mark_everything(state, *_):
        for member in state.working.undecided():
            state.working.mark_necessary(member)

    monkeypatch.setattr(verification, "sweep_window", mark_everything)
    with pytest.raises(SearchError):
        verdict(verify_mus, formula_of([(1,), (-1,), (2,)]), [0, 1, 2])


def test_verification_does_not_trust_a_model(monkeypatch):
    monkeypatch.setattr(SelectorSolver, "model", lambda self: {-1, -2})
    with pytest.raises(SearchError):
        verdict(verify_mcs, formula_of([(1,), (-1,), (2,)]), [0])


def test_verification_does_not_trust_simulation(monkeypatch):
    formula = miter(16)
    monkeypatch.setattr(rounds, "shown_necessary", lambda *_: set(range(formula.size)))
    with pytest.raises(SearchError):
        verdict(verify_mus, formula, range(formula.size))


def test_a_circuit_is_verified_in_few_solver_calls(monkeypatch):
    formula = miter(32)
    mus = members(formula, search(find_mus, formula))

    def calls():
        board = Board.private(formula.size)
        assert verify_mus(formula, mus, Options(), board).status == "confirmed"
        return board.total(Count.SOLVER_CALLS)

    with_simulation = calls()
    monkeypatch.setattr(verification, "simulate", lambda *_, **__: None)
    assert 3 * with_simulation < calls()
