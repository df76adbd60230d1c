"""Asking for a trace of QuickXPlain."""

from collections.abc import Generator
from contextlib import closing
from functools import partial

from qxcnf.answers.results import Result
from qxcnf.formula.formula import Formula
from qxcnf.options import Options, checked
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.questions.finishing import so_far
from qxcnf.questions.incomplete import require_whole
from qxcnf.quickxplain import Call
from qxcnf.search.trace import trace


def ask_trace(
    formula: Formula, options: Options, check_invariant: bool, watch: Watch
) -> Generator[Call | Result, None, None]:
    """Each call of QX' and, last and in any case, a result."""
    task = partial(trace, formula, checked(options), check_invariant)
    supervisor: Supervisor[Call | Result] = Supervisor("tracing", task, formula.size, watch)
    event = None
    with closing(supervisor.__iter__()) as events:
        for event in events:
            if isinstance(event, Result) and event.status == "satisfiable":
                require_whole(formula)
            yield event
    if not isinstance(event, Result):
        yield so_far(formula, "mus", supervisor.board)
