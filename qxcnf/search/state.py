"""The one object that techniques take."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from qxcnf import tuning
from qxcnf.answers.shortage import Shortage
from qxcnf.formula.formula import Formula
from qxcnf.formula.subformula import Subformula
from qxcnf.options import Options, Technique
from qxcnf.search.board import Board
from qxcnf.search.working import DROPPED, WorkingSet
from qxcnf.solvers.counting.state import Counting
from qxcnf.solvers.factory import make_solver
from qxcnf.solvers.interface import Solver
from qxcnf.solvers.sat.start import backend
from qxcnf.solvers.tally import Count, Tally
from qxcnf.tuning import Backend

# Past this many clauses of background for each member, models are neither simulated nor sought by
# CaDiCaL, unless refuting is hard. Higher spends more on each model, to need fewer.
BACKGROUND_PER_MEMBER = 100


class Usage:
    """Orders members by how much the last proof of trimming leans on them.

    QuickXPlain drops its last members first. If those are the ones that the proof hardly cites,
    what stays keeps a short refutation. Dropping at random leaves a set that is barely
    unsatisfiable, and whose every test is hard. Any order gives a MUS.
    """

    def __init__(self) -> None:
        self._citations = Counter[int]()

    @classmethod
    def of_proof(cls, citations: Mapping[int, int], owners: Sequence[int]) -> "Usage":
        """From how often a proof cites the clause at each position."""
        usage = cls()
        for position, count in citations.items():
            usage._citations[owners[position]] += count
        return usage

    def most_used_first(self, members: list[int]) -> list[int]:
        return sorted(members, key=lambda member: -self._citations.get(member, 0))


@dataclass(eq=False, repr=False)
class State:
    part: Subformula  # the background, the working set, and perhaps members dropped since
    working: WorkingSet
    tally: Tally
    options: Options
    refutation_conflicts: int = 0  # that trimming took for its last refutation
    idle_steps: float = 0  # that rotation has left
    swept: set[int] = field(default_factory=set)  # members that a sweep has tried in vain
    usage: Usage = field(default_factory=Usage)
    counting: Counting = field(default_factory=Counting)
    shortage: Shortage | None = None  # the latest that has refuted the working set
    model: set[int] | None = None  # the latest without the working set, in a search for an MCS
    seeks_cores: bool = False  # CP-SAT's tests may try assumptions, and come in rounds
    patience: int | None = None  # conflicts, past which a call raises `GaveUp`

    @classmethod
    def of(cls, formula: Formula, options: Options, board: Board) -> "State":
        return cls(Subformula.of(formula), board.working, board.tally, options)

    def uses(self, technique: Technique) -> bool:
        return self.options.uses(technique)

    @property
    def is_easy_background(self) -> bool:
        """Whether nearly all clauses are background, and a model takes little but propagation."""
        is_easy = self.refutation_conflicts < tuning.EASY_REFUTATION
        return is_easy and len(self.part.background) > BACKGROUND_PER_MEMBER * self.working.size()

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
        counting = self.counting.inner()
        return State(
            part, working, self.tally, self.options, counting=counting, patience=self.patience
        )

    def solver(self, soft: Iterable[int], preferred: Backend) -> Solver:
        """A solver on the `preferred` back end, unless the user has chosen another."""
        return make_solver(self, soft, backend(self.options.solver, preferred))

    def shortage_among(self, members: Iterable[int]) -> Shortage | None:
        """A shortage of these members, if counting has started and soon finds one."""
        if not (self.options.allows_counting and self.part.has_clauses):
            return None
        return self.counting.shortage_among(self.part, members)

    def keep_shortage(self, shortage: Shortage) -> None:
        """Cut the working set down to a shortage."""
        if not self.working.holds:
            self.tally.add(Count.BY_COUNTING)  # the opening test
        self.working.keep_only(shortage.members)
        self.working.confirm()
        self.shortage = shortage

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
