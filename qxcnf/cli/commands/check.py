"""qxcnf check"""

from typing import Any

import click

from qxcnf.cli import delivery, exits, flags
from qxcnf.cli.reasons import explainer_and_writer
from qxcnf.cli.session import Session
from qxcnf.options import Options
from qxcnf.report.status import all_hold
from qxcnf.support.messages import capitalised


@click.command("check", cls=flags.Command, short_help="Fail with the reason, unless satisfiable.")
@flags.file
@flags.output_format("text", "json")
@flags.full
@flags.solver
@flags.solution
@flags.common
def command(
    file: str, output_format: str, full: bool, solver: str, solution: str | None, **common: Any
) -> int:
    """Check that FILE is satisfiable, and give the reason if it is not. This suits a CI job.

    Exits with 0 if it is satisfiable, 1 if it is not, 2 for bad input and 3 if stopped before that
    is known.

    \b
    Examples:
      qxcnf check model.cnf --timeout 60
      qxcnf check model.dimacs --choices .config
    """
    options = Options(solver=solver, wants_solution=solution is not None)
    with Session(**common) as session, delivery.solution_file(session, solution) as save:
        formula = session.read(file, solver, may_pack=True)
        session.show_progress()
        explainer, writer = explainer_and_writer(session, options, output_format, full)
        explained = explainer.one(formula)
        result = explained.explanation.result
        if result.status != "satisfiable":
            writer.write([explained])
            return exits.for_verdict(result)
        if output_format == "json":
            writer.write([explained], with_remarks=False)
        else:
            session.send(f"{capitalised(all_hold(formula))}.\n")
        return exits.OK if save(formula, result) else exits.STOPPED
