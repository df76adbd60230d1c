from hypothesis import given, settings
from hypothesis import strategies as st

from qxcnf.search.enumeration import find_all
from qxcnf.search.options import SOLVER_CHOICES
from tests.naive import Brute
from tests.strategies import formulas
from tests.support import members, search

solvers = st.sampled_from(SOLVER_CHOICES)


@settings(max_examples=200)
@given(formulas(most=11), st.sampled_from(["mus", "mcs", "both"]), solvers)
def test_enumeration_finds_every_set_once(formula, kind, solver):
    brute, found = Brute(formula), {"mus": [], "mcs": []}
    for result in search(find_all, formula, kind, solver=solver):
        found[result.kind].append(tuple(members(formula, result)))
    assert sorted(found["mus"]) == sorted(filter(brute.is_mus, brute.subsets()))
    assert sorted(found["mcs"]) == sorted(filter(brute.is_mcs, brute.subsets()))
    assert all(set(mus) & set(mcs) for mus in found["mus"] for mcs in found["mcs"])
