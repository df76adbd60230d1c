"""What surrounds a MUS: the background that takes part, and whether the rest is satisfiable."""

from collections.abc import Iterator

from qxcnf.formula import BACKGROUND, Formula
from qxcnf.results import Context
from qxcnf.sat.backends import backend
from qxcnf.sat.solver import SelectorSolver
from qxcnf.search.mus import minimise_conflict
from qxcnf.shrink import tuning
from qxcnf.state.board import Board
from qxcnf.state.search import Options, State
from qxcnf.state.subformula import Subformula
from qxcnf.state.working import WorkingSet


def find_context(
    formula: Formula, members: list[int], options: Options, board: Board
) -> Iterator[Context]:
    """Yield what is known after each step."""
    rest = State.of(formula, options, board)
    rest.working = WorkingSet.of(range(formula.size), formula.size)
    rest.working.drop(members)
    rest.compact()
    solver = SelectorSolver(rest, (), backend(options.solver, tuning.FOR_REFUTING))
    context = Context(rest_satisfiable=solver.solve(conflicts=tuning.REST_CONFLICTS))
    yield context
    yield context._replace(background=tuple(background_of(formula, members, rest)))


def background_of(formula: Formula, members: list[int], parent: State) -> list[int]:
    """A minimal set of background clauses that a MUS needs.

    It is the same search with the roles swapped: the MUS is fixed, and these clauses may go.
    """
    background, fixed = formula.background, formula.positions(members)
    if not background:
        return []
    swapped = Subformula.renumbered(
        [formula.clauses[position] for position in background + fixed],
        [*range(len(background)), *[BACKGROUND] * len(fixed)],
    )
    working = WorkingSet.of(range(len(background)), len(background))
    minimise_conflict(State(swapped, working, parent.tally, Options(solver=parent.options.solver)))
    return [background[at] for at in working.members()]
