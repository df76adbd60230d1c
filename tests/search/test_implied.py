from qxcnf import tuning
from qxcnf.formula.formula import formula_of
from qxcnf.search.mus import implied
from qxcnf.search.mus.find import find_mus
from qxcnf.solvers.sat.solver import SelectorSolver
from tests.naive import Brute
from tests.strategies import pigeonhole, random_formula
from tests.support import check_mus, refuted_state, search


def test_dropping_implied_clauses_keeps_a_conflict(monkeypatch):
    monkeypatch.setattr(tuning, "BATCH", 7)
    monkeypatch.setattr(tuning, "HARD_REFUTATION", 0)
    dropped = 0
    for seed in range(45):
        formula = random_formula(seed)
        check_mus(formula, search(find_mus, formula))
        brute, state = Brute(formula), refuted_state(formula)
        working, state.refutation_conflicts = state.working, 1000
        if brute.unsatisfiable(brute.members):
            implied.drop_implied(state)
            left = set(working.members())
            assert brute.unsatisfiable(left)
            assert not any(brute.unsatisfiable(left - {m}) for m in left - {*working.undecided()})
            dropped += len(working.dropped())
    assert dropped > 500


def test_a_clause_stays_if_its_call_runs_out_of_budget(monkeypatch):
    monkeypatch.setattr(tuning, "HARD_REFUTATION", 0)
    state = refuted_state(formula_of(pigeonhole(7)))
    monkeypatch.setattr(SelectorSolver, "solve", lambda *_: None)
    assert not implied.drop_implied(state)
    assert not state.working.dropped()
