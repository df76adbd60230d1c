"""What surrounds a MUS: the background that takes part, and whether the rest is satisfiable."""

from collections.abc import Iterator

from qxcnf import tuning
from qxcnf.formula import Formula
from qxcnf.results import Context
from qxcnf.sat.backends import backend
from qxcnf.sat.solver import SelectorSolver
from qxcnf.search.mus import needed_clauses
from qxcnf.state.board import Board
from qxcnf.state.options import Options
from qxcnf.state.state import State
from qxcnf.state.working import WorkingSet


def find_context(
    formula: Formula, members: list[int], options: Options, board: Board
) -> Iterator[Context]:
    """Yield what is known after each step."""
    context = Context(rest_satisfiable=is_rest_satisfiable(formula, members, options, board))
    yield context

    # The same search with the roles swapped: the MUS is fixed, the background clauses may go.
    background = formula.background
    fixed = formula.positions(members)
    if background:
        fast = Options(solver=options.solver)
        background = needed_clauses(formula, background, fixed, fast, board.tally)
    yield context._replace(background=tuple(background))


def is_rest_satisfiable(
    formula: Formula, members: list[int], options: Options, board: Board
) -> bool | None:
    """Whether the formula has a model without these members; None if that is hard to tell."""
    rest = State.of(formula, options, board)
    rest.working = WorkingSet.of(range(formula.size), formula.size)
    rest.working.drop(members)
    rest.compact()
    solver = SelectorSolver(rest, (), backend(options.solver, tuning.FOR_REFUTING))
    return solver.solve(conflicts=tuning.REST_CONFLICTS)
