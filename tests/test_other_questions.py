"""MCS, enumeration, the smallest MUS, verification and context, against brute force."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qxcnf import SearchError
from qxcnf.formula import formula_of
from qxcnf.sat.board import NECESSARY, Board
from qxcnf.sat.solver import SelectorSolver
from qxcnf.search import verification
from qxcnf.search.context import find_context
from qxcnf.search.enumeration import find_all
from qxcnf.search.mcs import find_mcs
from qxcnf.search.mus import find_mus
from qxcnf.search.options import MODES, SOLVER_CHOICES, Options
from qxcnf.search.smallest import find_smallest
from qxcnf.search.verification import verify_mcs, verify_mus
from tests.naive import SPLITS, Brute, is_minimal
from tests.strategies import formulas, random_formula
from tests.support import members, search

solvers = st.sampled_from(SOLVER_CHOICES)


@settings(max_examples=400)
@given(
    formulas() | st.integers(0, 999).map(random_formula),
    st.sampled_from(MODES),
    st.sampled_from(list(SPLITS)),
    solvers,
)
def test_mcs(formula, mode, split, solver):
    brute = Brute(formula)
    result = search(find_mcs, formula, mode=mode, split=split, solver=solver)
    found = members(formula, result)
    if brute.unsatisfiable([]):
        assert (result.status, found) == ("background-unsatisfiable", [])
        return
    assert brute.is_mcs(found)
    assert result.status == ("minimal" if found else "satisfiable")
    if mode != "fast":
        assert found == brute.greedy_mcs()
    if mode == "textbook":
        assert result.stats.solver_calls == result.stats.oracle_calls


@settings(max_examples=200)
@given(formulas(most=11), st.sampled_from(["mus", "mcs", "both"]), solvers)
def test_enumeration_finds_every_set_once(formula, kind, solver):
    brute, found = Brute(formula), {"mus": [], "mcs": []}
    for result in search(find_all, formula, kind, solver=solver):
        found[result.kind].append(tuple(members(formula, result)))
    assert sorted(found["mus"]) == sorted(filter(brute.is_mus, brute.subsets()))
    assert sorted(found["mcs"]) == sorted(filter(brute.is_mcs, brute.subsets()))
    assert all(set(mus) & set(mcs) for mus in found["mus"] for mcs in found["mcs"])


@settings(max_examples=250)
@given(formulas(), solvers)
def test_smallest(formula, solver):
    brute = Brute(formula)
    least = next((len(s) for s in brute.subsets() if brute.unsatisfiable(s)), None)
    results = list(search(find_smallest, formula, solver=solver))
    if least is None:
        assert [result.status for result in results] == ["satisfiable"]
        return
    for result in results:
        assert brute.is_mus(members(formula, result))
        assert result.lower_bound <= least <= result.size
        assert (result.status == "stopped") == (result.lower_bound < result.size)
    assert results[-1].lower_bound == results[-1].size == least


@pytest.mark.parametrize("seed", range(12))
def test_smallest_agrees_with_enumeration(seed):
    formula = random_formula(seed, variables=4, clauses=24)
    sizes = [result.size for result in search(find_all, formula, "mus") if result.kind == "mus"]
    assert list(search(find_smallest, formula))[-1].size == min(sizes, default=0)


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
    def mark_everything(_part, working, *_, follower):
        for member in working.undecided():
            working.state[member] = NECESSARY

    monkeypatch.setattr(verification, "sweep", mark_everything)
    with pytest.raises(SearchError):
        verdict(verify_mus, formula_of([(1,), (-1,), (2,)]), [0, 1, 2])


def test_verification_does_not_trust_a_model(monkeypatch):
    monkeypatch.setattr(SelectorSolver, "model", lambda self: {-1, -2})
    with pytest.raises(SearchError):
        verdict(verify_mcs, formula_of([(1,), (-1,), (2,)]), [0])


@given(formulas())
def test_context(formula):
    result, brute = search(find_mus, formula), Brute(formula)
    if not result.has_set:
        return
    mus = members(formula, result)
    *_, context = find_context(formula, mus, Options(), Board.private(0))
    assert context.rest_satisfiable == brute.corrects(mus)
    clauses = Brute(formula_of(formula.clauses))
    assert set(context.background) <= set(formula.background)
    assert is_minimal(
        lambda some: clauses.unsatisfiable([*some, *formula.positions(mus)]), context.background
    )
