from hypothesis import given
from hypothesis import strategies as st

from qxcnf import tuning
from qxcnf.answers.results import Stats, result_of
from qxcnf.formula.formula import formula_of
from qxcnf.options import Options
from qxcnf.search.board import Board
from qxcnf.search.mus.context import find_context
from qxcnf.search.mus.find import find_mus
from tests.naive import Brute, is_minimal
from tests.strategies import formulas, random_formula
from tests.support import members, search


@given(formulas() | st.integers(0, 999).map(lambda seed: random_formula(seed, clauses=42)))
def test_context(formula):
    result, brute = search(find_mus, formula), Brute(formula)
    if not result.has_set:
        return
    mus = members(formula, result)
    *_, context = find_context(formula, result, Options(), True, Board.private(formula.size))
    assert context.rest_satisfiable == brute.corrects(mus)
    assert list(context.enough) == [member for member in mus if brute.corrects([member])]
    clauses = Brute(formula_of(formula.clauses))
    assert set(context.background) <= set(formula.background)
    assert is_minimal(
        lambda some: clauses.unsatisfiable([*some, *formula.positions(mus)]), context.background
    )


def test_a_budget_that_runs_out_claims_nothing(monkeypatch):
    monkeypatch.setattr(tuning, "TEXT_WORK", 0)
    formula = formula_of([(1, 2), (-1,), (-2,), (-2,)])
    *_, context = find_context(
        formula,
        result_of(formula, "mus", "minimal", [0, 1, 2], Stats()),
        Options(),
        False,
        Board.private(4),
    )
    assert set(context.enough) <= {0, 1}
