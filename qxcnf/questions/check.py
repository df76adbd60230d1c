"""Whether a formula has a solution, at once. Its reason then gets a bounded effort."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from qxcnf.answers.explanation import Explanation
from qxcnf.answers.results import Result, result_of
from qxcnf.formula.formula import Formula
from qxcnf.options import Options
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.questions.explain.answer import Explained, Explainer
from qxcnf.questions.finishing import finished
from qxcnf.questions.incomplete import require_whole
from qxcnf.search.solution import Decision, decide

# The work of each search for the reason: so many propagations, and so many times the verdict's.
LEAST_EFFORT = 3_000_000
EFFORT_PER_VERDICT = 1.5
# The factor on that for a formula with groups or inequalities, whose reason stays readable.
READABLE_EFFORT = 10
# The same after a verdict by counting or by CP-SAT.
SUM_EFFORT = 100


def ask_status(formula: Formula, options: Options, watch: Watch) -> tuple[Result, int]:
    """The verdict, and the effort that a reason then gets.

    An unsatisfiable formula comes back whole, as a MUS whose search has the status "stopped".
    """
    task = partial(decide, formula, options)
    supervisor = Supervisor[Decision]("solving", task, formula.size, watch.limited(math.inf))
    decision = supervisor.last()
    stats = supervisor.board.stats()
    if decision is None:
        return Result("mus", "unknown", stats=stats), 0
    if decision.has_model:
        require_whole(formula)
        return finished(formula, Result("mus", "satisfiable", stats=stats), options, watch), 0
    effort = LEAST_EFFORT + int(EFFORT_PER_VERDICT * decision.work)
    if decision.is_by_sum or formula.is_for_cp_sat:
        effort *= SUM_EFFORT
    elif formula.groups or formula.non_clauses:
        effort *= READABLE_EFFORT
    return result_of(formula, "mus", "stopped", range(formula.size), stats, necessary=0), effort


def ask_check(
    formula: Formula, explainer: Explainer, on_refutation: Callable[[], object] = lambda: None
) -> Explained:
    status, effort = ask_status(formula, explainer.options, explainer.watch)
    if status.status != "stopped":
        return Explained(formula, Explanation(status))
    on_refutation()
    explained = explainer._replace(watch=explainer.watch.limited(effort)).one(formula)
    if explained.explanation.result.status == "unknown":
        return Explained(formula, replace(explained.explanation, result=status))
    return explained


def can_go_on(explanation: Explanation) -> bool:
    """Whether `explain` would show more."""
    is_open = explanation.result.status == "stopped" and not explanation.shortage
    return is_open or explanation.is_cut_short
