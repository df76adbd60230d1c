"""Headings: the comments with which authors divide their clauses."""

import re
from collections.abc import Container
from itertools import pairwise

from qxcnf.formula import Section

MAX_HEADING = 200  # characters

_DECORATION = " \t-=*#~_/"
_LETTER = re.compile(r"[^\W\d_]")


class Headings:
    """Collects the comments below the header. Which of them are names shows only at the end."""

    def __init__(self) -> None:
        self._above: dict[int, list[tuple[int, str]]] = {}  # by the next clause: line and text
        self._markers: set[int] = set()

    def read(self, comment: str, line: int, position: int) -> None:
        if _LETTER.search(comment):  # else a ruler, or a clause that is commented out
            self._above.setdefault(position, []).append((line, comment[: 2 * MAX_HEADING]))

    def interrupt(self, position: int) -> None:
        """End the section before this clause, as a marker does."""
        self._above.setdefault(position, [])
        self._markers.add(position)

    def sections(self, clauses: int, name_lines: Container[int]) -> list[Section]:
        starts = {}
        for position, comments in self._above.items():
            prose = [(line, text) for line, text in comments if line not in name_lines]
            if position < clauses and (prose or position in self._markers):
                starts[position] = _last_paragraph(prose)
        bounds = pairwise([*starts, clauses])
        return [Section(start, stop, starts[start]) for start, stop in bounds if starts[start]]


def _last_paragraph(comments: list[tuple[int, str]]) -> str:
    """The text of the last run of neighbouring lines."""
    first = len(comments) - 1
    while first > 0 and comments[first - 1][0] + 1 == comments[first][0]:
        first -= 1
    words = [word for _, text in comments[first:] for word in text.strip(_DECORATION).split()]
    return " ".join(words)[:MAX_HEADING].rstrip()
