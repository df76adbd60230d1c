"""Independent parts, and the searches that use them, against the truth table."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qxcnf import explain_all, tuning
from qxcnf.formula.formula import formula_of
from qxcnf.formula.parts import independent_parts
from qxcnf.search.mcs.cheapest import find_cheapest_mcs
from tests.naive import Brute
from tests.support import members, search

pytestmark = pytest.mark.usefixtures("in_process")


def islands(seed):
    """Three small formulas, tied together by variables that the background fixes."""
    rng = random.Random(seed)
    clauses = [(1,), (-1, 2)]
    for own in ([3, 4], [5, 6], [7, 8]):
        for _ in range(4):
            variables = rng.sample(own, rng.randint(1, 2)) + rng.sample([1, 2], rng.randint(0, 1))
            clauses.append(tuple(v * rng.choice([1, -1]) for v in variables))
    labels = {at: rng.choice([0, "a", *[None] * 8]) for at in range(2, len(clauses))}
    return formula_of(clauses, {0: 0, 1: 0} | {at: g for at, g in labels.items() if g is not None})


@pytest.fixture(autouse=True)
def nothing_joined(monkeypatch):
    monkeypatch.setattr(tuning, "PART_CLAUSES", 1)


seeded = st.integers(0, 9999).map(islands)


def test_a_fixed_variable_joins_nothing():
    formula = formula_of([(1,), (-1, 2), (-2, 3), (-2, -3), (-2, 4), (2, 3, 4)], {0: 0, 1: 0})
    assert list(independent_parts(formula)) == [([0, 1], [0, 1]), ([2], [0, 1]), ([3], [])]


@given(seeded)
def test_all_conflicts(formula):
    brute = Brute(formula)
    found = explain_all(formula)
    conflicts = [members(formula, each.result) for each in found]
    blamed = [member for conflict in conflicts for member in conflict]
    assert all(map(brute.is_mus, conflicts)) and len(blamed) == len(set(blamed))
    assert conflicts == [[]] or brute.corrects(blamed)
    assert all(each.steps[-1].clause == () for each in found)


@given(seeded)
def test_the_smallest_repair(formula):
    brute = Brute(formula)
    *_, result = search(find_cheapest_mcs, formula, [1] * formula.size)
    smallest = next(filter(brute.corrects, brute.subsets()), None)
    assert result.size == len(smallest or ())
    assert smallest is None or brute.corrects(members(formula, result))
