"""Model rotation (Marques-Silva and Lynce; Belov and Marques-Silva): necessity for free.

A member is necessary once an assignment satisfies all of the working set but that member. Flip
a variable that satisfies all of its falsified clauses. Only clauses that held the variable's old
value can now be false, and if they all belong to one member, not to the background, that member
is necessary too. Go on from there.

The walk may pass through members that are known already (Wieringa), to reach others behind them.
"""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import Protocol

from qxcnf.formula import BACKGROUND
from qxcnf.shrink import tuning
from qxcnf.state.search import State
from qxcnf.state.working import DROPPED, NECESSARY, UNDECIDED


class Follower(Protocol):
    """Is told of every assignment that the walk visits."""

    def start(self, true: set[int]) -> None: ...
    def flip(self, literal: int) -> None: ...


def rotate(
    state: State, member: int, true: set[int], follower: Follower | None = None
) -> list[int]:
    """Mark `member` as necessary, and all that a depth-first walk reaches. Returns those marked.

    Before and after: `true` is a full assignment that falsifies `member` and nothing else.
    In between it falsifies only the member at the end of `path`.
    """
    status, walk = state.working.state, _Walk(state, member, true, follower)
    patience = tuning.IDLE_STEPS + len(state.part.clauses) // tuning.CLAUSES_PER_IDLE_STEP
    status[member], marked, idle = NECESSARY, [member], 0
    # Each entry: the literals still to try, and the flip that led there.
    path: list[tuple[Iterator[int], int]] = [(iter(walk.repairs_of(member)), 0)]
    while path:
        untried, entered_by = path[-1]
        for literal in untried:
            culprit, repairs = walk.try_flip(literal) if literal != -entered_by else _BLOCKED
            if culprit == BACKGROUND or (idle >= patience and status[culprit] != UNDECIDED):
                continue
            idle += 1
            if status[culprit] == UNDECIDED:
                status[culprit], idle = NECESSARY, 0
                marked.append(culprit)
            walk.visited.add(culprit)
            walk.flip(literal)
            path.append((iter(repairs), literal))
            break
        else:
            path.pop()
            if entered_by:
                walk.flip(-entered_by)
    return marked


_BLOCKED: tuple[int, Sequence[int]] = BACKGROUND, ()


class _Walk:
    def __init__(self, state: State, start: int, true: set[int], follower: Follower | None) -> None:
        self._part, self._status = state.part, state.working.state
        self._clauses_with, self._owners_with = state.part.occurrences
        self._true, self._follower = true, follower
        self.visited = {start, BACKGROUND}
        if follower:
            follower.start(true)

    def repairs_of(self, member: int) -> list[int]:
        """The literals that all of its falsified clauses hold."""
        first, *others = filter(self._true.isdisjoint, self._part.clauses_of[member])
        return [literal for literal in first if all(literal in other for other in others)]

    def try_flip(self, literal: int) -> tuple[int, Sequence[int]]:
        """The one unvisited member that the flip would falsify, and its repairs; or _BLOCKED."""
        true = self._true
        clauses, owners = self._clauses_with[-literal], self._owners_with[-literal]
        true.remove(-literal)
        true.add(literal)
        culprit, repairs = _BLOCKED
        for at in compress(range(len(owners)), map(true.isdisjoint, clauses)):
            owner = owners[at]
            if owner != BACKGROUND and self._status[owner] == DROPPED and owner != culprit:
                continue
            if owner in self.visited or culprit not in (BACKGROUND, owner):
                culprit, repairs = _BLOCKED
                break
            shared = [other for other in repairs if other in clauses[at]]
            culprit, repairs = owner, shared if owner == culprit else clauses[at]
        true.remove(literal)
        true.add(-literal)
        return culprit, repairs

    def flip(self, literal: int) -> None:
        self._true.remove(-literal)
        self._true.add(literal)
        if self._follower:
            self._follower.flip(literal)
