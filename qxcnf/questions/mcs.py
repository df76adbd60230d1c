"""Asking for one MCS, in any mode."""

from dataclasses import replace
from functools import partial

from qxcnf.answers.results import Conflict, Result, members_of
from qxcnf.errors import Keyword, UsageError
from qxcnf.formula.costs import is_affordable
from qxcnf.formula.formula import Formula
from qxcnf.options import ALL_MODES, OPTIMAL_MODES, Options, checked
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.questions.finishing import finished, so_far
from qxcnf.questions.incomplete import require_whole
from qxcnf.search.mcs.conflicts import find_conflicts
from qxcnf.search.mcs.find import find_mcs


def ask_mcs(formula: Formula, options: Options, watch: Watch) -> Result:
    require_whole(formula)
    result = _search(formula, checked(options, ALL_MODES), watch)
    if _is_too_costly(formula, result) and result.status == "minimal":
        result = _within_top_cost(formula, result, options, watch)
    if _is_too_costly(formula, result):  # it was stopped
        result = Result("mcs", "unknown", stats=result.stats)
    return finished(formula, result, options, watch)


def _search(formula: Formula, options: Options, watch: Watch) -> Result:
    if options.mode in OPTIMAL_MODES:
        from qxcnf.questions.optimal import ask_optimal
        from qxcnf.search.mcs.cheapest import find_cheapest_mcs

        return ask_optimal("mcs", find_cheapest_mcs, formula, options, watch)[0]
    task = partial(find_mcs, formula, options)
    supervisor = Supervisor[Result]("finding an MCS", task, formula.size, watch)
    return supervisor.last() or so_far(formula, "mcs", supervisor.board)


def _is_too_costly(formula: Formula, mcs: Result) -> bool:
    if formula.content.top_cost is None:
        return False
    return not is_affordable(formula, members_of(formula, mcs))


def _within_top_cost(formula: Formula, mcs: Result, options: Options, watch: Watch) -> Result:
    """In place of an MCS that costs too much. Only the cheapest shows whether any other will do."""
    if options.mode != "cheapest":
        mcs = replace(_search(formula, options._replace(mode="cheapest"), watch), cost=None)
    if mcs.status == "minimal" and _is_too_costly(formula, mcs):
        return Result("mcs", "too-costly", stats=mcs.stats)
    if mcs.status == "minimal" and options.mode != "fast":
        problem = f"the MCS of the mode {options.mode} reaches the top cost: give "
        raise UsageError(problem, Keyword("mode"), " cheapest")
    return mcs


def with_conflicts(formula: Formula, mcs: Result, options: Options, watch: Watch) -> Result:
    """If time runs out, the later members have none."""
    if mcs.status != "minimal":
        return replace(mcs, conflicts=())
    fast = Options(solver=options.solver, settles_for_shortage=not formula.translated_owners)
    task = partial(find_conflicts, formula, mcs, fast)
    return replace(mcs, conflicts=tuple(Supervisor[Conflict]("finding conflicts", task, 0, watch)))
