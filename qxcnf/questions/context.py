"""Asking what surrounds a MUS, for the text that people read."""

import math
from collections.abc import Iterable, Iterator
from functools import partial

from qxcnf.answers.explanation import Context
from qxcnf.answers.results import Result
from qxcnf.formula.costs import is_affordable
from qxcnf.formula.formula import Formula
from qxcnf.options import Options
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.questions.incomplete import is_whole
from qxcnf.report.sets.text import text
from qxcnf.report.terminal import Style
from qxcnf.search.mus.context import find_context
from qxcnf.support.effort import SECOND_COST

# CP-SAT's seconds for the amounts or the closing, and more for each solver call that the MUS took.
ADVICE_SECONDS = 5
ADVICE_SECONDS_PER_CALL = 0.1


def set_text(
    formula: Formula, result: Result, options: Options, watch: Watch, style: Style, full: bool
) -> Iterator[str]:
    """Any set as text for people. That of a MUS needs its context."""
    context = Context()
    if result.kind == "mus" and result.has_set:
        context = ask_context(formula, result, options, watch)
    return text(formula, result, context, style, full)


def for_advice(formula: Formula, mus: Result, watch: Watch) -> Watch:
    """Under CP-SAT, one solve of a whole model can take far longer than its MUS did."""
    if not formula.is_for_cp_sat:
        return watch
    seconds = ADVICE_SECONDS + ADVICE_SECONDS_PER_CALL * mus.stats.solver_calls
    return watch.limited(min(seconds * SECOND_COST, watch.effort or math.inf))


def ask_context(
    formula: Formula, mus: Result, options: Options, watch: Watch, with_background: bool = True
) -> Context:
    watch = for_advice(formula, mus, watch)
    task = partial(find_context, formula, mus, options, with_background)
    supervisor: Supervisor[Context] = Supervisor("checking the rest", task, formula.size, watch)
    return _only_repairs(formula, supervisor.last() or Context())


def _only_repairs(formula: Formula, context: Context) -> Context:
    """Without what is enough only for a part of the input, or only past the top cost."""

    def is_repair(members: Iterable[int]) -> bool:
        return is_whole(formula) and is_affordable(formula, members)

    enough = tuple(member for member in context.enough if is_repair([member]))
    kinds = tuple(
        each for each in context.kinds if not each.is_enough or is_repair(each.kind.members)
    )
    return context._replace(enough=enough, kinds=kinds)
