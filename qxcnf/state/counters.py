"""The counts of a search's work."""


class Tally:
    """One process's counters."""

    TRUE, FALSE, BY_SOLVER, BY_CORE, BY_NECESSARY, SOLVER_CALLS, ANALYZED, TRIM_NS = range(8)
    REFUTATION = 8  # the conflicts of trimming's last round, plus 1 once trimming is over
    BYTES = 8 * 9

    def __init__(self, buffer: memoryview | None = None) -> None:
        self.counts = (buffer or memoryview(bytearray(self.BYTES))).cast("q")

    def add(self, counter: int, amount: int = 1) -> None:
        self.counts[counter] += amount

    def add_satisfiable(self, members: int) -> None:
        """A technique has found a model of them all, which is QX's opening test."""
        self.add(self.ANALYZED, members)
        self.add(self.FALSE)
        self.add(self.BY_SOLVER)
