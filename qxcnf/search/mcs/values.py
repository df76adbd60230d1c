"""New values for the choices that a repair drops."""

from typing import NamedTuple

from qxcnf import tuning
from qxcnf.errors import SearchError
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.formula import Formula
from qxcnf.formula.subformula import Subformula
from qxcnf.options import Options
from qxcnf.search.board import Board
from qxcnf.search.state import State
from qxcnf.solvers.sat.solver import SelectorSolver
from qxcnf.solvers.sat.start import backend

Value = tuple[int, ...]  # the literals that it stands for


class Values(NamedTuple):
    of_dropped: list[Value]
    of_absent: list[Value]


def find_values(
    rest: Formula,
    dropped: list[list[Value]],
    absent: list[list[Value]],
    options: Options,
    board: Board,
) -> Values:
    """For each dropped choice and then each absent option, the first of its values that fits.

    `rest` is satisfiable. Each of its models agrees with some value of every option, and of every
    choice, or the choice itself would have stayed. So one always fits. An option misses its first
    value only if it must, given those before it, so the set of such options is minimal.
    """
    alternatives = dropped + absent
    values = [value for own in alternatives for value in own]
    part = Subformula.renumbered([*rest.clauses, *values], ())
    renumbered = dict(zip(values, part.clauses[len(rest.clauses) :], strict=True))
    clauses = part.clauses[: len(rest.clauses)]
    part = Subformula(clauses, [BACKGROUND] * len(clauses), part.variables)
    state = State(part, board.working, board.tally, options)
    solver = SelectorSolver(state, (), backend(options.solver, tuning.FOR_CORRECTING))
    solver.set_phases([literal for own in absent for literal in renumbered[own[0]]])
    true: set[int] = set()  # the last model, which agrees with all that is settled

    def fits(value: Value) -> bool:
        nonlocal true
        if true.issuperset(renumbered[value]):
            return True
        if not solver.solve(literals=renumbered[value]):
            return False
        true = solver.model()
        return True

    chosen = []
    for own in alternatives:
        fitting = next(filter(fits, own), None)
        if fitting is None:
            raise SearchError("internal fault: no value fits a dropped choice")
        for literal in renumbered[fitting]:
            solver.add_clause([literal])
        chosen.append(fitting)
    return Values(chosen[: len(dropped)], chosen[len(dropped) :])
