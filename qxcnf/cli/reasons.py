"""Printing one reason or several, in any format, for `explain` and `redundant --why`."""

from functools import partial

from qxcnf.cli import exits
from qxcnf.cli.session import Session
from qxcnf.derivation import Detail, Explanation
from qxcnf.formula import Formula
from qxcnf.messages import capitalised
from qxcnf.report.blocks import Block, block_text
from qxcnf.report.explain.json import reason_json
from qxcnf.report.explain.opening import lack, verdict
from qxcnf.report.explain.text import headline_text, reason_text
from qxcnf.report.status import remark
from qxcnf.report.terminal import Style, paragraph
from qxcnf.results import Result
from qxcnf.run.reasons import laid_out

FORMATS = ("text", "json", "dot", "html")


class ReasonWriter:
    """Writes each reason as it comes. `close` ends the output, and gives the exit code."""

    def __init__(self, session: Session, output_format: str, full: bool) -> None:
        self._session = session
        self._format = output_format
        self._full = full
        self._written = 0
        self._code = exits.OK
        self.detail = Detail.PROGRAM
        if output_format == "html" or (output_format == "text" and full):
            self.detail = Detail.FULL
        elif output_format == "text":
            self.detail = Detail.SCREEN

    def write(self, formula: Formula, explanation: Explanation) -> None:
        self._session.hide_progress()
        self._written += 1
        style = self._session.output.for_people() if self._format == "text" else Style()
        write = partial(_reason, formula, self._format, style, self._full, self._written)
        text, explanation = laid_out(write, explanation, self._session.watch)
        self._session.output.send(text)
        result = explanation.result
        if explanation.why in ("conflict", "not-forced"):
            self._session.remark_on(verdict(formula, explanation), self._format)
        if explanation.why is None or result.status in ("stopped", "unknown"):
            self._session.remark_on(remark(formula, result), self._format)
        self._session.remark_on(lack(explanation), self._format)
        if explanation.is_cut_short:
            self._code = exits.STOPPED
        else:
            self._code = max(self._code, exits.for_result(result, self._format))

    def lists_as_broken(self, formula: Formula, result: Result) -> bool:
        """Whether this conflict, as one of all, belongs in `write_broken`."""
        if self._full or self.detail is Detail.PROGRAM or formula.has_choices:
            return False
        return bool(formula.assumed) and result.status == "minimal" and result.size == 1

    def write_broken(self, formula: Formula, members: list[int]) -> None:
        """Members that each conflict with the assumptions, as one list."""
        from qxcnf.report.explain.broken import broken_blocks, broken_headline

        self._session.hide_progress()
        self._written += 1
        output = self._session.output
        headline = broken_headline(formula, members)
        blocks = broken_blocks(formula, members)
        if self._format == "text":
            style = output.for_people()
            output.write([headline_text(headline, style), *(block_text(b, style) for b in blocks)])
        else:
            from qxcnf.report.explain import html

            start = html.page_start(formula) + html.section_start(formula, headline)
            output.write([start, *map(html.block_html, blocks), "</section>\n"])

    def close(self, closing: str | None = None) -> int:
        """End the output. Formats for people get the closing sentence."""
        output = self._session.output
        self._session.hide_progress()
        if self._format == "text" and closing:
            output.send("\n" + paragraph(capitalised(closing), output.for_people()))
        if self._format == "html":
            from qxcnf.report.explain.html import PAGE_END, block_html

            if closing:
                output.send(block_html(Block(capitalised(closing))))
            output.send(PAGE_END)
        return self._code


def _reason(
    formula: Formula, form: str, style: Style, full: bool, number: int, explanation: Explanation
) -> str:
    if form == "text":
        return ("\n\n" if number > 1 else "") + "".join(
            reason_text(formula, explanation, style, full)
        )
    if form == "dot":
        from qxcnf.report.explain.dot import reason_dot

        return "".join(reason_dot(formula, explanation))
    if form == "html":
        from qxcnf.report.explain.html import page_start, reason_html

        if number == 1:
            return page_start(formula) + "".join(reason_html(formula, explanation))
        return "".join(reason_html(formula, explanation, f"reason-{number}-step"))
    return "".join(reason_json(formula, explanation))
