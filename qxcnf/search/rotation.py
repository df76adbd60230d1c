"""Model rotation (Marques-Silva and Lynce; Belov and Marques-Silva): necessity for free.

A member is necessary once an assignment satisfies all of the working set but that member. Flip
a variable that satisfies all of its falsified clauses. Only clauses that held the variable's old
value can now be false, and if they all belong to one member, not to the background, that member
is necessary too. Go on from there.

The walk may pass through members that are known already (Wieringa), to reach others behind them.
Such *idle* steps are rationed. A member found behind one saves a solver call, so it earns as many
idle steps as that call would have cost. Each model adds a part of that, and some carry over.
"""

from collections.abc import Iterator, Sequence
from typing import Protocol

from qxcnf import tuning
from qxcnf.formula.constraints import BACKGROUND, Clause
from qxcnf.formula.flips import Flips
from qxcnf.formula.subformula import Subformula
from qxcnf.options import Technique
from qxcnf.search.state import State
from qxcnf.search.working import DROPPED, UNDECIDED

# IDLE_STEPS grows by one for this many clauses, since they make solver calls slower. Higher means
# shorter walks on large formulas.
CLAUSES_PER_IDLE_STEP = 150
# Scanning this many clauses doubles the cost of a step. Higher means longer walks on dense
# formulas.
SCAN_PER_STEP = 40
# A step that counts true literals in bit sets costs at most as much as scanning this many clauses.
# Higher means shorter walks on very dense formulas.
LONGEST_SCAN = 300
# Idle steps that each model starts with, as a share of what a find earns. Higher walks further.
IDLE_ALLOWANCE = 0.6
# The most idle steps carried to the next model, in finds. Higher walks further after a success.
IDLE_SAVINGS = 3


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
    if not (state.uses(Technique.ROTATION) and state.part.has_clauses):
        if follower:
            follower.start(true)
        state.working.mark_necessary(member)
        return [member]
    status = state.working.status
    clauses_of = state.part.clauses_of
    is_dense = state.part.is_dense and state.uses(Technique.DENSE_FLIPS)
    flips = state.part.dense_flips if is_dense else Flips(state.part.occurrences)
    per_find = _steps_per_call(state.part, is_dense)
    saved = min(state.idle_steps, IDLE_SAVINGS * per_find)
    idle_steps = saved + IDLE_ALLOWANCE * per_find
    assert any(map(true.isdisjoint, clauses_of[member]))
    flips.start(true)
    if follower:
        follower.start(true)
    state.working.mark_necessary(member)
    marked = [member]
    visited = {member}
    # Each entry: the literals still to try, the flip that led there, and whether that was idle.
    path = [(iter(_repairs(clauses_of[member], true)), 0, False)]
    while path:
        untried, entered_by, was_idle = path[-1]
        for literal in untried:
            if literal == -entered_by:
                continue
            culprit = _only_owner(flips.attempt(literal), status, visited, idle_steps >= 1)
            if culprit is None:
                flips.cancel(literal)
                continue
            flips.keep(literal)
            if follower:
                follower.flip(literal)
            is_idle = status[culprit] != UNDECIDED
            if is_idle:
                idle_steps -= 1
            else:
                state.working.mark_necessary(culprit)
                marked.append(culprit)
                if was_idle:
                    idle_steps += per_find
            visited.add(culprit)
            path.append((iter(_repairs(clauses_of[culprit], true)), literal, is_idle))
            break
        else:
            path.pop()
            if entered_by:
                flips.undo(entered_by)
                if follower:
                    follower.flip(-entered_by)
    state.idle_steps = idle_steps
    return marked


def _steps_per_call(part: Subformula, is_dense: bool) -> float:
    """The steps that cost as much as one solver call, which grows with the clauses."""
    scanned = min(part.scan_length, LONGEST_SCAN) if is_dense else part.scan_length
    step_cost = 1 + scanned / SCAN_PER_STEP
    return tuning.IDLE_STEPS + len(part.clauses) / CLAUSES_PER_IDLE_STEP / step_cost


def _only_owner(
    owners: Iterator[int], status: memoryview, visited: set[int], may_idle: bool
) -> int | None:
    """The one member of the working set among them, if there is one and the walk may go there."""
    culprit = None
    for owner in owners:
        if owner == BACKGROUND:
            return None
        if owner == culprit or status[owner] == DROPPED:
            continue
        if culprit is not None or owner in visited:
            return None
        if not may_idle and status[owner] != UNDECIDED:
            return None
        culprit = owner
    return culprit


def _repairs(clauses: list[Clause], true: set[int]) -> Sequence[int]:
    """The literals that all the falsified ones among these clauses hold."""
    if len(clauses) == 1:
        return clauses[0]
    first, *others = filter(true.isdisjoint, clauses)
    return [literal for literal in first if all(literal in other for other in others)]
