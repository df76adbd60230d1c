"""The state of a search, laid out in one buffer so that several processes can share it."""

from mmap import mmap

from qxcnf.answers.results import Stats
from qxcnf.search.working import WorkingSet
from qxcnf.solvers.tally import Count, Tally


class Board:
    """A working set and a tally for each process. `tally` is that of process `rank`."""

    def __init__(self, buffer: bytearray | mmap, size: int, jobs: int = 1, rank: int = 0) -> None:
        view = memoryview(buffer)
        self._tallies = [Tally(view[at * Tally.BYTES :][: Tally.BYTES]) for at in range(jobs)]
        self.tally = self._tallies[rank]
        self.working = WorkingSet(view[jobs * Tally.BYTES : self.bytes_for(size, jobs)])
        self.jobs = jobs
        self.rank = rank

    @staticmethod
    def bytes_for(size: int, jobs: int = 1) -> int:
        return jobs * Tally.BYTES + 1 + size

    @classmethod
    def private(cls, size: int) -> "Board":
        return cls(bytearray(cls.bytes_for(size)), size)

    def total(self, counter: Count) -> int:
        return sum(tally.counts[counter] for tally in self._tallies)

    def stats(self) -> Stats:
        totals = list(map(sum, zip(*(tally.counts for tally in self._tallies), strict=True)))
        return Stats(
            oracle_calls=totals[Count.TRUE] + totals[Count.FALSE],
            oracle_true=totals[Count.TRUE],
            oracle_false=totals[Count.FALSE],
            by_solver=totals[Count.BY_SOLVER],
            by_core=totals[Count.BY_CORE],
            by_necessary=totals[Count.BY_NECESSARY],
            solver_calls=totals[Count.SOLVER_CALLS],
            analyzed=totals[Count.ANALYZED],
            by_counting=totals[Count.BY_COUNTING],
        )
