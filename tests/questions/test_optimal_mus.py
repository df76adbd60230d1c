import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qxcnf.formula.formula import formula_of
from qxcnf.options import SOLVERS
from qxcnf.search.many.marco import find_all
from qxcnf.search.mus import smallest
from qxcnf.search.mus.smallest import find_smallest
from tests.naive import Brute
from tests.strategies import formulas, random_formula
from tests.support import members, search

solvers = st.sampled_from(("auto", *SOLVERS))


@settings(max_examples=250)
@given(formulas(), solvers)
def test_smallest(formula, solver):
    brute = Brute(formula)
    least = next((len(s) for s in brute.subsets() if brute.unsatisfiable(s)), None)
    results = list(search(find_smallest, formula, [1] * formula.size, solver=solver))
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
    assert list(search(find_smallest, formula, [1] * formula.size))[-1].size == min(
        sizes, default=0
    )


@pytest.mark.parametrize(
    ("clauses", "spared"),
    [([(1,), (-1,), (2,)], "Corrections"), ([(1,), (1,), (-1,), (-1,)], "mus_within")],
    ids=["forced members", "disjoint corrections"],
)
def test_cheap_bounds_end_the_search_early(clauses, spared, monkeypatch):
    monkeypatch.delattr(smallest, spared)
    *_, result = search(find_smallest, formula_of(clauses), [1] * len(clauses))
    assert (result.status, result.size) == ("minimal", 2)
