"""The working set, as one byte a member.

A member's status only ever moves away from UNDECIDED, one byte at a time. So a reader needs no
lock: whatever it sees, even after the writer was killed, is a superset of the working set, and
a superset has the property too.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import compress, filterfalse, pairwise

from qxcnf.formula.constraints import BACKGROUND
from qxcnf.solvers.interface import Solver
from qxcnf.support.messages import counted

# A working set is scanned by skipping if under one in this many members is wanted. Higher skips
# less often.
SPARSE_MEMBERS = 20

UNDECIDED, NECESSARY, DROPPED = range(3)

_NOT_DROPPED = bytes([1, 1]).ljust(256, b"\0")
_IS_DROPPED = bytes([0, 0, 1]).ljust(256, b"\0")
_IS_UNDECIDED = bytes([1]).ljust(256, b"\0")
_DROPPING = bytes([DROPPED, NECESSARY, DROPPED]).ljust(256, b"\0")


class WorkingSet:
    """The members that have not been ruled out."""

    def __init__(self, buffer: memoryview) -> None:
        self._holds = buffer[:1]
        self.status = buffer[1:]
        self.removals = 0  # how often this process has dropped members

    @classmethod
    def of(cls, members: Iterable[int], size: int) -> "WorkingSet":
        """A private working set, of some of a formula's `size` members."""
        working = cls(memoryview(bytearray([0]) + bytearray([DROPPED]) * size))
        for member in members:
            working.status[member] = UNDECIDED
        return working

    @property
    def holds(self) -> bool:
        """Whether a solver has shown that the working set has the property sought."""
        return bool(self._holds[0])

    def confirm(self) -> None:
        self._holds[0] = 1

    def flags(self) -> bytes:
        """For each member whether it is in the set, then a 1 for the owner BACKGROUND (-1)."""
        return bytes(self.status).translate(_NOT_DROPPED) + b"\1"

    def __iter__(self) -> Iterator[int]:
        yield from self.members()

    def members(self) -> list[int]:
        return self._select(_NOT_DROPPED)

    def undecided(self) -> list[int]:
        return self._select(_IS_UNDECIDED)

    def dropped(self) -> list[int]:
        return self._select(_IS_DROPPED)

    def _select(self, table: bytes) -> list[int]:
        flags = bytes(self.status).translate(table)
        if flags.count(1) * SPARSE_MEMBERS < len(flags):
            return [found.start() for found in re.finditer(b"\1", flags)]
        return list(compress(range(len(flags)), flags))

    def count(self, status: int) -> int:
        return bytes(self.status).count(status)

    def mark_necessary(self, member: int) -> None:
        """Record that the working set loses its property without this member."""
        self.status[member] = NECESSARY

    def drop(self, members: Iterable[int]) -> None:
        self.removals += 1
        status = self.status
        for member in members:
            status[member] = DROPPED

    def keep_only(self, members: Iterable[int], among: Iterable[int] | None = None) -> None:
        """Drop every undecided member but these, or every such one `among` some."""
        self.removals += 1
        status = self.status
        kept = set(members)
        if among is None and len(kept) * SPARSE_MEMBERS < len(status):
            for before, after in pairwise([-1, *sorted(kept - {BACKGROUND}), len(status)]):
                status[before + 1 : after] = bytes(status[before + 1 : after]).translate(_DROPPING)
            return
        for member in filterfalse(kept.__contains__, self.undecided() if among is None else among):
            if status[member] == UNDECIDED:
                status[member] = DROPPED

    def fix_decided(self, solver: Solver, present: tuple[int, ...] = (NECESSARY,)) -> None:
        """Fix a solver's decided members, as present if their status is one of these."""
        status = self.status
        for member in list(compress(solver.soft, map(status.__getitem__, solver.soft))):
            solver.fix(member, status[member] in present)

    def describe(self) -> str:
        return (
            f"{counted(self.size(), 'constraint')} left, {self.count(NECESSARY)} of them necessary"
        )

    def size(self) -> int:
        return len(self.status) - self.count(DROPPED)
