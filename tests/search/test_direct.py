from qxcnf.formula.formula import formula_of
from qxcnf.search.mus import sweep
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


def test_a_large_core_in_an_easy_background_is_swept_without_rotation(monkeypatch):
    monkeypatch.setattr("qxcnf.search.mus.direct.DIRECT_MEMBERS", 0)
    monkeypatch.setattr("qxcnf.search.state.BACKGROUND_PER_MEMBER", 1)
    monkeypatch.delattr("qxcnf.search.mus.sweep.rotate")
    light = []
    take = sweep.LightWindow._take_witness
    monkeypatch.setattr(sweep.LightWindow, "_take_witness", lambda w: light.append(w) or take(w))
    for seed in range(60):
        check_mus(formula := mostly_background(seed), search(find_mus, formula))
    assert light
