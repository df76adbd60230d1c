from hypothesis import given, settings
from hypothesis import strategies as st

from qxcnf.formula import formula_of
from qxcnf.sat.solver import SelectorSolver
from qxcnf.search import enumeration
from qxcnf.search.enumeration import find_all
from qxcnf.state.options import SOLVER_CHOICES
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


def test_members_in_every_mus_are_not_tested_again(monkeypatch):
    given_, real = [], enumeration.mus_within
    monkeypatch.setattr(enumeration, "mus_within", lambda *a: given_.append([*a[2]]) or real(*a))
    list(search(find_all, formula_of([(1,), (-1,), (-1,), (-1,)]), "mcs"))
    assert given_[-1] == [0]


def test_conflicts_are_sought_among_the_members_of_known_ones_first(monkeypatch):
    sizes, real = [], SelectorSolver.solve

    def recording(solver, present=(), *more):
        sizes.append(len(present := list(present)))
        return real(solver, present, *more)

    monkeypatch.setattr(SelectorSolver, "solve", recording)
    formula = formula_of([*[(1,), (-1,)] * 5, *((v,) for v in range(2, 40))])
    muses = [result for result in search(find_all, formula, "mus") if result.kind == "mus"]
    assert len(muses) == 25 and sum(size > 30 for size in sizes) <= 12
