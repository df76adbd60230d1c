"""The commands' text for the results of the functions.

Text for people takes further searches, which a program that only reads a result must not pay for.
So they run when a result is printed, under the timeout of the call that gave it.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from qxcnf.derivation import Detail, Explanation
from qxcnf.formula import Formula
from qxcnf.printing import Printers, printed_by
from qxcnf.report.forced import forced_text
from qxcnf.report.sets.enumeration import text_set
from qxcnf.report.terminal import Style
from qxcnf.results import Context, Forced, Result
from qxcnf.run.questions import ask_context
from qxcnf.run.reasons import ask_explanation, with_context
from qxcnf.run.watch import Watch
from qxcnf.state.options import Options


class Printer(NamedTuple):
    """Its public methods make a result printable. Each keeps a copy of it, to avoid a cycle."""

    formula: Formula
    options: Options
    timeout: float | None
    full: bool = False

    def result(self, result: Result) -> Result:
        return printed_by(Printers(partial(self._set_text, replace(result))), result)

    def listed_set(self, by_label: bool, result: Result) -> Result:
        return printed_by(
            Printers(partial(text_set, self.formula, replace(result), by_label)), result
        )

    def forced(self, forced: Forced) -> Forced:
        return printed_by(Printers(partial(self._forced_text, replace(forced))), forced)

    def explanation(self, explanation: Explanation, with_closing: bool = False) -> Explanation:
        self.result(explanation.result)
        arguments = (replace(explanation), with_closing)
        printers = Printers(partial(self._reason_text, *arguments), partial(self._page, *arguments))
        return printed_by(printers, explanation)

    def _set_text(self, result: Result) -> str:
        from qxcnf.report.sets.text import text

        context = Context()
        if result.kind == "mus" and result.has_set:
            context = ask_context(self.formula, result, self.options, Watch(self.timeout))
        return "".join(text(self.formula, result, context, Style(), self.full))

    def _forced_text(self, forced: Forced) -> str:
        return "".join(forced_text(self.formula, forced, Style()))

    def _reason_text(self, explanation: Explanation, with_closing: bool) -> str:
        from qxcnf.report.explain.text import reason_text

        told = self._told(explanation, with_closing, Detail.FULL if self.full else Detail.SCREEN)
        return "".join(reason_text(self.formula, told, Style(), self.full))

    def _page(self, explanation: Explanation, with_closing: bool) -> str:
        from qxcnf.report.explain.html import PAGE_END, page_start, reason_html

        told = self._told(explanation, with_closing, Detail.FULL)
        return "".join([page_start(self.formula), *reason_html(self.formula, told), PAGE_END])

    def _told(self, explanation: Explanation, with_closing: bool, detail: Detail) -> Explanation:
        watch = Watch(self.timeout)
        told = ask_explanation(self.formula, explanation.result, watch, detail)
        if with_closing:
            told = with_context(self.formula, told, self.options, watch)
        return replace(told, why=explanation.why, claim=explanation.claim)
