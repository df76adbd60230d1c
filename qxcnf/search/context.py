"""What surrounds a MUS: the background that takes part, and whether the rest is satisfiable."""

from collections.abc import Iterator

from qxcnf.formula import BACKGROUND, Formula
from qxcnf.results import Context
from qxcnf.sat.backends import FOR_REFUTING, backend
from qxcnf.sat.board import Board, WorkingSet
from qxcnf.sat.solver import SelectorSolver
from qxcnf.sat.subformula import Subformula
from qxcnf.search.mus import minimise_conflict
from qxcnf.search.options import Options

REST_CONFLICTS = 10_000


def find_context(
    formula: Formula, members: list[int], options: Options, board: Board
) -> Iterator[Context]:
    """Yield what is known after each step."""
    rest = WorkingSet.of(range(formula.size), formula.size)
    rest.drop(members)
    part = Subformula.of(formula).restricted(rest.flags())
    solver = SelectorSolver(part, (), backend(options.solver, FOR_REFUTING), board.tally)
    context = Context(rest_satisfiable=solver.solve(conflicts=REST_CONFLICTS))
    yield context

    # The same search with the roles swapped: the MUS is fixed, the background clauses may go.
    background, fixed = formula.background, formula.positions(members)
    working = WorkingSet.of(range(len(background)), len(background))
    if background:
        swapped = Subformula.renumbered(
            [formula.clauses[position] for position in background + fixed],
            [*range(len(background)), *[BACKGROUND] * len(fixed)],
        )
        minimise_conflict(swapped, working, Options(solver=options.solver), board.tally)
    yield context._replace(background=tuple(background[at] for at in working.members()))
