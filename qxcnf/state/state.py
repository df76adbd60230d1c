"""The one object that techniques take."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from qxcnf.answers.shortage import Shortage
from qxcnf.model.formula import Formula
from qxcnf.state.board import Board
from qxcnf.state.counters import Tally
from qxcnf.state.counting import Counting
from qxcnf.state.options import Options
from qxcnf.state.subformula import Subformula
from qxcnf.state.techniques import Technique
from qxcnf.state.usage import Usage
from qxcnf.state.working import DROPPED, WorkingSet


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
    counting: Counting = field(default_factory=Counting)
    shortage: Shortage | None = None  # the latest that has refuted the working set
    model: set[int] | None = None  # the latest without the working set, in a search for an MCS
    is_counting_futile: bool = False  # the working set has no shortage, and so no part of it has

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
        return self.inner(self.part, working)

    def only(self, members: list[int]) -> "State":
        """A search of its own among some members, which are renumbered from 0."""
        working = WorkingSet.of(range(len(members)), len(members))
        return self.inner(self.part.of_members(members), working)

    def inner(self, part: Subformula, working: WorkingSet) -> "State":
        """A search of its own among some of these clauses."""
        state = State(part, working, self.tally, self.options, counting=self.counting)
        state.is_counting_futile = self.is_counting_futile
        return state

    @property
    def shortage_in_hand(self) -> Shortage | None:
        """The shortage, if the working set still holds all of it."""
        status = self.working.status
        if self.shortage and all(status[member] != DROPPED for member in self.shortage.members):
            return self.shortage
        return None

    def compact(self) -> None:
        """Take the dropped members out of `part`. That renumbers its variables."""
        self.part = self.part.restricted(self.working.flags())
