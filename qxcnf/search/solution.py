"""A model of a whole formula, which counts only once all its constraints are seen to hold."""

from typing import NamedTuple

from qxcnf import tuning
from qxcnf.errors import SearchError
from qxcnf.formula.constraints import require_accepted
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Values
from qxcnf.options import Options
from qxcnf.search.board import Board
from qxcnf.search.state import State
from qxcnf.solvers.interface import Solver
from qxcnf.support.effort import meter


def solver_for_all(state: State) -> Solver:
    """With every member present."""
    return state.solver((), tuning.FOR_ONE_CALL)


def checked(formula: Formula, values: Values) -> Values:
    """The values, if the constraints hold as their author stated them. Raises SearchError."""
    require_accepted(formula.constraints, values)
    return values


def find_model(formula: Formula, options: Options, board: Board) -> Values:
    solver = solver_for_all(State.of(formula, options, board))
    if not solver.solve():
        raise SearchError("internal fault: a satisfiable formula has no model")
    return checked(formula, solver.values())


class Decision(NamedTuple):
    has_model: bool
    work: int  # that it took, as `support/effort.py` counts it
    is_by_sum: bool


def decide(formula: Formula, options: Options, board: Board) -> Decision:
    solver = solver_for_all(State.of(formula, options, board))
    if solver.solve():
        board.tally.add_satisfiable(formula.size)
        return Decision(True, meter.spent, False)
    return Decision(False, meter.spent, solver.core().shortage is not None)
