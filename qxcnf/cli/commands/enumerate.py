"""qxcnf enumerate"""

from collections import Counter
from contextlib import closing
from typing import Any

import click

from qxcnf.cli import exits, flags
from qxcnf.cli.session import Session
from qxcnf.options import Options
from qxcnf.questions.enumeration import KINDS, Enumeration
from qxcnf.report.sets import enumeration as report


@click.command("enumerate", cls=flags.Command, short_help="List all MUSes and MCSes.")
@flags.file
@flags.output_format("text", "json")
@flags.kind(KINDS, "both", "The kind of set to list.")
@click.option("--limit", type=click.IntRange(min=1), metavar="N", help="Stop after N sets.")
@click.option("--labels", is_flag=True, help="In text, list named groups by name, not by clause.")
@flags.split()
@flags.solver
@flags.jobs
@flags.common
def command(
    file: str,
    output_format: str,
    kind: str,
    limit: int | None,
    labels: bool,
    split: str,
    solver: str,
    jobs: int,
    **common: Any,
) -> int:
    """List the MUSes (U lines) and MCSes (C lines) of FILE, each as soon as it is found.

    Exits with 0 at the end of the list or at the limit, 1 if the formula is satisfiable, 2 for
    bad input and 3 if stopped.

    \b
    Examples:
      qxcnf enumerate formula.cnf --kind mus --limit 10
      qxcnf enumerate formula.cnf --timeout 30 --format json
      qxcnf enumerate model.dimacs --choices .config
    """
    with Session(**common) as session:
        formula = session.read(file, solver)
        options = Options(split=split, solver=solver, jobs=jobs)
        listed = Counter[str]()
        session.show_progress(
            lambda *_: f"{report.totals(listed['mus'], listed['mcs'], kind)} so far"
        )
        with closing(Enumeration(formula, options, kind, limit, session.watch)) as results:
            for result in results:
                listed[result.kind] += 1
                if output_format == "json":
                    session.send(report.json_set(result))
                else:
                    session.send(report.text_set(formula, result, labels))
        summary = results.summary
        assert summary
        if output_format == "json":
            session.send(report.json_summary(summary))
        for remark in report.summary_remarks(formula, summary, kind):
            session.remark(remark)
    return {"satisfiable": exits.NO, "stopped": exits.STOPPED}.get(summary.status, exits.OK)
