"""The counts of a search's work."""

from enum import IntEnum


class Count(IntEnum):
    """What is counted. The value is the counter's place in a tally."""

    TRUE = 0  # tests of QuickXPlain, by their answer
    FALSE = 1
    BY_SOLVER = 2  # the same tests, by what answered them
    BY_CORE = 3
    BY_NECESSARY = 4
    SOLVER_CALLS = 5
    ANALYZED = 6  # members that QuickXPlain started from
    TRIM_NS = 7  # nanoseconds spent on trimming
    TRIMMINGS = 8  # that have ended
    REFUTATION_CONFLICTS = 9  # in the last round of trimming
    PROOF_FAILURES = 10  # trimmings that fell back to selector cores
    BY_COUNTING = 11  # those of BY_SOLVER that a shortage answered


class Tally:
    """One process's counters."""

    BYTES = 8 * len(Count)

    def __init__(self, buffer: memoryview | None = None) -> None:
        self.counts = (buffer or memoryview(bytearray(self.BYTES))).cast("q")

    def add(self, counter: Count, amount: int = 1) -> None:
        self.counts[counter] += amount

    def add_satisfiable(self, members: int) -> None:
        """Count QuickXPlain's opening test, which a technique has answered with a model."""
        self.add(Count.ANALYZED, members)
        self.add(Count.FALSE)
        self.add(Count.BY_SOLVER)
