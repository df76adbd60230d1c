"""Each question under a watch, and what its answer is if the watch expires first.

Searches are imported where they are asked for, which keeps every command's start short.
"""

from collections.abc import Generator
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from qxcnf.formula import Formula
from qxcnf.quickxplain import Call
from qxcnf.results import Context, Kind, Result, members_of, result_of
from qxcnf.run.child import Task
from qxcnf.run.search import Search
from qxcnf.run.watch import Watch
from qxcnf.search.options import MUS_MODES, checked
from qxcnf.state.board import Board
from qxcnf.state.counters import Tally
from qxcnf.state.search import Options
from qxcnf.state.working import NECESSARY


class Outcome(NamedTuple):
    result: Result
    trim_seconds: float


def ask_mus(formula: Formula, options: Options, watch: Watch) -> Outcome:
    from qxcnf.search.mus import find_mus

    checked(options, MUS_MODES)
    helpers: list[Task] = []
    if options.jobs > 1 and options.mode != "textbook":
        from qxcnf.search.helper import help_find_mus

        helpers = [partial(help_find_mus, formula, options)] * (options.jobs - 1)
    search: Search[Result]
    if options.mode == "smallest":
        from qxcnf.search.smallest import find_smallest

        search = Search(partial(find_smallest, formula, options), formula.size, watch, helpers)
    else:
        search = Search(partial(find_mus, formula, options), formula.size, watch, helpers)
    result = search.last() or _so_far(formula, "mus", search.board)
    if options.mode == "smallest" and result.status == "stopped":
        bound = result.lower_bound or (0 if formula.background else 1)
        result = replace(result, lower_bound=bound, stats=search.board.stats())
    return Outcome(result, search.board.tally.counts[Tally.TRIM_NS] / 1e9)


def ask_mcs(formula: Formula, options: Options, watch: Watch) -> Result:
    from qxcnf.search.mcs import find_mcs

    search: Search[Result] = Search(
        partial(find_mcs, formula, checked(options)), formula.size, watch
    )
    return search.last() or _so_far(formula, "mcs", search.board)


def ask_context(formula: Formula, mus: Result, options: Options, watch: Watch) -> Context:
    from qxcnf.search.context import find_context

    task = partial(find_context, formula, list(members_of(formula, mus)), options)
    search: Search[Context] = Search(task, 0, watch)
    return search.last() or Context()


def ask_trace(
    formula: Formula, options: Options, check_invariant: bool, watch: Watch
) -> Generator[Call | Result, None, None]:
    """Each call of QX' and, last and in any case, a result."""
    from qxcnf.search.trace import trace

    task = partial(trace, formula, checked(options), check_invariant)
    search: Search[Call | Result] = Search(task, formula.size, watch)
    event = None
    with closing(search.__iter__()) as events:
        for event in events:
            yield event
    if not isinstance(event, Result):
        yield _so_far(formula, "mus", search.board)


def _so_far(formula: Formula, kind: Kind, board: Board) -> Result:
    working = board.working
    if not working.holds:
        return Result(kind, "unknown", stats=board.stats())
    necessary = working.count(NECESSARY)
    return result_of(formula, kind, "stopped", working.members(), board.stats(), necessary)
