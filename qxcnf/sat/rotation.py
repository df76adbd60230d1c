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
from qxcnf.sat.board import DROPPED, NECESSARY, UNDECIDED, WorkingSet
from qxcnf.sat.subformula import Subformula

# A solver call costs in proportion to the clauses, and so may the steps taken to avoid one.
MIN_IDLE_STEPS, CLAUSES_PER_IDLE_STEP = 4, 100


class Follower(Protocol):
    """Is told of every assignment that the walk visits."""

    def start(self, true: set[int]) -> None: ...
    def flip(self, literal: int) -> None: ...


def rotate(
    part: Subformula,
    working: WorkingSet,
    member: int,
    true: set[int],
    follower: Follower | None = None,
) -> list[int]:
    """Mark `member` as necessary, and all that rotation reaches from it. Returns those marked.

    `true` must be a full assignment that falsifies no other member, nor the background.
    """
    clauses_with, owners_with = part.occurrences
    state, is_false = working.state, true.isdisjoint
    patience = idle_steps = MIN_IDLE_STEPS + len(part.clauses) // CLAUSES_PER_IDLE_STEP
    if follower:
        follower.start(true)
    state[member] = NECESSARY
    marked, visited = [member], {member, BACKGROUND}
    falsified = list(filter(is_false, part.clauses_of[member]))
    repairs: Sequence[int] = [
        literal for literal in falsified[0] if all(literal in other for other in falsified)
    ]
    # Each entry: the literals still to try, and the flip that led there.
    path: list[tuple[Iterator[int], int]] = [(iter(repairs), 0)]
    while path:
        untried, entered_by = path[-1]
        for literal in untried:
            if literal == -entered_by:
                continue
            true.remove(-literal)
            true.add(literal)
            culprit = None
            clauses, owners = clauses_with[-literal], owners_with[-literal]
            for at in compress(range(len(owners)), map(is_false, clauses)):
                owner = owners[at]
                if owner == culprit:
                    repairs = [other for other in repairs if other in clauses[at]]
                elif owner == BACKGROUND or state[owner] != DROPPED:
                    if culprit is not None or owner in visited:
                        culprit = None
                        break
                    culprit, repairs = owner, clauses[at]
            if culprit is not None and (idle_steps or state[culprit] == UNDECIDED):
                idle_steps -= 1
                if state[culprit] == UNDECIDED:
                    state[culprit] = NECESSARY
                    marked.append(culprit)
                    idle_steps = patience
                visited.add(culprit)
                path.append((iter(repairs), literal))
                if follower:
                    follower.flip(literal)
                break
            true.remove(literal)
            true.add(-literal)
        else:
            path.pop()
            if entered_by:
                true.remove(entered_by)
                true.add(-entered_by)
                if follower:
                    follower.flip(-entered_by)
    return marked
