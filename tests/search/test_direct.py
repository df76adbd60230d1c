from qxcnf.formula.formula import formula_of
from qxcnf.search.mus.find import find_mus
from tests.strategies import random_formula
from tests.support import check_mus, search


def mostly_background(seed):
    return formula_of(random_formula(seed, clauses=40).clauses, dict.fromkeys(range(30), 0))


def test_a_large_background_is_loaded_once(reached):
    for seed in range(30):
        check_mus(formula := mostly_background(seed), search(find_mus, formula))
    assert (reached["solvers"], reached["proofs"]) == (30, 0)


def test_a_large_core_takes_the_usual_steps(reached, monkeypatch):
    monkeypatch.setattr("qxcnf.search.mus.direct.DIRECT_MEMBERS", 0)
    for seed in range(30):
        check_mus(formula := mostly_background(seed), search(find_mus, formula))
    assert reached["proofs"]
