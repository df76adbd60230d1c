"""Headings: the comments with which authors divide their clauses."""

import re
from collections.abc import Container
from itertools import pairwise

from qxcnf.formula.provenance import Section

MAX_HEADING = 200  # characters, unless more are needed to tell two headings apart
_DECORATION = " \t-=*#~_/"
_LETTER = re.compile(r"[^\W\d_]")

_Paragraph = tuple[str, ...]  # neighbouring lines of comment


class Headings:
    """Collects the comments below the header. Which of them are names shows only at the end."""

    def __init__(self) -> None:
        self._above: dict[int, list[tuple[int, str]]] = {}  # by the next clause: line and text
        self._markers: set[int] = set()

    def read(self, comment: str, line: int, position: int) -> None:
        if _LETTER.search(comment):  # else a ruler, or a clause that is commented out
            self._above.setdefault(position, []).append((line, comment))

    def interrupt(self, position: int) -> None:
        """End the section before this clause, as a marker does."""
        self._above.setdefault(position, [])
        self._markers.add(position)

    def sections(self, clauses: int, name_lines: Container[int]) -> list[Section]:
        starts: dict[int, _Paragraph] = {}
        for position, comments in self._above.items():
            prose = [(line, text) for line, text in comments if line not in name_lines]
            if position < clauses and (prose or position in self._markers):
                starts[position] = _last_paragraph(prose)
        if starts.get(0):
            starts[0] = _without_title(starts[0], [p for at, p in starts.items() if at])
        labels = _labels(set(starts.values()))
        bounds = pairwise([*starts, clauses])
        return [Section(a, b, labels[starts[a]]) for a, b in bounds if starts[a]]

    def lone_names(self, clauses: int, lines: Container[int]) -> list[tuple[int, str]]:
        """Those of these lines that stand alone between two clauses, as a heading would."""
        return [
            (comments[0][0], comments[0][1].strip())
            for position, comments in self._above.items()
            if 0 < position < clauses and position not in self._markers
            if len(comments) == 1 and comments[0][0] in lines
        ]


def _last_paragraph(comments: list[tuple[int, str]]) -> _Paragraph:
    """The last run of neighbouring lines."""
    first = len(comments) - 1
    while first > 0 and comments[first - 1][0] + 1 == comments[first][0]:
        first -= 1
    return tuple(text for _, text in comments[first:])


def _without_title(first: _Paragraph, others: list[_Paragraph]) -> _Paragraph:
    """The first heading without the file's title, which shows if its last lines recur alone."""
    known = set(map(_whole, others))
    for length in sorted({len(other) for other in others if other}, reverse=True):
        if _whole(first[-length:]) in known:
            return first[-length:]
    return first


def _labels(paragraphs: set[_Paragraph]) -> dict[_Paragraph, str]:
    """A short label for each, or its whole text where different headings would share one."""
    short = {paragraph: _short(paragraph) for paragraph in paragraphs}
    meanings: dict[str, set[str]] = {}
    for paragraph, label in short.items():
        meanings.setdefault(label, set()).add(_whole(paragraph))
    return {p: label if len(meanings[label]) == 1 else _whole(p) for p, label in short.items()}


def _short(paragraph: _Paragraph) -> str:
    words = [word for text in paragraph for word in text.strip(_DECORATION).split()]
    return " ".join(words)[:MAX_HEADING].rstrip()


def _whole(paragraph: _Paragraph) -> str:
    """The text without its rulers. One mark that touches a word is text, as in `-a` or `C#`."""
    words = []
    for text in paragraph:
        before, inner, after = text.partition(text.strip(_DECORATION))
        sign = before.rpartition(" ")[2]
        mark = after.partition(" ")[0]
        words += f"{sign if len(sign) == 1 else ''}{inner}{mark if len(mark) == 1 else ''}".split()
    return " ".join(words)
