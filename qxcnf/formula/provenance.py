"""Where a formula's constraints come from, and what their author wrote around them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from qxcnf.errors import Doubt
from qxcnf.formula.linear import StatedBound


class Section(NamedTuple):
    """The clauses from one heading, a comment, up to the next."""

    start: int
    stop: int
    heading: str


class Origin(NamedTuple):
    """The line of a program that made a member."""

    file: str
    line: int
    text: str | None = None  # of the statement, if a script was recorded
    through: tuple[str, ...] = ()  # the places in helper functions that built its constraints
    is_handover: bool = False  # it only passed on constraints from some unknown place

    def fields(self) -> dict[str, object]:
        """For JSON, without those that have their defaults."""
        defaults = self._field_defaults
        own = self._asdict().items()
        return {
            name: value for name, value in own if name not in defaults or value != defaults[name]
        }


@dataclass(frozen=True, eq=False, repr=False)
class Provenance:
    """Constraints go by their positions. What belongs to a member stands at its first."""

    lines: Sequence[int]  # where each clause starts; 0 if it comes from no file
    file: str = ""
    additions: tuple[tuple[int, str], ...] = ()  # the first position and source of each
    comments: Mapping[int, str] = field(default_factory=dict)  # that stand directly above clauses
    sections: Sequence[Section] = ()
    labelled_background: Sequence[tuple[int, str]] = ()  # positions, with their author's label
    doubts: tuple[Doubt, ...] = ()
    doubtful_names: Sequence[tuple[int, str]] = ()  # lines and texts that may be meant as headings
    texts: Mapping[int, str] = field(default_factory=dict)  # of implications in OPB
    stated_bounds: Mapping[int, StatedBound] = field(default_factory=dict)
    translated: Sequence[int] = ()  # inequalities whose numbers are a translation's
    kinds: Mapping[int, str] = field(default_factory=dict)  # of members, where they are given
    origins: Mapping[int, Origin] = field(default_factory=dict)  # of members, in a program
    variable_origins: Mapping[int, Origin] = field(default_factory=dict)  # by variable
    unlabelled: frozenset[int] = frozenset()  # expressions that are labelled with their own text
    objects: Sequence[object] = ()  # what the user gave in Python, for each constraint's member
    is_for_python: bool = False  # a function was asked, so text names keywords and not flags

    @property
    def is_incomplete(self) -> bool:
        return any(doubt.is_incomplete for doubt in self.doubts)

    @property
    def has_statements(self) -> bool:
        """Whether it was recorded from a script."""
        return any(origin.text is not None for origin in self.origins.values())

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
