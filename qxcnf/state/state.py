"""The one object that techniques take."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum, auto

from qxcnf.model.formula import Formula
from qxcnf.state.board import Board
from qxcnf.state.counters import Tally
from qxcnf.state.options import Options
from qxcnf.state.subformula import Subformula
from qxcnf.state.techniques import Technique
from qxcnf.state.usage import Usage
from qxcnf.state.working import WorkingSet


class Counting(Enum):
    WAITING = auto()  # no call has been hard yet
    ACTIVE = auto()
    FUTILE = auto()  # there is no shortage


@dataclass
class State:
    part: Subformula  # the background, the working set, and perhaps members dropped since
    working: WorkingSet
    tally: Tally
    options: Options
    refutation_conflicts: int = 0  # that trimming took for its last refutation
    idle_steps: float = 0  # that rotation has left
    swept: set[int] = field(default_factory=set)  # tried in vain since the last removal
    usage: Usage = field(default_factory=Usage)
    counting: Counting = Counting.WAITING

    @classmethod
    def of(cls, formula: Formula, options: Options, board: Board) -> "State":
        return cls(Subformula.of(formula), board.working, board.tally, options)

    @property
    def refuting_took_search(self) -> bool:
        """Whether trimming has run, and unit propagation was not enough for it."""
        return self.refutation_conflicts > 0

    def uses(self, technique: Technique) -> bool:
        return technique.value not in self.options.without

    def within(self, members: Iterable[int]) -> "State":
        """A search of its own among some members, which counts towards this one."""
        working = WorkingSet.of(members, len(self.working.status))
        return State(self.part, working, self.tally, self.options, counting=self.counting)

    def only(self, members: list[int]) -> "State":
        """A search of its own among some members, which are renumbered from 0."""
        working = WorkingSet.of(range(len(members)), len(members))
        part = self.part.of_members(members)
        return State(part, working, self.tally, self.options, counting=self.counting)

    def compact(self) -> None:
        """Take the dropped members out of `part`. That renumbers its variables."""
        self.part = self.part.restricted(self.working.flags())
