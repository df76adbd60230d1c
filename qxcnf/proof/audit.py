"""Checking witnesses of minimality. Nothing here is shared with the code that finds them."""

from collections.abc import Iterable, Sequence

from qxcnf import tuning
from qxcnf.errors import SearchError
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.subformula import Subformula


class Audit:
    """Is shown assignments, and finds the members that one of them falsifies alone.

    It evaluates every clause under thousands of assignments at once, each a bit of an integer.
    Those that come one by one wait until there are that many.
    """

    def __init__(self, part: Subformula) -> None:
        self._part = part
        self._witnessed: set[int] = set()
        self._width = 1 + min(
            tuning.SIMULATION_LANES, tuning.SIMULATION_BITS // (part.variables + 1)
        )
        self._true = set(range(1, part.variables + 1))  # in the latest assignment
        self._false: list[int] = []  # for each literal, the waiting assignments that falsify it
        self._unused = 0  # the bits that hold no assignment yet
        self._begin_batch()

    def witnessed(self) -> set[int]:
        self._end_batch()
        return self._witnessed

    def start(self, true: set[int]) -> None:
        """Take a new assignment."""
        self._take(true - self._true)

    def flip(self, literal: int) -> None:
        """Take the latest assignment, with this literal made true."""
        self._take([literal])

    def _take(self, changes: Iterable[int]) -> None:
        unused = self._unused
        for literal in changes:
            self._true.discard(-literal)
            self._true.add(literal)
            self._false[literal] ^= unused
            self._false[-literal] ^= unused
        self._unused = unused >> 1
        if not self._unused:
            self._end_batch()

    def _begin_batch(self) -> None:
        """Start with the latest assignment in every bit. A change applies to the unused bits."""
        self._unused = (1 << self._width) - 1
        self._false = [0] * (2 * self._part.variables + 1)
        for literal in self._true:
            self._false[-literal] = self._unused

    def _end_batch(self) -> None:
        self.simulated(self._false, self._width)
        self._begin_batch()

    def simulated(self, false: Sequence[int], width: int) -> None:
        """Take `width` assignments. Bit n of `false[literal]` is set if it is false in the nth."""
        everywhere = (1 << width) - 1
        for variable in range(1, self._part.variables + 1):
            if false[variable] ^ false[-variable] != everywhere:
                raise SearchError("an assignment gives a variable both values, or none")
        falsified: dict[int, int] = {}  # for each owner, the assignments that falsify it
        for clause, owner in zip(self._part.clauses, self._part.owners, strict=True):
            assignments = everywhere
            for literal in clause:
                assignments &= false[literal]
            if assignments:
                falsified[owner] = falsified.get(owner, 0) | assignments
        once = twice = 0
        for assignments in falsified.values():
            twice |= once & assignments
            once |= assignments
        alone = once ^ twice
        for owner, assignments in falsified.items():
            if owner != BACKGROUND and assignments & alone:
                self._witnessed.add(owner)
