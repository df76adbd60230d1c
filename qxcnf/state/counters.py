"""The counts of a search's work."""


class Tally:
    """One process's counters."""

    TRUE, FALSE, BY_SOLVER, BY_CORE, BY_NECESSARY, SOLVER_CALLS, ANALYZED, TRIM_NS = range(8)
    BYTES = 8 * 8

    def __init__(self, buffer: memoryview | None = None) -> None:
        self.counts = (buffer or memoryview(bytearray(self.BYTES))).cast("q")

    def add(self, counter: int, amount: int = 1) -> None:
        self.counts[counter] += amount
