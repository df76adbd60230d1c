"""Asking for one MUS, in any mode."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from qxcnf.answers.results import Result, members_of
from qxcnf.formula.formula import Formula
from qxcnf.options import ALL_MODES, CP_SAT, OPTIMAL_MODES, Options, checked
from qxcnf.process.child import Task
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.questions.finishing import finished, so_far
from qxcnf.questions.incomplete import require_whole
from qxcnf.search.board import Board
from qxcnf.search.mus.find import search_mus
from qxcnf.solvers.tally import Count

# Propagations for an ordinary MUS, before one with a given member is sought.
FIRST_LOOK = 30_000_000


class Timed(NamedTuple):
    result: Result
    trim_seconds: float


def ask_mus(formula: Formula, options: Options, watch: Watch) -> Timed:
    if options.mode in OPTIMAL_MODES:
        require_whole(formula)
    workers: list[Task] = []
    has_workers = checked(options, ALL_MODES).jobs > 1 and options.mode != "textbook"
    if has_workers and options.solver != CP_SAT:  # CP-SAT has workers of its own
        from qxcnf.search.mus.worker import help_find_mus

        workers = [partial(help_find_mus, formula, options)] * (options.jobs - 1)
    if options.included is not None:
        from qxcnf.search.mus.including import search_including

        if first_look := _mus_with(formula, options.included, options, watch):
            return first_look
        task = partial(search_including, formula, options.included, options)
        supervisor = Supervisor[Result](
            "finding a MUS with the constraint", task, formula.size, watch
        )
        result = supervisor.last() or Result("mus", "unknown", stats=supervisor.board.stats())
        board = supervisor.board
    elif options.mode in OPTIMAL_MODES:
        from qxcnf.questions.optimal import ask_optimal
        from qxcnf.search.mus.smallest import find_smallest

        result, board = ask_optimal("mus", find_smallest, formula, options, watch, workers)
    else:
        task = partial(search_mus, formula, options)
        supervisor = Supervisor[Result]("finding a MUS", task, formula.size, watch, workers)
        result = _result_of(formula, supervisor, options)
        board = supervisor.board
    if result.status in ("satisfiable", "in-no-mus"):
        require_whole(formula)
    return _timed(finished(formula, result, options, watch), board)


def _timed(result: Result, board: Board) -> Timed:
    return Timed(result, board.tally.counts[Count.TRIM_NS] / 1e9)


def _mus_with(formula: Formula, member: int, options: Options, watch: Watch) -> Timed | None:
    """An ordinary MUS, if that is soon found and happens to hold the member."""
    plain = options._replace(included=None, jobs=1, settles_for_shortage=False, verify=False)
    task = partial(search_mus, formula, plain)
    supervisor = Supervisor[Result]("finding a MUS", task, formula.size, watch.limited(FIRST_LOOK))
    result = supervisor.last()
    if result is None or result.status != "minimal" or member not in members_of(formula, result):
        return None
    return _timed(finished(formula, result, options, watch), supervisor.board)


def _result_of(formula: Formula, supervisor: Supervisor[Result], options: Options) -> Result:
    latest = supervisor.last()
    if latest and (latest.status != "stopped" or latest.is_settled):
        return latest
    if latest and latest.shortage and options.settles_for_shortage:
        # Its sum is worth more than its size.
        return replace(latest, stats=supervisor.board.stats())
    return so_far(formula, "mus", supervisor.board)
