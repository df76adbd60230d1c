"""Textbook QuickXPlain, call by call."""

from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial

from qxcnf import tuning
from qxcnf.answers.results import Result
from qxcnf.errors import SearchError
from qxcnf.model.formula import Formula
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.questions.answers import so_far
from qxcnf.quickxplain import Call
from qxcnf.sat.backends import backend
from qxcnf.sat.solver import SelectorSolver
from qxcnf.searches.mus import mus_result
from qxcnf.shrink.oracle import conflict_oracle
from qxcnf.state.board import Board
from qxcnf.state.counters import Tally
from qxcnf.state.options import Options, checked
from qxcnf.state.state import State


def ask_trace(
    formula: Formula, options: Options, check_invariant: bool, watch: Watch
) -> Generator[Call | Result, None, None]:
    """Each call of QX' and, last and in any case, a result."""
    task = partial(trace, formula, checked(options), check_invariant)
    supervisor: Supervisor[Call | Result] = Supervisor("tracing", task, formula.size, watch)
    event = None
    with closing(supervisor.__iter__()) as events:
        for event in events:
            yield event
    if not isinstance(event, Result):
        yield so_far(formula, "mus", supervisor.board)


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
    solver = SelectorSolver(whole, range(size), backend(whole.options.solver, tuning.FOR_REFUTING))
    kept: list[int] = []
    for call in calls:
        if solver.solve([*range(call.stop), *kept]):
            raise SearchError("the invariant fails: A and B together are satisfiable")
        if call.answer is None and not solver.solve([*range(call.start), *kept]):
            raise SearchError("the invariant fails: C is empty and B is unsatisfiable")
        if call.keeps:
            kept.append(call.start)
        yield call
