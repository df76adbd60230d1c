"""Textbook QuickXPlain, call by call."""

from collections.abc import Iterator

from qxcnf.errors import SearchError
from qxcnf.formula import Formula
from qxcnf.quickxplain import Call
from qxcnf.results import Result
from qxcnf.sat.backends import FOR_REFUTING, backend
from qxcnf.sat.board import Board, Tally
from qxcnf.sat.solver import SelectorSolver
from qxcnf.sat.subformula import Subformula
from qxcnf.search.mus import conflict_oracle, mus_result
from qxcnf.search.options import Options


def trace(
    formula: Formula, options: Options, check_invariant: bool, board: Board
) -> Iterator[Call | Result]:
    """Yield each call of QX', whose positions are members, and then the result."""
    whole = Subformula.of(formula)
    oracle = conflict_oracle(whole, board.working, options._replace(mode="textbook"), board.tally)
    if oracle.opening_test():
        calls = oracle.minimise(options.split, whole.has_background)
        yield from _checked(calls, whole, formula.size, options) if check_invariant else calls
    yield mus_result(formula, board)


def _checked(
    calls: Iterator[Call], whole: Subformula, size: int, options: Options
) -> Iterator[Call]:
    """Ask a solver of its own, with a tally of its own, for the invariant at each call."""
    solver = SelectorSolver(whole, range(size), backend(options.solver, FOR_REFUTING), Tally())
    kept: list[int] = []
    for call in calls:
        if solver.solve([*range(call.stop), *kept]):
            raise SearchError("the invariant fails: A and B together are satisfiable")
        if call.answer is None and not solver.solve([*range(call.start), *kept]):
            raise SearchError("the invariant fails: C is empty and B is unsatisfiable")
        if call.keeps:
            kept.append(call.start)
        yield call
