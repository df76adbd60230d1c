"""The one object that techniques take."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from qxcnf.formula import Formula
from qxcnf.state.board import Board
from qxcnf.state.counters import Tally
from qxcnf.state.options import Options
from qxcnf.state.subformula import Subformula
from qxcnf.state.usage import Usage
from qxcnf.state.working import WorkingSet


@dataclass
class State:
    part: Subformula  # the background, the working set, and perhaps members dropped since
    working: WorkingSet
    tally: Tally
    options: Options
    refutation: int = 0  # the conflicts that refuting the working set took, if known
    patience: float = 0  # the idle steps that rotation has earned
    swept: set[int] = field(default_factory=set)  # tried in vain since the last removal
    usage: Usage = field(default_factory=Usage)

    @classmethod
    def of(cls, formula: Formula, options: Options, board: Board) -> "State":
        return cls(Subformula.of(formula), board.working, board.tally, options)

    def within(self, members: Iterable[int]) -> "State":
        """A search of its own among some members, which counts towards this one."""
        working = WorkingSet.of(members, len(self.working.state))
        return State(self.part, working, self.tally, self.options)

    def only(self, members: list[int]) -> "State":
        """The same, with the members renumbered from 0, so that the others cost nothing."""
        working = WorkingSet.of(range(len(members)), len(members))
        return State(self.part.of_members(members), working, self.tally, self.options)

    def compact(self) -> None:
        """Take the dropped members out of `part`. That renumbers its variables."""
        self.part = self.part.restricted(self.working.flags())
