"""Clauses in one array of literals, which takes a tenth of the memory of a list of tuples.

Each reading makes its tuples anew. That suits a search that goes through a large formula once, and
then works on a core.
"""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain, compress, islice
from operator import eq
from typing import overload

Clause = tuple[int, ...]


class PackedClauses(Sequence[Clause]):
    """Adding a literal of more than 32 bits raises OverflowError."""

    def __init__(self) -> None:
        self.literals = array("i")
        self.starts = array("I", [0])  # of each clause, and of the next one to come

    def append(self, clause: Clause) -> None:
        self.literals.extend(clause)
        self.starts.append(len(self.literals))

    def extend(self, clauses: Sequence[Sequence[int]]) -> None:
        self.literals.fromlist(list(chain.from_iterable(clauses)))
        self.starts.extend(accumulate(map(len, clauses), initial=self.starts.pop()))

    def pop(self) -> None:
        self.starts.pop()
        del self.literals[self.starts[-1] :]

    def __len__(self) -> int:
        return len(self.starts) - 1

    @overload
    def __getitem__(self, at: int) -> Clause: ...
    @overload
    def __getitem__(self, at: slice) -> list[Clause]: ...
    def __getitem__(self, at: int | slice) -> Clause | list[Clause]:
        if isinstance(at, slice):
            return [self[position] for position in range(len(self))[at]]
        if at < 0:  # from the end, where `starts` has one more entry
            at -= 1
        return tuple(self.literals[self.starts[at] : self.starts[at + 1]])

    def __iter__(self) -> Iterator[Clause]:
        return self._between(self.starts, self._ends())

    def __contains__(self, clause: object) -> bool:
        if clause == ():  # the usual question, which needs no tuples
            return any(map(eq, self.starts, self._ends()))
        return super().__contains__(clause)

    def selected(self, flags: bytes) -> Iterator[Clause]:
        return self._between(compress(self.starts, flags), compress(self._ends(), flags))

    def _ends(self) -> Iterator[int]:
        return islice(self.starts, 1, None)

    def _between(self, starts: Iterable[int], ends: Iterable[int]) -> Iterator[Clause]:
        return map(tuple, map(self.literals.__getitem__, map(slice, starts, ends)))
