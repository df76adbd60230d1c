"""qxcnf mcs"""

from typing import Any

import click

from qxcnf.cli import answers, options
from qxcnf.cli.session import Session
from qxcnf.errors import UsageError
from qxcnf.results import remainder
from qxcnf.run.questions import ask_mcs
from qxcnf.state.options import MCS_MODES, Options


@click.command("mcs", cls=options.Command, short_help="Find one minimal correction subset.")
@options.file
@options.output_format(*answers.FORMATS)
@click.option("--repaired", is_flag=True, help="Write the satisfiable remainder instead.")
@options.mode(MCS_MODES)
@options.split()
@options.solver
@options.verify
@options.common
def command(
    file: str,
    output_format: str,
    repaired: bool,
    mode: str,
    split: str,
    solver: str,
    verify: bool,
    **common: Any,
) -> int:
    """Find a minimal correction subset (MCS): members whose removal makes FILE satisfiable.

    Exits with 0 for an MCS, 1 if there is nothing to repair or no repair, 2 for bad input and 3
    if stopped.

    \b
    Examples:
      qxcnf mcs formula.cnf --mode preferred --format text
      qxcnf mcs formula.cnf --repaired -o fixed.cnf
      qxcnf mcs wishes.wcnf --mode cheapest --format text
    """
    if repaired and output_format == "text":
        raise UsageError("--repaired writes a formula, which has no text format")
    search = Options(mode, split, solver)
    with Session(**common) as session:
        formula = session.read(file)
        session.show_progress()
        result = ask_mcs(formula, search, session.watch)
        if verify:
            result = answers.verified(session, formula, result, solver)
        if repaired:
            result = remainder(formula, result)
        return answers.deliver(session, formula, result, output_format, search)
