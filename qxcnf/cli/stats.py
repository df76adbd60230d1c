"""qxcnf stats"""

from collections.abc import Iterator
from itertools import product
from time import perf_counter
from typing import Any

import click

from qxcnf.cli import exits, options
from qxcnf.cli.inputs import name_of
from qxcnf.cli.session import Session
from qxcnf.report import stats
from qxcnf.results import members_of
from qxcnf.run.questions import ask_mus
from qxcnf.state.options import MUS_MODES, Options

_WRITERS = {"table": stats.table, "json": stats.json_rows, "csv": stats.csv_rows}


@click.command(
    "stats", cls=options.Command, short_help="Count the oracle calls of the search for a MUS."
)
@click.argument(
    "files", metavar="[FILE]...", nargs=-1, type=options.INPUT, callback=options.expanded
)
@options.output_format(*_WRITERS)
@options.mode(MUS_MODES, multiple=True)
@options.split(multiple=True)
@options.solver
@options.jobs
@options.without
@options.common
def command(
    files: tuple[str, ...],
    output_format: str,
    mode: tuple[str, ...],
    split: tuple[str, ...],
    solver: str,
    jobs: int,
    without: tuple[str, ...],
    **common: Any,
) -> int:
    """Run the search of `qxcnf mus` and report its oracle calls, solver calls and times.

    The table also gives what plain QuickXPlain would call with each split, replayed from the MUS.
    Several files, and a repeated --mode or --split, give one row for each combination.

    \b
    Examples:
      qxcnf stats formula.cnf --split half
      qxcnf stats *.cnf --mode textbook --split half --split 0.3 --format csv
    """
    searches = [Options(*pair, solver, jobs, without) for pair in product(mode, split)]
    with Session(**common) as session:
        session.show_progress()
        runs = [run for file in files or ["-"] for run in _runs(session, file, searches)]
        session.hide_progress()
        if output_format == "table":
            session.output.for_people()
        session.output.write(_WRITERS[output_format](runs))
    return (
        exits.STOPPED
        if any(run.result.status in ("stopped", "unknown") for run in runs)
        else exits.OK
    )


def _runs(session: Session, file: str, searches: list[Options]) -> Iterator[stats.Run]:
    started = perf_counter()
    formula = session.read(file)
    reading = perf_counter() - started
    for search in searches:
        started = perf_counter()
        result, trimming = ask_mus(formula, search, session.watch)
        seconds = stats.Seconds(reading, trimming, perf_counter() - started - trimming)
        mus = sorted(members_of(formula, result)) if result.is_mus else []
        has_background = bool(formula.background)
        yield stats.Run(
            name_of(file),
            search.mode,
            search.split,
            formula.size,
            has_background,
            result,
            mus,
            seconds,
        )
