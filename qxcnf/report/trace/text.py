"""A trace in Rodler's flat notation: for each test, the whole row of members."""

from collections.abc import Iterator

from qxcnf.answers.results import Result, members_of
from qxcnf.formula.formula import Formula
from qxcnf.quickxplain import Call
from qxcnf.report.status import remark
from qxcnf.report.terminal import DOUBLE_UNDERLINE, GREY, UNDERLINE, Style, paragraph
from qxcnf.report.trace.numbering import Events, Numbering
from qxcnf.support.messages import capitalised, counted

# How a member is drawn: with brackets in plain text, with a style on a terminal.
_Mark = tuple[str, str, str]
_TESTED: _Mark = ("[", "]", UNDERLINE)
_IN: _Mark = ("<", ">", DOUBLE_UNDERLINE)
_OUT: _Mark = ("(", ")", GREY)
_LEFT_OUT: _Mark = (" ", " ", "")

_ROW_WIDTH = 36


def trace_flat(formula: Formula, events: Events, style: Style) -> Iterator[str]:
    rows = _Rows(formula, style)
    previous = held = None
    for event in events:
        if held:
            # Once A2 is out, a single element in A1 is in without a test of its own.
            follows = isinstance(event, Call) and event.answer is None and event.keeps
            yield rows.row(held, also_in=follows)
            held = None
        if isinstance(event, Result):
            yield _closing(formula, event, rows.numbering, style, previous is not None)
            continue
        if previous is None:
            yield rows.legend()
        is_second_half = previous is not None and event.depth > previous.depth
        if event.answer and is_second_half:
            held = event
        elif event.answer is not None:
            yield rows.row(event)
        elif event.keeps and previous is None:
            rows.settle(event.start, event.stop, _IN)
        previous = event


class _Rows:
    def __init__(self, formula: Formula, style: Style) -> None:
        self.numbering = Numbering(formula, style)
        self._formula = formula
        self._style = style
        self._step = 0
        self._fold = sum(len(str(number)) + 2 for number in self.numbering.numbers) > _ROW_WIDTH
        self._settled: list[tuple[int, int, _Mark]] = []  # runs, from the last member backwards
        self._in = 0

    def legend(self) -> str:
        marks = [(_TESTED, "tested"), (_IN, "known in, and tested")]
        marks += [(_LEFT_OUT, "left out of this test"), (_OUT, "known out")]
        lines = ["  ".join(f"{self._draw('1', mark)} {meaning}" for mark, meaning in marks)]
        background = " with the background" if self._formula.background else ""
        nouns = f"{self._formula.noun}s"
        lines.append(f"p is 1 if the tested {nouns} are unsatisfiable{background}.")
        if self._fold or self.numbering.numbers != list(range(1, self._formula.size + 1)):
            lines.append(f"a{self._style.symbol('–')}b is the {nouns} from a to b, in file order.")
        lines += self.numbering.key(most=20)
        members = counted(self._formula.size, self._formula.noun)
        lines.append(f"\nThe opening test, of all {members}, gives p = 1.\n")
        width = (
            _ROW_WIDTH if self._fold else self._width(self._cells([(0, self._formula.size, _IN)]))
        )
        return "\n".join([*lines, f"step  {nouns:<{width}}  p  shows\n"])

    def row(self, call: Call, also_in: bool = False) -> str:
        self._step += 1
        cells = self._cells([(0, call.start, _TESTED), (call.start, call.stop, _LEFT_OUT)])
        cells += self._settled_cells(call.stop, _ROW_WIDTH - self._width(cells))
        padding = " " * (_ROW_WIDTH - self._width(cells)) if self._fold else ""
        drawn = "".join(self._draw(text, mark) for text, mark in cells) + padding
        return f"{self._step:>4}  {drawn}  {int(bool(call.answer))}  {self._learn(call, also_in)}\n"

    def settle(self, start: int, stop: int, mark: _Mark) -> None:
        if mark == _IN:
            self._in += 1
        if self._settled and self._settled[-1][2] == mark:
            stop = self._settled.pop()[1]
        self._settled.append((start, stop, mark))

    def _learn(self, call: Call, also_in: bool) -> str:
        block = self.numbering.span(call.start, call.stop).replace(" ", ", ")
        if call.keeps:
            self.settle(call.start, call.stop, _IN)
            return f"{block} is in"
        if not call.answer:
            return f"something in {block} is needed"
        self.settle(call.start, call.stop, _OUT)
        shown = f"{block} {'is' if call.stop - call.start == 1 else 'are'} out"
        if also_in:
            self.settle(call.start - 1, call.start, _IN)
            shown += f", {self.numbering.numbers[call.start - 1]} is in"
        return shown

    def _cells(self, runs: list[tuple[int, int, _Mark]]) -> list[tuple[str, _Mark]]:
        if self._fold:
            return [(self.numbering.span(a, b), mark) for a, b, mark in runs if a < b]
        return [(str(n), mark) for a, b, mark in runs for n in self.numbering.numbers[a:b]]

    def _settled_cells(self, start: int, room: int) -> list[tuple[str, _Mark]]:
        """The members from `start` on: run by run if that fits, else as two totals."""
        cells = self._cells(self._settled[: -_ROW_WIDTH - 1 : -1])
        if self._width(cells) <= room or len(cells) <= 2:
            return cells
        return [(f"{self._in} in", _IN), (f"{self._formula.size - start - self._in} out", _OUT)]

    @staticmethod
    def _width(cells: list[tuple[str, _Mark]]) -> int:
        return sum(len(text) + 2 for text, _ in cells)

    def _draw(self, text: str, mark: _Mark) -> str:
        opening, closing, code = mark
        if self._style.colour and code:
            return f" {self._style.paint(text, code)} "
        return f"{opening}{text}{closing}"


def _closing(
    formula: Formula, result: Result, numbering: Numbering, style: Style, after_rows: bool
) -> str:
    found = (
        remark(formula, result) or f"MUS: {numbering.listing(members_of(formula, result), most=40)}"
    )
    tests = counted(result.stats.oracle_calls, "test")
    text = f"{capitalised(found)} ({tests}, the opening one included)"
    gap = "\n" if after_rows else ""
    return gap + paragraph(text, style)
