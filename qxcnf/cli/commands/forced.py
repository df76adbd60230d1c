"""qxcnf forced"""

from typing import Any

import click

from qxcnf.cli import exits, flags
from qxcnf.cli.session import Session
from qxcnf.options import Options
from qxcnf.questions.forced import ask_forced
from qxcnf.report.forced import forced_json, forced_remark, forced_text
from qxcnf.support.messages import counted


@click.command("forced", cls=flags.Command, short_help="List what is always on, or always off.")
@flags.file
@flags.output_format("text", "json")
@click.option("--with-helpers", is_flag=True, help="List the encoder's helper variables too.")
@flags.solver
@flags.common
def command(file: str, output_format: str, with_helpers: bool, solver: str, **common: Any) -> int:
    """List the variables of FILE that have only one possible value, given the choices.

    Exits with 0 for the whole list, 1 if the formula is unsatisfiable, 2 for bad input and 3 if
    stopped.

    \b
    Examples:
      qxcnf forced model.dimacs
      qxcnf forced model.dimacs --choose USB_STORAGE --format json
    """
    with Session(**common) as session:
        formula = session.read(file, solver, needs_clauses="forced")
        session.show_progress(lambda found, _: f"{counted(found, 'forced variable')} so far")
        forced = ask_forced(formula, Options(solver=solver), session.watch, with_helpers)
        session.hide_progress()
        if output_format == "text":
            session.output.write(forced_text(formula, forced, session.output.for_people()))
        else:
            session.output.send(forced_json(forced))
        session.remark_on(forced_remark(formula, forced), output_format)
    if forced.status == "complete":
        return exits.OK
    return exits.NO if forced.status == "unsatisfiable" else exits.STOPPED
