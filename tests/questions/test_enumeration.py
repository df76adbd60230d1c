import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qxcnf import tuning
from qxcnf.formula.formula import formula_of
from qxcnf.options import SOLVERS, Options
from qxcnf.search.board import Board
from qxcnf.search.many import marco as enumeration
from qxcnf.search.many.marco import find_all
from tests.naive import Brute
from tests.strategies import formulas, random_formula
from tests.support import members, search

solvers = st.sampled_from(("auto", *SOLVERS))


def assert_every_set_once(formula, results):
    brute, found = Brute(formula), {"mus": [], "mcs": []}
    for result in results:
        found[result.kind].append(tuple(members(formula, result)))
    assert sorted(found["mus"]) == sorted(filter(brute.is_mus, brute.subsets()))
    assert sorted(found["mcs"]) == sorted(filter(brute.is_mcs, brute.subsets()))


@settings(max_examples=200)
@given(formulas(most=11), st.sampled_from(["mus", "mcs", "both"]), solvers)
def test_enumeration_finds_every_set_once(formula, kind, solver):
    assert_every_set_once(formula, search(find_all, formula, kind, solver=solver))


@settings(max_examples=60)
@given(formulas(most=11), st.integers(1, 3))
def test_each_process_of_jobs_finds_every_set_by_itself(formula, rank):
    board = Board(bytearray(Board.bytes_for(formula.size, 4)), formula.size, 4, rank)
    assert_every_set_once(formula, find_all(formula, Options(), "mus", board))


@pytest.mark.parametrize("misses", [0, 300])
@pytest.mark.parametrize("seed", range(12))
def test_bases_that_are_finished_or_given_up_lose_no_set(monkeypatch, seed, misses):
    """These formulas are too large for brute force to list, but the MUSes and MCSes are dual."""
    monkeypatch.setattr(tuning, "BASE_MISSES", misses)
    monkeypatch.setattr("qxcnf.search.many.base.MISSES_PER_MUS", 0)
    formula = random_formula(seed, variables=4, clauses=26)
    brute = Brute(formula)
    by_bases, without_bases = (
        sorted((r.kind, members(formula, r)) for r in search(find_all, formula, kind))
        for kind in ("mus", "mcs")
    )
    assert by_bases == without_bases
    for kind, found in by_bases:
        assert brute.is_mus(found) if kind == "mus" else brute.is_mcs(found)


def test_members_in_every_mus_are_not_tested_again(monkeypatch):
    given_, real = [], enumeration.mus_within
    monkeypatch.setattr(enumeration, "mus_within", lambda *a: given_.append([*a[2]]) or real(*a))
    list(search(find_all, formula_of([(1,), (-1,), (-1,), (-1,)]), "mcs"))
    assert given_[-1] == [0]


@pytest.mark.parametrize("kind", ["mus", "mcs"])
def test_the_members_of_a_chain_take_no_solver_call_each(kind):
    chain = formula_of([(1,), *((-v, v + 1) for v in range(1, 299)), (-299,)])
    results = list(search(find_all, chain, kind))
    assert sorted(result.size for result in results) == [1] * 300 + [300]
    assert results[-1].stats.solver_calls < 30


def test_most_muses_of_a_base_take_one_seed_and_one_core():
    """Six steps, each with three ways across."""
    steps = [(-v, v + 1) for v in range(1, 7) for _ in range(3)]
    results = search(find_all, formula_of([(1,), *steps, (-7,)]), "mus")
    muses = [result for result in results if result.kind == "mus"]
    assert len(muses) == 3**6
    assert muses[-1].stats.solver_calls < 3 * len(muses)
