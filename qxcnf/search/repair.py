"""New values for dropped choices, which the model accepts together with all the others."""

from qxcnf import tuning
from qxcnf.errors import SearchError
from qxcnf.formula import BACKGROUND, Formula
from qxcnf.sat.backends import backend
from qxcnf.sat.solver import SelectorSolver
from qxcnf.state.board import Board
from qxcnf.state.options import Options
from qxcnf.state.state import State
from qxcnf.state.subformula import Subformula

Value = tuple[int, ...]  # the literals that it stands for


def find_values(
    rest: Formula, alternatives: list[list[Value]], options: Options, board: Board
) -> list[Value]:
    """For each dropped choice in turn, the first of its alternatives that fits.

    `rest` is satisfiable. Each of its models agrees with some alternative of every choice, or the
    choice itself would have stayed. So one always fits.
    """
    values = [value for own in alternatives for value in own]
    part = Subformula.renumbered([*rest.clauses, *values], ())
    renumbered = dict(zip(values, part.clauses[len(rest.clauses) :], strict=True))
    clauses = part.clauses[: len(rest.clauses)]
    part = Subformula(clauses, [BACKGROUND] * len(clauses), part.variables)
    state = State(part, board.working, board.tally, options)
    solver = SelectorSolver(state, (), backend(options.solver, tuning.FOR_CORRECTING))
    chosen = []
    for own in alternatives:
        fitting = next((value for value in own if solver.solve(literals=renumbered[value])), None)
        if fitting is None:
            raise SearchError("internal fault: no value fits a dropped choice")
        for literal in renumbered[fitting]:
            solver.add_clause([literal])
        chosen.append(fitting)
    return chosen
