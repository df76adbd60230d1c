"""Batches by hitting sets, against the truth table."""

from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qxcnf import tuning
from qxcnf.search.mus.hitting import settle_by_hitting
from qxcnf.search.mus.hitting_set import MinimalHittingSet
from tests.naive import Brute, is_minimal
from tests.strategies import random_formula
from tests.support import refuted_state


@given(st.lists(st.sets(st.integers(0, 7), min_size=1, max_size=4), max_size=20))
def test_the_hitting_set_is_minimal_after_every_set(sets):
    hitting = MinimalHittingSet(list(range(8)))
    for count, members in enumerate(sets, 1):
        hitting.meet(list(members))
        assert is_minimal(
            lambda some, met=sets[:count]: all(s & set(some) for s in met), hitting.chosen
        )


@pytest.mark.parametrize("without", [(), ("rotation",)])
def test_a_batch_is_settled_or_left_sound(without, monkeypatch):
    monkeypatch.setattr(tuning, "HITTING_CONFLICTS", 1)
    outcomes = Counter()
    for seed in range(90):  # single clauses, a background, and groups
        formula = random_formula(seed)
        brute, state = Brute(formula), refuted_state(formula, without=without)
        if not brute.unsatisfiable(brute.members):
            continue
        state.refutation_conflicts = 1 if seed % 5 == 0 else 1000
        batch = list(brute.members)[seed % 2 * 6 :]
        is_settled = settle_by_hitting(state, batch)
        left, undecided = set(state.working.members()), set(state.working.undecided())
        assert brute.unsatisfiable(left) and left - undecided <= brute.necessary(left)
        assert undecided.isdisjoint(batch) == is_settled and set(state.working.dropped()) <= set(
            batch
        )
        outcomes[is_settled] += 1
    assert outcomes[True] > 40 and outcomes[False] > 5
