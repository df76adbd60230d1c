"""The commands' text for the results of the functions.

Text for people takes further searches, which a program that only reads a result must not pay for.
So they run when a result is printed, under the timeout of the call that gave it.
"""

from dataclasses import replace
from typing import Any, Literal, NamedTuple, TypeVar

from qxcnf.answers.explanation import Explanation
from qxcnf.answers.outcomes import Forced
from qxcnf.answers.printable import printed_by
from qxcnf.answers.results import Result, members_of
from qxcnf.formula.constraints import Expression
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

# An enumeration gives a line of indices or of labels. Only one reason by itself has a closing.
Form = Literal["plain", "indices", "labels", "with closing"]
Printed = TypeVar("Printed", Result, Explanation, Forced)


class Printer(NamedTuple):
    formula: Formula
    options: Options
    timeout: float | None
    full: bool = False
    form: Form = "plain"

    def attached_to(self, result: Printed, form: Form = "plain") -> Printed:
        """Make a result printable, and the results inside it."""
        if isinstance(result, Explanation):
            self.attached_to(result.result)
        if isinstance(result, Result):
            for conflict in result.conflicts or ():
                self.attached_to(conflict.result)
        return printed_by(self._replace(form=form), result)

    def text(self, result: Result | Explanation | Forced) -> str:
        if isinstance(result, Explanation):
            return self._written(result, Document("text", self.full, Style()))
        if isinstance(result, Forced):
            return "".join(forced_text(self.formula, result, Style()))
        if self.form in ("indices", "labels"):
            return text_set(self.formula, result, by_label=self.form == "labels")
        watch = Watch(self.timeout)
        return "".join(set_text(self.formula, result, self.options, watch, Style(), self.full))

    def html(self, result: Result | Explanation | Forced) -> str | None:
        if not isinstance(result, Explanation):
            return None
        return self._written(result, Document("html", self.full, Style()))

    def constraints(self, result: Result) -> tuple[Any, ...]:
        formula = self.formula
        objects = formula.provenance.objects
        if objects:
            return tuple(objects[own[0]] for own in members_of(formula, result).values())
        constraints = map(formula.constraints.__getitem__, result.positions)
        return tuple(each.source if isinstance(each, Expression) else each for each in constraints)

    def _written(self, explanation: Explanation, document: Document) -> str:
        explainer = Explainer(self.options, Watch(self.timeout), document.detail)
        told = replace(
            explainer.reason(self.formula, explanation.result).explanation,
            why=explanation.why,
            claim=explanation.claim,
            amounts=explanation.amounts,
            wider_shortage=explanation.wider_shortage,
            lacks_amount=explanation.lacks_amount,
        )
        if self.form == "with closing":
            told = explainer.with_context(self.formula, told)
        pieces: list[str] = []
        Writer(document, explainer.watch, pieces.append).write([Explained(self.formula, told)])
        return "".join(pieces)
