"""What the questions return whose answer is not one set of members."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from qxcnf.answers.printable import Printable
from qxcnf.answers.results import Result, Stats
from qxcnf.formula.constraints import Label


@dataclass(frozen=True)
class Verdict:
    """The outcome of checking an answer. It is true if the answer is confirmed."""

    status: Literal[
        "confirmed",
        "not-a-subset",
        "not-unsatisfiable",
        "not-a-repair",
        "not-minimal",
        "bad-proof",
        "unknown",
    ]
    message: str

    def __bool__(self) -> bool:
        return self.status == "confirmed"


@dataclass(frozen=True)
class Forced(Printable):
    """The labels of the variables that have one possible value, in order of their numbers."""

    status: Literal["complete", "unsatisfiable", "stopped", "unknown"]
    on: tuple[str, ...] = ()
    off: tuple[str, ...] = ()
    stats: Stats = field(default_factory=Stats)
    hidden_helpers: int = 0  # helper variables that are forced too, and not listed
    blames_choices: bool = field(default=False, repr=False, compare=False)  # not public


@dataclass(frozen=True)
class Repair:
    """A correction set of choices, and their file with those lines changed and others added."""

    result: Result
    data: bytes | None = None  # None if no repair exists, or the search was stopped
    lines: tuple[int, ...] = ()  # that were changed
    added: tuple[int, ...] = ()  # the numbers of the lines that were appended


class Frequency(NamedTuple):
    """A constraint, and how many of the MUSes found hold it."""

    group: Label | None
    clauses: tuple[int, ...]
    muses: int


class Summary(NamedTuple):
    """How an enumeration ended. Sets of both kinds are counted, listed or not."""

    status: str  # complete, limit, stopped, satisfiable or background-unsatisfiable
    muses: int
    mcses: int
    most_frequent: tuple[Frequency, ...]
    stats: Stats

    @property
    def complete(self) -> bool:
        return self.status not in ("limit", "stopped")
