"""What the formats of a trace share: members by number, and runs of members as ranges."""

from collections.abc import Iterable
from itertools import groupby

from qxcnf.answers.results import Result
from qxcnf.formula.formula import Formula
from qxcnf.quickxplain import Call
from qxcnf.report.terminal import Style
from qxcnf.support.messages import printable

Events = Iterable[Call | Result]


class Numbering:
    """A member goes by its group number in GCNF, and else by the index of its first clause."""

    def __init__(self, formula: Formula, style: Style) -> None:
        members = range(formula.size)
        labels = list(map(formula.label, members))
        self.numbers = [
            label if formula.numbered and isinstance(label, int) else formula.first_position(m) + 1
            for m, label in enumerate(labels)
        ]
        pairs = zip(self.numbers, labels, strict=True)
        self.groups = {number: label for number, label in pairs if label is not None}
        self._needs_key = not formula.numbered
        self._dash = style.symbol("–")
        self._dots = style.symbol("…")

    def key(self, most: int) -> list[str]:
        """Which numbers stand for which groups."""
        groups = list(self.groups.items()) if self._needs_key else []
        lines = [f"{number} is group {printable(str(label))}" for number, label in groups[:most]]
        if len(groups) > most:
            lines.append(f"and {len(groups) - most} more groups")
        return lines

    def span(self, start: int, stop: int) -> str:
        if stop - start <= 2:
            return " ".join(map(str, self.numbers[start:stop]))
        return f"{self.numbers[start]}{self._dash}{self.numbers[stop - 1]}"

    def listing(self, members: Iterable[int], most: int) -> str:
        """Members in rising order, as at most `most` ranges."""
        runs = [list(run) for _, run in groupby(enumerate(members), lambda pair: pair[1] - pair[0])]
        spans = [self.span(run[0][1], run[-1][1] + 1) for run in runs[:most]]
        if len(runs) > most:
            spans.append(f"{self._dots} ({sum(map(len, runs))} in all)")
        return " ".join(spans)
