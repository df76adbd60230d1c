from qxcnf import tuning
from qxcnf.search.mus.batches import settle_in_batches
from tests.naive import Brute
from tests.strategies import random_formula
from tests.support import state_of


def test_batches_keep_a_conflict_and_mark_only_necessary_members(monkeypatch):
    monkeypatch.setattr(tuning, "BATCH", 4)
    for seed in range(30):
        formula = random_formula(seed)
        brute, state = Brute(formula), state_of(formula)
        if brute.unsatisfiable(brute.members):
            state.working.confirm()
            state.refutation_conflicts = seed % 2
            settle_in_batches(state)
            left, undecided = set(state.working.members()), set(state.working.undecided())
            assert brute.unsatisfiable(left) and len(undecided) <= 6
            assert left - undecided <= brute.necessary(left)
