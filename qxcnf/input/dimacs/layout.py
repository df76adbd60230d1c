"""How clauses lie on their lines. A line that is exactly one clause leaves no trace here."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple


class Span(NamedTuple):
    """A clause that was put together word by word."""

    first_line: int
    last_line: int
    empty: bool
    ended_by: str  # "0", "prefix" (the next {g} or h), "line" or "file"


class Layout(NamedTuple):
    """The first line of each doubtful kind, or 0."""

    unended: int  # ends inside a clause
    shared: int  # holds more than one clause
    inner_empty: int  # has an empty clause beside another
    broken: int  # begins a clause that has no 0 before the next {g} or h
    cut_off: int  # begins a clause that the file ends in

    @classmethod
    def of(cls, spans: Sequence[Span]) -> "Layout":
        meetings = [(a, b) for a, b in pairwise(spans) if a.last_line == b.first_line]
        unended = (s for s in spans if s.first_line != s.last_line or s.ended_by != "0")
        return cls(
            next((span.first_line for span in unended), 0),
            next((b.first_line for _, b in meetings), 0),
            next((b.first_line for a, b in meetings if a.empty or b.empty), 0),
            next((span.first_line for span in spans if span.ended_by == "prefix"), 0),
            next((span.first_line for span in spans if span.ended_by == "file"), 0),
        )
