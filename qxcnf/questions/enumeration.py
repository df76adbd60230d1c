"""A running enumeration, and its totals."""

from array import array
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from functools import partial

from qxcnf.answers.outcomes import Frequency, Summary
from qxcnf.answers.results import Result, indices_of, members_of
from qxcnf.errors import UsageError
from qxcnf.formula.costs import is_affordable
from qxcnf.formula.formula import Formula
from qxcnf.options import CP_SAT, Options, checked, one_of
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.questions.incomplete import is_whole, require_whole
from qxcnf.search.many.marco import find_all

KINDS = ("mus", "mcs", "both")
MOST_FREQUENT = 5
_DIGEST_BYTES = 16


class Enumeration(Iterator[Result]):
    """Yields each MUS or MCS as it is found. `summary` is None until the iteration has ended.

    Leaving it early, call `close()` or let go of it: either ends the search.
    """

    def __init__(
        self,
        formula: Formula,
        options: Options,
        kind: str,
        limit: int | None,
        watch: Watch,
        finish: Callable[[Result], Result] = lambda result: result,
    ) -> None:
        one_of("kind", kind, KINDS)
        if limit is not None and not (isinstance(limit, int) and limit >= 1):
            raise UsageError(f"the limit is a number from 1 up, not {limit!r}")
        if kind == "mcs":
            require_whole(formula)
        task = partial(find_all, formula, checked(options), kind)
        rivals = [task] * (options.jobs - 1)
        supervisor: Supervisor[Result] = Supervisor(
            "enumerating", task, formula.size, watch, rivals=rivals
        )
        supervisor.may_repeat = options.jobs > 1 or options.solver == CP_SAT
        self._results = _select(supervisor, formula, kind, limit)
        self._finish = finish
        self.summary: Summary | None = None

    def __next__(self) -> Result:
        try:
            return self._finish(next(self._results))
        except StopIteration as end:
            self.summary = self.summary or end.value
            raise StopIteration from None

    def close(self) -> None:
        self._results.close()


def _select(
    supervisor: Supervisor[Result], formula: Formula, kind: str, limit: int | None
) -> Generator[Result, None, Summary]:
    found: Counter[str] = Counter()
    muses_with: Counter[int] = Counter()  # by the index of a clause
    status = "complete"
    stats = None
    listed = 0
    with closing(supervisor.__iter__()) as results:
        for result in _once_each(results) if supervisor.may_repeat else results:
            if result.status != "minimal":
                status = result.status
            if result.status == "satisfiable":
                require_whole(formula)
            if not result.has_set or (result.kind == "mcs" and not _is_repair(formula, result)):
                continue
            found[result.kind] += 1
            if result.kind == "mus":
                muses_with.update(result.clauses)
            if kind in (result.kind, "both"):
                listed += 1
                yield result
            if listed == limit and status == "complete":
                status = "limit"
                stats = result.stats  # the search itself has run ahead
                break
        else:
            if status == "complete" and not (supervisor.finished and is_whole(formula)):
                status = "stopped"
    return Summary(
        status,
        muses=found["mus"],
        mcses=found["mcs"],
        most_frequent=tuple(_most_frequent(formula, muses_with)),
        stats=stats or supervisor.board.stats(),
    )


def _is_repair(formula: Formula, mcs: Result) -> bool:
    if formula.content.top_cost is None:
        return is_whole(formula)
    return is_whole(formula) and is_affordable(formula, members_of(formula, mcs))


def _once_each(results: Iterable[Result]) -> Iterator[Result]:
    """Leave out what has been found before. Digests take less memory than the sets."""
    from hashlib import blake2b  # slow to import

    seen: set[tuple[str, bytes]] = set()
    for result in results:
        digest = blake2b(array("q", result.clauses), digest_size=_DIGEST_BYTES).digest()
        if (result.kind, digest) not in seen:
            seen.add((result.kind, digest))
            yield result


def _most_frequent(formula: Formula, muses_with: Counter[int]) -> Iterator[Frequency]:
    muses = {formula.owners[index - 1]: count for index, count in muses_with.items()}
    for member in sorted(muses, key=lambda member: (-muses[member], member))[:MOST_FREQUENT]:
        indices = indices_of(formula.positions([member]))
        yield Frequency(formula.label(member), indices, muses[member])
