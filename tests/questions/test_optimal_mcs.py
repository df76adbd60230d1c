"""The cheapest MCS and the cheapest MUS, against brute force."""

from hypothesis import given, settings
from hypothesis import strategies as st

from qxcnf.options import SOLVERS
from qxcnf.search.mcs.cheapest import find_cheapest_mcs
from qxcnf.search.mus.smallest import find_smallest
from tests.naive import Brute
from tests.strategies import formulas, random_formula
from tests.support import members, search

small = formulas(most=11) | st.integers(0, 999).map(lambda seed: random_formula(seed, 3, 12))
prices = st.sampled_from([[1], [1, 2, 3], [0, 1, 5], [1, 7, 100, 10**30]]).flatmap(
    lambda values: st.lists(st.sampled_from(values), min_size=12, max_size=12)
)


def least(brute, holds, costs):
    return min((sum(costs[m] for m in s) for s in brute.subsets() if holds(s)), default=None)


@settings(max_examples=400)
@given(small, prices, st.sampled_from(("auto", *SOLVERS)))
def test_cheapest_mcs(formula, costs, solver):
    brute = Brute(formula)
    *early, result = search(find_cheapest_mcs, formula, costs[: formula.size], solver=solver)
    assert all(r.status == "stopped" and brute.corrects(members(formula, r)) for r in early)
    if brute.unsatisfiable([]):
        assert result.status == "background-unsatisfiable"
        return
    found = members(formula, result)
    assert brute.is_mcs(found) and result.status == ("minimal" if found else "satisfiable")
    assert sum(costs[m] for m in found) == least(brute, brute.corrects, costs)


@settings(max_examples=400)
@given(small, prices)
def test_cheapest_mus(formula, costs):
    brute = Brute(formula)
    best = least(brute, brute.unsatisfiable, costs)
    results = list(search(find_smallest, formula, costs[: formula.size]))
    assert (best is None) == (results[-1].status == "satisfiable")
    for result in results if best is not None else ():
        found = members(formula, result)
        assert brute.is_mus(found) and result.lower_bound <= best
        assert result.status == "stopped" or sum(costs[m] for m in found) == best
    assert results[-1].status != "stopped"
