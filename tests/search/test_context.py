from hypothesis import given

from qxcnf.formula import formula_of
from qxcnf.search.context import find_context
from qxcnf.search.mus import find_mus
from qxcnf.state.board import Board
from qxcnf.state.options import Options
from tests.naive import Brute, is_minimal
from tests.strategies import formulas
from tests.support import members, search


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
