"""One reason or several as a whole output, in any format."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from qxcnf.answers.explanation import Detail, Explanation
from qxcnf.answers.reason import Reading
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels
from qxcnf.formula.patterns import folded
from qxcnf.report.explain.by_constraint.broken import broken_blocks, broken_headline
from qxcnf.report.explain.formats import dot, html, json, text
from qxcnf.report.members import ROOM, member_name
from qxcnf.report.status import option
from qxcnf.report.terminal import Block, Row, Style, block_text, with_commas
from qxcnf.support.messages import capitalised, counted, listed, printable


class Document(NamedTuple):
    form: str  # text, json, dot or html
    full: bool
    style: Style = Style()

    @property
    def detail(self) -> Detail:
        if self.form == "text":
            return Detail.FULL if self.full else Detail.SCREEN
        return Detail.FULL if self.form == "html" else Detail.PROGRAM

    @property
    def is_folded(self) -> bool:
        """Whether several conflicts may be told as one."""
        return self.detail is not Detail.PROGRAM and not self.full

    def reason(self, formula: Formula, explanation: Explanation, number: int) -> Iterator[str]:
        """The section of this number, from 1."""
        if self.form == "text":
            yield "\n\n" if number > 1 else ""
            yield from text.reason_text(formula, explanation, self.style, self.full)
        elif self.form == "html":
            yield "" if number > 1 else html.page_start(formula)
            anchor = f"reason-{number}-step" if number > 1 else "step"
            yield from html.reason_html(formula, explanation, anchor, self.full)
        elif self.form == "dot":
            yield from dot.reason_dot(formula, explanation)
        else:
            yield from json.reason_json(formula, explanation)

    def broken(self, formula: Formula, members: list[int], readings: Mapping[int, Reading]) -> str:
        """A first section that lists the members which each conflict with the assumptions."""
        headline = broken_headline(formula, members)
        blocks = "".join(map(self._block, broken_blocks(formula, members, readings)))
        if self.form == "text":
            return text.headline_text(headline, self.style) + blocks
        return (
            f"{html.page_start(formula)}{html.section_start(formula, headline)}{blocks}</section>\n"
        )

    def repeats(self, formula: Formula, of_kind: dict[tuple[str, ...], list[list[int]]]) -> str:
        """The conflicts that got no section, under the kinds of their members."""
        blocks = (repeats_block(formula, kind, own) for kind, own in of_kind.items() if own)
        return "".join(map(self._block, blocks))

    def end(self, closing: str = "") -> str:
        if self.detail is Detail.PROGRAM:
            return ""
        last = self._block(Block(f"{capitalised(closing)}.")) if closing else ""
        return last + html.PAGE_END if self.form == "html" else last

    def _block(self, block: Block) -> str:
        return block_text(block, self.style) if self.form == "text" else html.block_html(block)


MAX_LISTED = 3


def repeats_block(formula: Formula, kinds: tuple[str, ...], conflicts: list[list[int]]) -> Block:
    labels = Labels(formula)
    rows = []
    for members in conflicts[:MAX_LISTED]:
        names = [member_name(formula, member, labels) for member in members]
        rows.append(Row("-", with_commas(folded(names, ROOM))))
    if len(conflicts) > MAX_LISTED:
        full = option(formula, "--full", "full=True")
        rows.append(Row("", [f"and {len(conflicts) - MAX_LISTED} more, which {full} shows"]))
    among = listed([f'"{printable(kind)}"' for kind in kinds], "and")
    total = counted(len(conflicts), "more conflict")
    return Block(f"The same kinds, {among}, are in {total}, {len(conflicts) + 1} in all:", rows)
