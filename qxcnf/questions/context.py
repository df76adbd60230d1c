"""Asking what surrounds a MUS, for the text that people read."""

from collections.abc import Iterator
from functools import partial

from qxcnf.answers.context import Context
from qxcnf.answers.results import Result
from qxcnf.formula.formula import Formula
from qxcnf.options import Options
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.report.sets.text import text
from qxcnf.report.terminal import Style
from qxcnf.search.mus.context import find_context


def set_text(
    formula: Formula, result: Result, options: Options, watch: Watch, style: Style, full: bool
) -> Iterator[str]:
    """Any set as text for people. That of a MUS needs its context."""
    context = Context()
    if result.kind == "mus" and result.has_set:
        context = ask_context(formula, result, options, watch)
    return text(formula, result, context, style, full)


def ask_context(
    formula: Formula, mus: Result, options: Options, watch: Watch, with_background: bool = True
) -> Context:
    task = partial(find_context, formula, mus, options, with_background)
    supervisor: Supervisor[Context] = Supervisor("checking the rest", task, formula.size, watch)
    return supervisor.last() or Context()
