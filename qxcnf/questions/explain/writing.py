"""Writing reasons as they come, in any format, under the same deadline as their search."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from qxcnf.answers.explanation import Detail, Explanation
from qxcnf.answers.results import Result, members_of
from qxcnf.formula.formula import Formula
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.questions.explain.answer import Explained, Explainer
from qxcnf.reasons.repeats import Repeats
from qxcnf.report.explain.formats.document import Document
from qxcnf.report.explain.opening import all_found, remarks
from qxcnf.search.board import Board

# Citations in a reason from which a child process lays it out, so that a deadline can stop that.
# Higher starts fewer processes, and overshoots a deadline by more.
LARGE_REASON = 3000


class Writer:
    """`send` gets the output. `remark` gets what a reader of a format for programs must know."""

    def __init__(
        self,
        document: Document,
        watch: Watch,
        send: Callable[[str], object],
        remark: Callable[[str], object] = lambda _: None,
    ) -> None:
        self._document = document
        self._watch = watch
        self._send = send
        self._remark = remark
        self._sections = 0
        self.results: list[Result] = []  # of the reasons that were written
        self.is_cut_short = False

    def write(self, reasons: Iterable[Explained], with_remarks: bool = True) -> None:
        for reason in reasons:
            self._reason(*reason, with_remarks)
        self._send(self._document.end())

    def write_all(self, formula: Formula, explainer: Explainer) -> str | None:
        """Find and write all conflicts. Returns their closing, if there are any."""
        conflicts = explainer.all(formula, self._document.is_folded)
        repeats = Repeats(formula, self._document.is_folded)
        reasons: Iterable[Explained] = conflicts
        found = 0
        if formula.content.assumed and not formula.has_choices and self._document.is_folded:
            reasons = list(reasons)  # the list of what the assumptions break comes first
            broken = [each for _, each in reasons if _is_single(each.result)]
            reasons = [each for each in reasons if not _is_single(each.explanation.result)]
            found = len(broken)
            if broken:
                self._broken(formula, broken)
        for reason in reasons:
            last = reason.explanation.result
            if last.is_conflict:
                if not repeats.add(last):
                    self._reason(*reason)
                found += 1
            elif not found:
                self.write([reason])
                return None
        self.is_cut_short = self.is_cut_short or last.status != "satisfiable"
        self._send(self._document.repeats(formula, repeats.of_kind))
        closing = all_found(formula, found, last)
        self._send(self._document.end(closing))
        return closing

    def _broken(self, formula: Formula, conflicts: list[Explanation]) -> None:
        self._sections += 1
        members = [member for each in conflicts for member in members_of(formula, each.result)]
        reasons = (each.by_constraint for each in conflicts if each.by_constraint)
        readings = {reading.member: reading for reason in reasons for reading in reason.readings}
        self._send(self._document.broken(formula, members, readings))

    def _reason(
        self, formula: Formula, explanation: Explanation, with_remarks: bool = True
    ) -> None:
        self._sections += 1
        document = self._document
        text = None
        citations = sum(len(step.reasons) for step in explanation.steps or ())
        if citations >= LARGE_REASON and document.detail is not Detail.SCREEN:
            task = partial(_laid_out, document, formula, self._sections, explanation)
            text = Supervisor[str]("laying out", task, 0, self._watch).last()
            if text is None:
                explanation = replace(explanation, steps=None, derivation=None, is_left_out=True)
        self._send(text or _laid_out(document, formula, self._sections, explanation))
        for remark in remarks(formula, explanation) if with_remarks else ():
            self._remark(remark)
        self.results.append(explanation.result)
        self.is_cut_short = self.is_cut_short or explanation.is_cut_short


def _is_single(result: Result) -> bool:
    return result.status == "minimal" and result.size == 1


def _laid_out(
    document: Document,
    formula: Formula,
    number: int,
    explanation: Explanation,
    _board: Board | None = None,
) -> str:
    return "".join(document.reason(formula, explanation, number))
