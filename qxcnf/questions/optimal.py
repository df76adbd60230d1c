"""A set of the least cost, or the best one found with what is known of the least."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from qxcnf.answers.results import Kind, Result, members_of
from qxcnf.formula.costs import exact_total, whole_costs
from qxcnf.formula.formula import Formula
from qxcnf.options import Options
from qxcnf.process.child import Task
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.questions.finishing import so_far
from qxcnf.search.board import Board


def ask_optimal(
    kind: Kind,
    find: Callable[[Formula, Options, list[int], Board], Iterator[Result]],
    formula: Formula,
    options: Options,
    watch: Watch,
    workers: Sequence[Task] = (),
) -> tuple[Result, Board]:
    """A set of the least cost. In mode `smallest` each cost is 1, and a bound is reported."""
    by_weight = options.mode == "cheapest"
    costs, scale = whole_costs(formula) if by_weight else ([1] * formula.size, 1)
    supervisor: Supervisor[Result] = Supervisor(
        f"finding the {options.mode} {kind.upper()}",
        partial(find, formula, options, costs),
        formula.size,
        watch,
        workers,
    )
    result = supervisor.last() or so_far(formula, kind, supervisor.board)
    if result.status == "stopped":
        result = replace(result, stats=supervisor.board.stats())
    if not result.has_set:
        return result, supervisor.board
    if by_weight:
        cost = exact_total(costs, scale, members_of(formula, result))
        return replace(result, lower_bound=None, cost=cost), supervisor.board
    if result.status != "stopped":
        bound = result.size
    elif result.lower_bound:
        bound = result.lower_bound
    else:
        bound = 1 if kind == "mus" and not formula.background else 0
    return replace(result, lower_bound=bound), supervisor.board
