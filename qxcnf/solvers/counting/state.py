"""Counting's own state: whether it has started, how far it has got, and whether it is of use."""

from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from qxcnf.answers.results import Result
from qxcnf.answers.shortage import Shortage
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.subformula import Subformula
from qxcnf.solvers.counting.knowledge import Knowledge
from qxcnf.support import log

if TYPE_CHECKING:
    from qxcnf.solvers.counting.census import Census


@dataclass
class _Shared:
    """What a search shares with all the searches inside it."""

    knowledge: Knowledge = field(default_factory=Knowledge)
    is_started: bool = False  # some call has been hard
    census: "Census | None" = None  # the latest


class Counting:
    """A search carries it along, and only this folder looks inside."""

    def __init__(self, shared: _Shared | None = None) -> None:
        self._shared = shared or _Shared()
        self._is_futile = False  # the subformula has no shortage, and so no part of it has

    @classmethod
    def at_once(cls, knowledge: Knowledge | None = None) -> "Counting":
        """It counts from the first call on, however easy that is."""
        return cls(_Shared(knowledge or Knowledge(), is_started=True))

    @classmethod
    def after(cls, mus: Result) -> "Counting":
        """For a search about a MUS. It counts at once if the MUS is a shortage."""
        return cls.at_once(Knowledge(dict(mus.shapes or {}))) if mus.shortage else cls()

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
    def knowledge(self) -> Knowledge:
        return self._shared.knowledge

    @property
    def is_waiting(self) -> bool:
        """Whether it has yet to see a hard call."""
        return not (self._shared.is_started or self._is_futile)

    @property
    def is_futile(self) -> bool:
        return self._is_futile

    def census(self, part: Subformula) -> "Census":
        """Start counting. It is futile if the part has no shortage, and no weights to go by."""
        from qxcnf.solvers.counting.census import Census  # an easy formula never pays for this

        shared = self._shared
        shortage = None

        def outcome() -> str:
            return "a shortage" if shortage else "no shortage"

        with nullcontext() if shared.is_started else log.phase("proving bounds", outcome):
            if not (shared.census and shared.census.covers(part)):
                shared.census = Census(part, shared.knowledge)
            census = shared.census
            shortage = census.shortage(census.owners.difference(part.owners))
        shared.is_started = True
        self._is_futile = not (shortage or census.guides_the_solver)
        return census

    def shortage_among(self, part: Subformula, members: Iterable[int]) -> Shortage | None:
        """A shortage of these members, if counting has started."""
        if self.is_waiting or self._is_futile:
            return None
        census = self.census(part)
        return census.shortage(census.owners - {BACKGROUND, *members})

    def with_shortage(self, result: Result, shortage: Shortage | None) -> Result:
        """The result with the sum that refutes it, and what later searches need not prove again."""
        if shortage is None:
            return result
        from qxcnf.solvers.counting.multipliers import with_sides

        shortage = with_sides(shortage)
        if not shortage.is_telling:
            return result
        return replace(result, shortage=shortage, shapes=self.knowledge.shapes)
