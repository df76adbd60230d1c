"""qxcnf trace"""

from collections.abc import Iterator
from contextlib import closing
from typing import Any

import click

from qxcnf.answers.results import Result
from qxcnf.cli import exits, flags
from qxcnf.cli.session import Session
from qxcnf.options import Options
from qxcnf.questions.trace import ask_trace
from qxcnf.quickxplain import Call
from qxcnf.report.terminal import Style
from qxcnf.report.trace.dot import trace_dot
from qxcnf.report.trace.json import trace_json
from qxcnf.report.trace.numbering import Events
from qxcnf.report.trace.text import trace_flat

_WRITERS = {"text": trace_flat, "dot": trace_dot, "json": trace_json}


@click.command("trace", cls=flags.Command, short_help="Show QuickXPlain step by step.")
@flags.file
@flags.output_format(*_WRITERS)
@flags.split()
@flags.solver
@click.option(
    "--check-invariant", is_flag=True, help="Have a solver check the invariant at every call."
)
@flags.common
def command(
    file: str, output_format: str, split: str, solver: str, check_invariant: bool, **common: Any
) -> int:
    """Show textbook QuickXPlain at work on FILE: a row for each test, or the call tree.

    \b
    Examples:
      qxcnf trace formula.cnf --split first
      qxcnf trace formula.cnf --format dot | dot -Tsvg > tree.svg
    """
    results: list[Result] = []

    def noting_result(events: Events) -> Iterator[Call | Result]:
        for event in events:
            if isinstance(event, Result):
                results.append(event)
            yield event

    with Session(**common) as session:
        formula = session.read(file, solver)
        style = session.output.for_people() if output_format == "text" else Style()
        options = Options(split=split, solver=solver)
        if output_format != "json" or not session.output.is_terminal:  # JSON is one growing line
            session.show_progress()
        with closing(ask_trace(formula, options, check_invariant, session.watch)) as events:
            for piece in _WRITERS[output_format](formula, noting_result(events), style):
                session.send(piece)
        if check_invariant and results[0].status == "minimal":
            session.remark("the invariant held at every call")
    return exits.for_result(results[0], output_format)
