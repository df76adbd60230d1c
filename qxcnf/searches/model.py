"""A model of a whole formula, which counts only once all its constraints are seen to hold."""

from collections.abc import Iterable

from qxcnf import tuning
from qxcnf.counting.solver import CountingSolver
from qxcnf.errors import SearchError
from qxcnf.model.formula import Formula
from qxcnf.sat.backends import backend
from qxcnf.state.state import State


def solver_for_all(state: State) -> CountingSolver:
    """With every member present."""
    return CountingSolver(state, (), backend(state.options.solver, tuning.FOR_ONE_CALL))


def checked_model(formula: Formula, solver: CountingSolver) -> set[int]:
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
