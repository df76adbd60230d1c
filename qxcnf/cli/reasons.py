"""Printing one reason or several, in any format, for `explain` and `redundant --why`."""

from collections.abc import Iterator

from qxcnf.cli import exits
from qxcnf.cli.session import Session
from qxcnf.derivation import Explanation
from qxcnf.formula import Formula
from qxcnf.messages import capitalised
from qxcnf.report.explain.json import reason_json
from qxcnf.report.explain.opening import lack, verdict
from qxcnf.report.explain.text import reason_text
from qxcnf.report.status import remark
from qxcnf.report.terminal import paragraph

FORMATS = ("text", "json", "dot", "html")


class ReasonWriter:
    """Writes each reason as it comes. `close` ends the output, and gives the exit code."""

    def __init__(self, session: Session, output_format: str, full: bool) -> None:
        self._session = session
        self._format = output_format
        self._full = full
        self._written = 0
        self._code = exits.OK
        self.is_for_people = output_format in ("text", "html")

    def write(self, formula: Formula, explanation: Explanation) -> None:
        self._session.hide_progress()
        self._written += 1
        self._session.output.write(self._pieces(formula, explanation))
        result = explanation.result
        if explanation.why in ("conflict", "not-forced"):
            self._session.remark_on(verdict(formula, explanation), self._format)
        if explanation.why is None or result.status in ("stopped", "unknown"):
            self._session.remark_on(remark(formula, result), self._format)
        self._session.remark_on(lack(explanation), self._format)
        if result.is_mus and not (explanation.steps or explanation.too_long):
            self._code = exits.STOPPED
        else:
            self._code = max(self._code, exits.for_result(result, self._format))

    def close(self, closing: str | None = None) -> int:
        """End the output. Formats for people get the closing sentence."""
        output = self._session.output
        self._session.hide_progress()
        if self._format == "text" and closing:
            output.send("\n" + paragraph(capitalised(closing), output.for_people()))
        if self._format == "html":
            from qxcnf.report.explain.html import PAGE_END, note_html

            if closing:
                output.send(note_html(capitalised(closing)))
            output.send(PAGE_END)
        return self._code

    def _pieces(self, formula: Formula, explanation: Explanation) -> Iterator[str]:
        is_first = self._written == 1
        if self._format == "text":
            style = self._session.output.for_people()
            if not is_first:
                yield "\n\n"
            yield from reason_text(formula, explanation, style, self._full)
        elif self._format == "dot":
            from qxcnf.report.explain.dot import reason_dot

            yield from reason_dot(formula, explanation)
        elif self._format == "html":
            from qxcnf.report.explain.html import PAGE_START, reason_html

            if is_first:
                yield PAGE_START
            anchor = "step" if is_first else f"reason-{self._written}-step"
            yield from reason_html(formula, explanation, anchor)
        else:
            yield from reason_json(formula, explanation)
