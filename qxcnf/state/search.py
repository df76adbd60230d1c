"""The one object that techniques take."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from qxcnf.formula import Formula
from qxcnf.state.board import Board
from qxcnf.state.counters import Tally
from qxcnf.state.subformula import Subformula
from qxcnf.state.usage import Usage
from qxcnf.state.working import WorkingSet

AUTO = "auto"


class Options(NamedTuple):
    mode: str = "fast"
    split: str = "half"
    solver: str = AUTO
    jobs: int = 1


@dataclass
class State:
    part: Subformula  # the background, the working set, and perhaps members dropped since
    working: WorkingSet
    tally: Tally
    options: Options
    refutation: int = 0  # the conflicts that refuting the working set took, if known
    usage: Usage = field(default_factory=Usage)

    @classmethod
    def of(cls, formula: Formula, options: Options, board: Board) -> "State":
        return cls(Subformula.of(formula), board.working, board.tally, options)

    def within(self, members: Iterable[int]) -> "State":
        """A search of its own among some members, which counts towards this one."""
        working = WorkingSet.of(members, len(self.working.state))
        return State(self.part, working, self.tally, self.options)

    def compact(self) -> None:
        """Take the dropped members out of `part`. That renumbers its variables."""
        self.part = self.part.restricted(self.working.flags())
