"""A model of a whole formula, which counts only once all its constraints are seen to hold."""

from collections.abc import Iterable

from qxcnf import tuning
from qxcnf.errors import SearchError
from qxcnf.formula.formula import Formula
from qxcnf.options import Options
from qxcnf.search.board import Board
from qxcnf.search.state import State
from qxcnf.solvers.interface import Solver


def solver_for_all(state: State) -> Solver:
    """With every member present."""
    return state.solver((), tuning.FOR_ONE_CALL)


def checked_model(formula: Formula, solver: Solver) -> set[int]:
    """The solver's model, in the formula's variables."""
    return checked(formula, map(solver.part.original_literals.__getitem__, solver.model()))


def checked(formula: Formula, literals: Iterable[int]) -> set[int]:
    """The literals, with every other variable of the formula false. Raises SearchError."""
    true = set(literals)
    true.update(-variable for variable in formula.mentioned_variables() if variable not in true)
    is_model = not any(map(true.isdisjoint, formula.clauses))
    if not (is_model and all(linear.holds(true) for linear in formula.linear.values())):
        raise SearchError("internal fault: the solver's model does not satisfy the constraints")
    return true


def find_model(formula: Formula, options: Options, board: Board) -> set[int]:
    solver = solver_for_all(State.of(formula, options, board))
    if not solver.solve():
        raise SearchError("internal fault: a satisfiable formula has no model")
    return checked_model(formula, solver)
