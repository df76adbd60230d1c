"""An assignment that can be flipped and flipped back, and the clauses that a flip falsifies."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import compress
from operator import or_

from qxcnf.formula.constraints import Clause

Occurrences = tuple[list[list[Clause]], list[list[int]]]


class Flips:
    """Scans the clauses that held the old value. It changes the set of true literals in place."""

    def __init__(self, occurrences: Occurrences) -> None:
        self._clauses_with, self._owners_with = occurrences
        self._true: set[int] = set()

    def start(self, true: set[int]) -> None:
        self._true = true

    def attempt(self, literal: int) -> Iterator[int]:
        """Make it true, and list the owners of what that falsifies. Then `keep` or `cancel` it."""
        true = self._true
        true.remove(-literal)
        true.add(literal)
        is_false = map(true.isdisjoint, self._clauses_with[-literal])
        return compress(self._owners_with[-literal], is_false)

    def cancel(self, literal: int) -> None:
        self._true.remove(literal)
        self._true.add(-literal)

    def keep(self, literal: int) -> None:
        pass

    def undo(self, literal: int) -> None:
        """Take back the last flip that was kept."""
        self.cancel(literal)


class DenseFlips(Flips):
    """For few variables in very many clauses: counts the true literals of all clauses at once.

    A set of clauses is the bits of an integer, and the counts are one such set a binary digit.
    """

    def __init__(self, clauses: Sequence[Clause], owners: Sequence[int], variables: int) -> None:
        rows = [bytearray(len(clauses) // 8 + 1) for _ in range(2 * variables + 1)]
        for position, clause in enumerate(clauses):
            byte = position >> 3
            bit = 1 << (position & 7)
            for literal in clause:
                rows[literal][byte] |= bit
        holding = [int.from_bytes(row, "little") for row in rows]
        # A flip leaves the count of a clause that holds both signs as it is.
        self._with = [mask ^ (mask & holding[-at]) for at, mask in enumerate(holding)]
        digits = [0] * max(map(len, clauses)).bit_length()
        self._base = set(range(1, variables + 1))  # the assignment at the foot of the stack
        for literal in self._base:
            digits = _added(digits, holding[literal], 0)
        self._owners = owners
        self._stack = [(digits, 0)]

    def start(self, true: set[int]) -> None:
        digits = self._stack[0][0]
        for literal in true - self._base:
            digits = _added(digits, self._with[literal], self._with[-literal])
        self._true = true
        self._base = set(true)
        self._stack = []
        self._push(digits)

    def attempt(self, literal: int) -> Iterator[int]:
        self.cancel(-literal)
        return self._owners_of(self._stack[-1][1] & self._with[-literal])

    def keep(self, literal: int) -> None:
        self._push(_added(self._stack[-1][0], self._with[literal], self._with[-literal]))

    def undo(self, literal: int) -> None:
        self.cancel(literal)
        self._stack.pop()

    def _push(self, digits: list[int]) -> None:
        """Save the counts, and with them the set of clauses whose count is 1."""
        two_or_more = reduce(or_, digits[1:], 0)
        self._stack.append((digits, digits[0] ^ (digits[0] & two_or_more)))

    def _owners_of(self, clauses: int) -> Iterator[int]:
        while clauses:
            position = clauses.bit_length() - 1
            yield self._owners[position]
            clauses ^= 1 << position


def _added(digits: list[int], up: int, down: int) -> list[int]:
    """The counts with 1 added for the clauses in `up`, and taken away for those in `down`."""
    result = []
    carry = up | down
    for digit in digits:
        if carry:
            result.append(digit ^ carry)
            carry &= digit ^ down
        else:
            result.append(digit)
    return result
