"""A model of a whole formula, which counts only once all its constraints are seen to hold."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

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
    literals = set(map(solver.part.original_literals.__getitem__, solver.model()))
    if not solver.clauses:  # the variables of an inequality are in no clause of a skeleton
        values = solver.values()
        literals.update(key for key in values if isinstance(key, int) and values[key])
    return checked(formula, literals)


def checked(formula: Formula, literals: Iterable[int]) -> set[int]:
    """The literals, with every other variable of the formula false. Raises SearchError."""
    true = set(literals)
    true.update(-variable for variable in formula.mentioned_variables() if variable not in true)
    is_model = not any(map(true.isdisjoint, formula.clauses))
    if not (is_model and all(linear.holds(true) for linear in formula.linear.values())):
        raise SearchError("internal fault: the solver's model does not satisfy the constraints")
    return true


class Assignment(NamedTuple):
    true: set[int]  # literals
    values: Mapping[int | str, int]  # of CPMpy's variables, if they are not encoded


def find_model(formula: Formula, options: Options, board: Board) -> Assignment:
    solver = solver_for_all(State.of(formula, options, board))
    if not solver.solve():
        raise SearchError("internal fault: a satisfiable formula has no model")
    return Assignment(checked_model(formula, solver), solver.values())
