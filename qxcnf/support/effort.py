"""A limit on the work of all solvers in a process. Unlike a timeout, it repeats from run to run.

Work is counted in propagations.
"""

import math

# What a call costs in Python, and what each literal of its model or its assumptions does.
CALL_COST = 1000
LITERAL_COST = 2
# What a conflict costs beside its propagations.
CONFLICT_COST = 150
# What one of CP-SAT's deterministic seconds costs.
SECOND_COST = 30_000_000

_MAX_CONFLICTS = 1 << 30  # a budget must fit in a C int


class OutOfEffort(Exception):
    """The search ends here, as if it had been stopped."""


class Meter:
    def __init__(self) -> None:
        self.is_on = False
        self.spent = 0
        self._limit = math.inf

    def start(self, limit: float) -> None:
        self.is_on = True
        self.spent = 0
        self._limit = limit

    def most_conflicts(self, wanted: int | None) -> int | None:
        """For the next call. Raises OutOfEffort."""
        if self._limit == math.inf:
            return wanted
        if self.spent >= self._limit:
            raise OutOfEffort
        left = int(self._limit - self.spent) // CONFLICT_COST + 1
        return min(left, _MAX_CONFLICTS if wanted is None else wanted)

    def spend(self, work: int) -> None:
        """Raises OutOfEffort."""
        self.spent += CALL_COST + work
        if self.spent > self._limit:
            raise OutOfEffort


meter = Meter()
