"""qxcnf stats"""

from collections.abc import Iterator
from itertools import product
from time import perf_counter
from typing import Any

import click

from qxcnf.answers.results import members_of
from qxcnf.cli import exits, flags
from qxcnf.cli.inputs import name_of
from qxcnf.cli.session import Session
from qxcnf.options import ALL_MODES, Options
from qxcnf.questions.mus import ask_mus
from qxcnf.report import stats

_WRITERS = {"table": stats.table, "json": stats.json_rows, "csv": stats.csv_rows}


@click.command(
    "stats", cls=flags.Command, short_help="Count the oracle calls of the search for a MUS."
)
@click.argument("files", metavar="[FILE]...", nargs=-1, type=flags.INPUT, callback=flags.expanded)
@flags.output_format(*_WRITERS)
@flags.mode(ALL_MODES, multiple=True)
@flags.split(multiple=True)
@flags.solver
@flags.jobs
@flags.without
@flags.common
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
    combinations = [Options(*pair, solver, jobs, without) for pair in product(mode, split)]
    with Session(**common) as session:
        session.show_progress()
        runs = [run for file in files or ["-"] for run in _runs(session, file, combinations)]
        session.hide_progress()
        if output_format == "table":
            session.output.for_people()
        session.output.write(_WRITERS[output_format](runs))
    return (
        exits.STOPPED
        if any(run.result.status in ("stopped", "unknown") for run in runs)
        else exits.OK
    )


def _runs(session: Session, file: str, combinations: list[Options]) -> Iterator[stats.Run]:
    started = perf_counter()
    formula = session.read(file, combinations[0].solver)
    reading = perf_counter() - started
    for options in combinations:
        started = perf_counter()
        result, trimming = ask_mus(formula, options, session.watch)
        seconds = stats.Seconds(reading, trimming, perf_counter() - started - trimming)
        mus = sorted(members_of(formula, result)) if result.is_mus else []
        has_background = bool(formula.background)
        yield stats.Run(
            name_of(file),
            options.mode,
            options.split,
            formula.size,
            has_background,
            result,
            mus,
            seconds,
        )
