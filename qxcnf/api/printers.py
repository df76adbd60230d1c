"""The commands' text for the results of the functions.

Text for people takes further searches, which a program that only reads a result must not pay for.
So they run when a result is printed, under the timeout of the call that gave it.
Pickled results name `Printer`, its fields and its methods, so those must stay as they are.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from qxcnf.answers.derivation import Explanation
from qxcnf.answers.outcomes import Forced
from qxcnf.answers.printing import Printers, printed_by
from qxcnf.answers.results import Result
from qxcnf.formula.formula import Formula
from qxcnf.options import Options
from qxcnf.process.watch import Watch
from qxcnf.questions.context import set_text
from qxcnf.questions.explain.answer import Explained, Explainer
from qxcnf.questions.explain.writing import Writer
from qxcnf.report.explain.formats.document import Document
from qxcnf.report.forced import forced_text
from qxcnf.report.sets.enumeration import text_set
from qxcnf.report.terminal import Style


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
        watch = Watch(self.timeout)
        return "".join(set_text(self.formula, result, self.options, watch, Style(), self.full))

    def _forced_text(self, forced: Forced) -> str:
        return "".join(forced_text(self.formula, forced, Style()))

    def _reason_text(self, explanation: Explanation, with_closing: bool) -> str:
        return self._written(explanation, with_closing, Document("text", self.full))

    def _page(self, explanation: Explanation, with_closing: bool) -> str:
        return self._written(explanation, with_closing, Document("html", self.full))

    def _written(self, explanation: Explanation, with_closing: bool, document: Document) -> str:
        explainer = Explainer(self.options, Watch(self.timeout), document.detail)
        cited, told = self.formula, explanation
        if explanation.in_integers is None:  # else the call has found the reason for people too
            cited, told = explainer.reason(self.formula, explanation.result, with_closing)
        elif with_closing:
            told = explainer.with_context(self.formula, explanation)
        told = replace(told, why=explanation.why, claim=explanation.claim)
        pieces: list[str] = []
        Writer(document, explainer.watch, pieces.append).write([Explained(cited, told)])
        return "".join(pieces)
