"""Each question under a watch, and what its answer is if the watch expires first.

Searches are imported where they are asked for, which keeps every command's start short.
"""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from qxcnf.formula import Formula
from qxcnf.quickxplain import Call
from qxcnf.results import Context, Kind, Result, Status, members_of, result_of
from qxcnf.run.child import Task
from qxcnf.run.supervisor import Search
from qxcnf.run.watch import Watch
from qxcnf.state.board import Board
from qxcnf.state.counters import Count
from qxcnf.state.options import MCS_MODES, MUS_MODES, OPTIMAL_MODES, Options, checked
from qxcnf.state.working import NECESSARY


class Outcome(NamedTuple):
    result: Result
    trim_seconds: float


def ask_mus(formula: Formula, options: Options, watch: Watch) -> Outcome:
    from qxcnf.search.mus import find_mus

    checked(options, MUS_MODES)
    workers: list[Task] = []
    if options.jobs > 1 and options.mode != "textbook":
        from qxcnf.run.worker import help_find_mus

        workers = [partial(help_find_mus, formula, options)] * (options.jobs - 1)
    if options.mode in OPTIMAL_MODES:
        from qxcnf.search.optimal_mus import find_smallest

        result, board = _optimal("mus", find_smallest, formula, options, watch, workers)
    else:
        search: Search[Result]
        search = Search(
            "finding a MUS", partial(find_mus, formula, options), formula.size, watch, workers
        )
        result = search.last() or _so_far(formula, "mus", search.board)
        board = search.board
    return Outcome(result, board.tally.counts[Count.TRIM_NS] / 1e9)


def ask_mcs(formula: Formula, options: Options, watch: Watch) -> Result:
    if checked(options, MCS_MODES).mode in OPTIMAL_MODES:
        from qxcnf.search.optimal_mcs import find_cheapest_mcs

        return _optimal("mcs", find_cheapest_mcs, formula, options, watch)[0]
    from qxcnf.search.mcs import find_mcs

    search: Search[Result] = Search(
        "finding an MCS", partial(find_mcs, formula, options), formula.size, watch
    )
    return search.last() or _so_far(formula, "mcs", search.board)


def ask_redundant(formula: Formula, options: Options, watch: Watch) -> Result:
    from qxcnf.search.redundancy import find_redundant

    task = partial(find_redundant, formula, checked(options))
    search: Search[Result] = Search("finding redundant members", task, formula.size, watch)
    if result := search.last():
        return result
    dropped = search.board.working.dropped()
    status: Status = "stopped" if dropped else "unknown"
    return result_of(formula, "redundant", status, dropped, search.board.stats(), necessary=0)


def _optimal(
    kind: Kind,
    find: Callable[[Formula, Options, list[int], Board], Iterator[Result]],
    formula: Formula,
    options: Options,
    watch: Watch,
    workers: Sequence[Task] = (),
) -> tuple[Result, Board]:
    """A set of the least cost. In mode `smallest` each cost is 1, and a bound is reported."""
    from qxcnf.costs import exact_total, whole_costs

    by_weight = options.mode == "cheapest"
    costs, scale = whole_costs(formula) if by_weight else ([1] * formula.size, 1)
    search: Search[Result] = Search(
        f"finding the {options.mode} {kind.upper()}",
        partial(find, formula, options, costs),
        formula.size,
        watch,
        workers,
    )
    result = search.last() or _so_far(formula, kind, search.board)
    if result.status == "stopped":
        result = replace(result, stats=search.board.stats())
    if not result.has_set:
        return result, search.board
    if by_weight:
        cost = exact_total(costs, scale, members_of(formula, result))
        return replace(result, lower_bound=None, cost=cost), search.board
    if result.status != "stopped":
        bound = result.size
    elif result.lower_bound:
        bound = result.lower_bound
    else:
        bound = 1 if kind == "mus" and not formula.background else 0
    return replace(result, lower_bound=bound), search.board


def ask_context(
    formula: Formula, mus: Result, options: Options, watch: Watch, with_background: bool = True
) -> Context:
    from qxcnf.search.context import find_context

    task = partial(find_context, formula, list(members_of(formula, mus)), options, with_background)
    search: Search[Context] = Search("checking the rest", task, formula.size, watch)
    return search.last() or Context()


def ask_trace(
    formula: Formula, options: Options, check_invariant: bool, watch: Watch
) -> Generator[Call | Result, None, None]:
    """Each call of QX' and, last and in any case, a result."""
    from qxcnf.search.trace import trace

    task = partial(trace, formula, checked(options), check_invariant)
    search: Search[Call | Result] = Search("tracing", task, formula.size, watch)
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
