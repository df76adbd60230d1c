"""Textbook QuickXPlain, call by call."""

from collections.abc import Iterator
from dataclasses import replace

from qxcnf import tuning
from qxcnf.answers.results import Result
from qxcnf.errors import SearchError
from qxcnf.formula.formula import Formula
from qxcnf.options import Options
from qxcnf.quickxplain import Call
from qxcnf.search.board import Board
from qxcnf.search.mus.find import mus_result
from qxcnf.search.oracle import conflict_oracle
from qxcnf.search.state import State
from qxcnf.solvers.tally import Tally


def trace(
    formula: Formula, options: Options, check_invariant: bool, board: Board
) -> Iterator[Call | Result]:
    """Yield each call of QX', whose positions are members, and then the result."""
    state = State.of(formula, options._replace(mode="textbook"), board)
    uncounted = replace(state, tally=Tally())
    oracle = conflict_oracle(state)
    if oracle.opening_test():
        calls = oracle.minimise(state.part.has_background)
        yield from _checked(calls, uncounted, formula.size) if check_invariant else calls
    yield mus_result(formula, board)


def _checked(calls: Iterator[Call], whole: State, size: int) -> Iterator[Call]:
    """Ask a solver of its own for the invariant at each call."""
    solver = whole.solver(range(size), tuning.FOR_REFUTING)
    kept: list[int] = []
    for call in calls:
        if solver.solve([*range(call.stop), *kept]):
            raise SearchError("the invariant fails: A and B together are satisfiable")
        if call.answer is None and not solver.solve([*range(call.start), *kept]):
            raise SearchError("the invariant fails: C is empty and B is unsatisfiable")
        if call.keeps:
            kept.append(call.start)
        yield call
