"""Counting's own state: whether it has started, how far it has got, and whether it is of use."""

from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import TYPE_CHECKING

from qxcnf import tuning
from qxcnf.answers.results import Result
from qxcnf.answers.shortage import Shortage
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.subformula import Subformula
from qxcnf.solvers.counting.cache import BoundCache
from qxcnf.support import log

if TYPE_CHECKING:
    from qxcnf.solvers.counting.shortages import ShortageSearch


class Progress(Enum):
    """How a turn ends."""

    SHORTAGE = "a shortage"
    NO_SHORTAGE = "no shortage"  # all constraints are read, and a point meets all bounds
    NOT_FINISHED = "not finished"


@dataclass(eq=False, repr=False)
class _Shared:
    """What a search shares with all the searches inside it."""

    cache: BoundCache = field(default_factory=BoundCache)
    is_started: bool = False  # some call has been hard
    search: "ShortageSearch | None" = None  # the latest
    progress: Progress = Progress.NOT_FINISHED  # of the latest turn


class Counting:
    """A search carries it along, and only this folder looks inside."""

    def __init__(self, shared: _Shared | None = None) -> None:
        self._shared = shared or _Shared()
        self._is_futile = False  # the subformula has no shortage, and so no part of it has

    @classmethod
    def at_once(cls, cache: BoundCache | None = None) -> "Counting":
        """It counts from the first call on, however easy that is."""
        return cls(_Shared(cache or BoundCache(), is_started=True))

    @classmethod
    def after(cls, mus: Result) -> "Counting":
        """For a search about a MUS. It counts at once if the MUS is a shortage."""
        return cls.at_once(BoundCache(dict(mus.read_bounds or {}))) if mus.shortage else cls()

    @classmethod
    def never(cls) -> "Counting":
        counting = cls()
        counting._is_futile = True
        return counting

    def inner(self) -> "Counting":
        """For a search among some of these clauses."""
        counting = Counting(self._shared)
        counting._is_futile = self._is_futile
        return counting

    @property
    def cache(self) -> BoundCache:
        return self._shared.cache

    @property
    def is_waiting(self) -> bool:
        """Whether it has yet to see a hard call."""
        return not (self._shared.is_started or self._is_futile)

    @property
    def is_futile(self) -> bool:
        return self._is_futile

    def search(self, part: Subformula) -> "ShortageSearch":
        from qxcnf.solvers.counting.shortages import ShortageSearch

        shared = self._shared
        if not (shared.search and shared.search.covers(part)):
            shared.search = ShortageSearch(part, shared.cache, tuning.COUNTING_WORK)
        return shared.search

    def take_turn(self, part: Subformula, scale: int = 1) -> Progress:
        """Seek a shortage of the whole subformula. Only a turn that finishes can make it futile."""
        shared = self._shared
        progress = Progress.NOT_FINISHED
        is_news = shared.progress is Progress.NOT_FINISHED
        with log.phase("counting's turn", lambda: progress.value) if is_news else nullcontext():
            search = self.search(part)
            if search.shortage(search.owners.difference(part.owners), scale):
                progress = Progress.SHORTAGE
            elif search.is_finished:
                progress = Progress.NO_SHORTAGE
        shared.is_started = True
        shared.progress = progress
        self._is_futile = progress is Progress.NO_SHORTAGE and not search.guides_the_solver
        return progress

    def shortage_among(self, part: Subformula, members: Iterable[int]) -> Shortage | None:
        """A shortage of these members, if counting has started and one turn finds it."""
        if self.is_waiting or self._is_futile or self.take_turn(part) is not Progress.SHORTAGE:
            return None
        search = self.search(part)
        return search.shortage(search.owners - {BACKGROUND, *members})

    def with_shortage(self, result: Result, shortage: Shortage | None) -> Result:
        """The result with the sum that refutes it, and what later searches need not prove again."""
        if shortage is None:
            return result
        from qxcnf.solvers.counting.multipliers import with_sides

        shortage = with_sides(shortage)
        if not shortage.says_more_than_steps:
            return result
        return replace(result, shortage=shortage, read_bounds=self.cache.read_bounds)
