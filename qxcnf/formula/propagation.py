"""Unit propagation that keeps its reasons, over clauses that go by their positions."""

import math
from collections import defaultdict
from collections.abc import Sequence

from qxcnf.formula.constraints import Clause

# The true literals in order, each with the clause that propagated it, or None if it is supposed.
Trail = dict[int, int | None]


class Propagator:
    def __init__(self, clauses: Sequence[Clause]) -> None:
        self.clauses = list(clauses)
        self.holding: dict[int, list[int]] = defaultdict(list)
        for at, clause in enumerate(clauses):
            for literal in clause:
                self.holding[literal].append(at)
        self.visits = 0

    def propagate(self, trail: Trail, queue: list[int], before: float = math.inf) -> int | None:
        """Extend the trail by the clauses `before` a position. Returns a false one, if one comes.

        It goes breadth first from the clauses in `queue`, so that chains are short.
        """
        seen_at: dict[int, int] = {}  # the trail's length then: a wide clause is queued very often
        for at in queue:
            self.visits += 1
            if at >= before or seen_at.get(at) == len(trail):
                continue
            seen_at[at] = len(trail)
            left = {literal for literal in self.clauses[at] if -literal not in trail}
            if not left:
                return at
            if len(left) == 1 and (literal := left.pop()) not in trail:
                trail[literal] = at
                queue += self.holding.get(-literal, ())
        return None


def cone(clauses: Sequence[Clause], trail: Trail, conflict: int) -> list[int]:
    """The clauses that lead to a false one, in order."""
    used = set(clauses[conflict])
    hints = [conflict]
    for literal, reason in reversed(trail.items()):
        if -literal in used and reason is not None:
            used.update(clauses[reason])
            hints.append(reason)
    return hints[::-1]
