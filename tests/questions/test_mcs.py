from hypothesis import given, settings
from hypothesis import strategies as st

from qxcnf.formula.formula import formula_of
from qxcnf.options import MODES, SOLVERS
from qxcnf.search.mcs.find import find_mcs
from tests.naive import SPLITS, Brute
from tests.strategies import formulas, random_formula
from tests.support import members, search

solvers = st.sampled_from(("auto", *SOLVERS))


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


def test_a_core_shows_a_member_to_be_necessary():
    formula = formula_of([(1,), (-1,), (2,), (3,)], {0: 0})
    preferred, textbook = (search(find_mcs, formula, mode=m) for m in ("preferred", "textbook"))
    assert preferred.stats.by_necessary and not textbook.stats.by_necessary


def test_the_first_model_keeps_as_many_members_as_comes_easily():
    assert search(find_mcs, formula_of([(v,) for v in range(1, 30)])).stats.solver_calls == 1
