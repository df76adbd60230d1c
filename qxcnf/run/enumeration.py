"""A running enumeration, and its totals."""

from collections import Counter
from collections.abc import Generator, Iterator
from contextlib import closing
from functools import partial

from qxcnf.errors import UsageError
from qxcnf.formula import Formula
from qxcnf.results import Frequency, Result, Summary, members_of
from qxcnf.run.supervisor import Search
from qxcnf.run.watch import Watch
from qxcnf.search.enumeration import find_all
from qxcnf.state.options import Options, checked, one_of

KINDS = ("mus", "mcs", "both")
MOST_FREQUENT = 5


class Enumeration(Iterator[Result]):
    """Yields each MUS or MCS as it is found. `summary` is None until the iteration has ended.

    Leaving it early, call `close()` or let go of it: either ends the search.
    """

    def __init__(
        self, formula: Formula, options: Options, kind: str, limit: int | None, watch: Watch
    ) -> None:
        one_of("kind", kind, KINDS)
        if limit is not None and not (isinstance(limit, int) and limit >= 1):
            raise UsageError(f"the limit is a number from 1 up, not {limit!r}")
        task = partial(find_all, formula, checked(options), kind)
        self._results = _select(Search(task, formula.size, watch), formula, kind, limit)
        self.summary: Summary | None = None

    def __next__(self) -> Result:
        try:
            return next(self._results)
        except StopIteration as end:
            self.summary = self.summary or end.value
            raise StopIteration from None

    def close(self) -> None:
        self._results.close()


def _select(
    search: Search[Result], formula: Formula, kind: str, limit: int | None
) -> Generator[Result, None, Summary]:
    found: Counter[str] = Counter()
    conflicts: Counter[int] = Counter()
    status = "complete"
    stats = None
    listed = 0
    with closing(search.__iter__()) as results:
        for result in results:
            if result.status != "minimal":
                status = result.status
            if not result.has_set:
                continue
            found[result.kind] += 1
            if result.kind == "mus":
                conflicts.update(members_of(formula, result).keys())
            if kind in (result.kind, "both"):
                listed += 1
                yield result
            if listed == limit and status == "complete":
                status = "limit"
                stats = result.stats  # the search itself has run ahead
                break
        else:
            if status == "complete" and not search.finished:
                status = "stopped"
    ranked = sorted(conflicts, key=lambda member: (-conflicts[member], member))[:MOST_FREQUENT]
    return Summary(
        status,
        muses=found["mus"],
        mcses=found["mcs"],
        most_frequent=tuple(
            Frequency(
                formula.label(m), tuple(at + 1 for at in formula.positions([m])), conflicts[m]
            )
            for m in ranked
        ),
        stats=stats or search.board.stats(),
    )
