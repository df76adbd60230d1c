from qxcnf import tuning
from qxcnf.search import predicates
from qxcnf.search.mus.find import find_mus
from qxcnf.solvers.factory import make_solver
from tests.naive import literal_mus
from tests.strategies import random_formula
from tests.support import check_mus, members, search


def test_models_go_unrotated_among_many_clauses(reached, monkeypatch):
    monkeypatch.setattr("qxcnf.search.predicates.CLAUSES_PER_MEMBER", 0)
    for seed in range(9):
        formula = random_formula(seed)
        check_mus(formula, search(find_mus, formula, mode="preferred"))
    assert not reached["rotated in a test"]


def test_a_hard_call_moves_the_search_to_the_stronger_solver(reached, monkeypatch):
    monkeypatch.setattr("qxcnf.search.ladder.EASY_CONFLICTS", 1)
    for seed in range(15):
        formula = random_formula(seed)
        result = search(find_mus, formula, mode="preferred")
        assert members(formula, result) == (literal_mus(formula, "half")[0] or [])
    assert reached["stronger solvers"] > 10


def test_a_call_past_its_budget_is_retried_with_other_settings(monkeypatch):
    monkeypatch.setattr("qxcnf.tuning.EASY_REFUTATION", 0)
    monkeypatch.setattr(tuning, "HARD_CONFLICTS", 1)
    monkeypatch.setattr("qxcnf.search.ladder.RETRY_REFUTATIONS", 0)
    backends = []

    def recording(state, soft, backend):
        backends.append(backend)
        return make_solver(state, soft, backend)

    monkeypatch.setattr(predicates, "make_solver", recording)
    for seed in range(15):
        formula = random_formula(seed)
        check_mus(formula, search(find_mus, formula))
        result = search(find_mus, formula, mode="preferred")
        assert members(formula, result) == (literal_mus(formula, "half")[0] or [])
    assert backends.count(tuning.FOR_RETRYING) > 10
