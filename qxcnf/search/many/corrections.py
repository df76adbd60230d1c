"""The correction sets that models have shown, minimal or not.

A model that falsifies only one member of an unsatisfiable set is a witness for that member. So a
correction set that meets the set in one member alone shows it to be necessary, with no solver.
"""

from collections.abc import Iterable
from itertools import compress

from qxcnf.formula.constraints import BACKGROUND
from qxcnf.search.state import State
from qxcnf.search.working import UNDECIDED


class CorrectionSets:
    """For each member an integer, with one bit for each correction set that holds the member."""

    def __init__(self, members: int) -> None:
        self._holding = [0] * members
        self._next_bit = 1

    def add(self, correction: Iterable[int]) -> None:
        for member in correction:
            self._holding[member] |= self._next_bit
        self._next_bit <<= 1

    def without_witness(self, conflict: list[int]) -> list[int]:
        """The members of a conflict that no correction set shows to be necessary in it."""
        holding = self._holding
        once = twice = 0
        for member in conflict:
            twice |= once & holding[member]
            once |= holding[member]
        alone = once ^ twice
        return [member for member in conflict if not holding[member] & alone]


class Collector:
    """Follows a rotation, and keeps what each new witness falsifies among all members."""

    def __init__(self, state: State) -> None:
        self.corrections: list[list[int]] = []  # of the latest rotation
        self._state = state
        is_soft = [owner != BACKGROUND for owner in state.part.owners]
        self._soft_clauses = list(compress(state.part.clauses, is_soft))
        self._soft_owners = list(compress(state.part.owners, is_soft))
        self._true: set[int] = set()
        self._false: set[int] = set()

    def start(self, true: set[int]) -> None:
        self._true = true  # rotation changes it in place
        self._false = set(compress(self._soft_owners, map(true.isdisjoint, self._soft_clauses)))
        self.corrections = [list(self._false)]

    def flip(self, literal: int) -> None:
        part = self._state.part
        is_false = self._true.isdisjoint
        _, owners_with = part.occurrences
        suspects = self._false.union(owners_with[-literal])
        suspects.discard(BACKGROUND)
        self._false = {m for m in suspects if any(map(is_false, part.clauses_of[m]))}
        status = self._state.working.status
        if any(status[member] == UNDECIDED for member in self._false):
            self.corrections.append(list(self._false))
