"""Where a formula's clauses come from, and what their author wrote around them."""

from array import array
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise, repeat
from typing import NamedTuple

from qxcnf.errors import Doubt
from qxcnf.formula.linear import StatedBound


class Section(NamedTuple):
    """The clauses from one heading, a comment, up to the next."""

    start: int
    stop: int
    heading: str


@dataclass(frozen=True, eq=False, repr=False)
class Provenance:
    """Clauses go by their positions."""

    lines: Sequence[int]  # where each clause starts; 0 if it comes from no file
    file: str = ""
    additions: tuple[tuple[int, str], ...] = ()  # the first position and source of each
    comments: Mapping[int, str] = field(default_factory=dict)  # that stand directly above clauses
    sections: Sequence[Section] = ()
    labelled_background: Sequence[tuple[int, str]] = ()  # positions, with their author's label
    doubts: tuple[Doubt, ...] = ()
    doubtful_names: Sequence[tuple[int, str]] = ()  # lines and texts that may be meant as headings
    # The text of CPMpy's expressions and of implications in OPB, by their first clause.
    expressions: Mapping[int, str] = field(default_factory=dict)
    stated_bounds: Mapping[int, StatedBound] = field(default_factory=dict)
    translated: Sequence[int] = ()  # inequalities whose numbers are a translation's

    @property
    def is_incomplete(self) -> bool:
        return any(doubt.is_incomplete for doubt in self.doubts)

    def spread(self, starts: Sequence[int]) -> "Provenance":
        """Where the clause at each position has become those from its start up to the next one."""
        runs = [range(start, stop) for start, stop in pairwise(starts)]
        return replace(
            self,
            lines=array("q", chain.from_iterable(map(repeat, self.lines, map(len, runs)))),
            additions=tuple((starts[at], source) for at, source in self.additions),
            comments={starts[at]: comment for at, comment in self.comments.items()},
            sections=[Section(starts[a], starts[b], heading) for a, b, heading in self.sections],
            labelled_background=[
                (position, label) for at, label in self.labelled_background for position in runs[at]
            ],
            expressions={starts[at]: text for at, text in self.expressions.items()},
            stated_bounds={starts[at]: bound for at, bound in self.stated_bounds.items()},
            translated=[starts[at] for at in self.translated],
        )

    def followed_by(self, other: "Provenance", source: str) -> "Provenance":
        first = len(self.lines)
        sections = [Section(first + a, first + b, heading) for a, b, heading in other.sections]
        labelled = [(first + at, label) for at, label in other.labelled_background]
        return replace(
            self,
            lines=[*self.lines, *other.lines],
            additions=(*self.additions, (first, source)),
            comments={**self.comments, **{first + at: c for at, c in other.comments.items()}},
            sections=[*self.sections, *sections],
            labelled_background=[*self.labelled_background, *labelled],
            doubts=self.doubts + other.doubts,
            translated=[*self.translated, *(first + at for at in other.translated)],
        )
