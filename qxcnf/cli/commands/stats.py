"""qxcnf stats"""

from itertools import product
from time import perf_counter
from typing import Any

import click

from qxcnf.cli import exits, flags
from qxcnf.cli.output import name_of
from qxcnf.cli.session import Session
from qxcnf.options import ALL_MODES, Options
from qxcnf.questions.stats import ask_stats, with_preferred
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

    The table also gives the calls of plain QuickXPlain with each split, if its MUS is soon found.
    Several files, and a repeated --mode or --split, give one row for each combination.

    \b
    Examples:
      qxcnf stats formula.cnf --split half
      qxcnf stats *.cnf --mode textbook --split half --split 0.3 --format csv
    """
    combinations = [Options(*pair, solver, jobs, without) for pair in product(mode, split)]
    with Session(**common) as session:
        session.show_progress()
        runs = []
        for file in files or ["-"]:
            runs += _runs(session, file, combinations, with_textbook=output_format != "csv")
        session.hide_progress()
        if output_format == "table":
            session.output.for_people()
        session.output.write(_WRITERS[output_format](runs))
    return (
        exits.STOPPED
        if any(run.result.status in ("stopped", "unknown") for run in runs)
        else exits.OK
    )


def _runs(
    session: Session, file: str, combinations: list[Options], with_textbook: bool
) -> list[stats.Run]:
    solver = combinations[0].solver
    started = perf_counter()
    formula = session.read(file, solver)
    runs = ask_stats(formula, combinations, session.watch, name_of(file), perf_counter() - started)
    return with_preferred(formula, runs, solver, session.watch) if with_textbook else runs
