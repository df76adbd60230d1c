"""qxcnf mcs"""

from typing import Any

import click

from qxcnf.answers.outcomes import Repair
from qxcnf.answers.results import Result, remainder
from qxcnf.cli import delivery, exits, flags
from qxcnf.cli.output import CHOICES
from qxcnf.cli.session import Session
from qxcnf.errors import UsageError
from qxcnf.formula.formula import Formula
from qxcnf.options import ALL_MODES, Options
from qxcnf.questions.mcs import ask_mcs
from qxcnf.report.status import repair_remark


@click.command("mcs", cls=flags.Command, short_help="Find one minimal correction subset.")
@flags.file
@flags.set_format(*delivery.FORMATS, "config")
@click.option(
    "--repaired",
    is_flag=True,
    help="Write the satisfiable remainder instead; with --format config, your own choice file.",
)
@click.option(
    "--explain",
    is_flag=True,
    help="Give each constraint's cost, and the conflict that it must go for.",
)
@flags.full
@flags.mode(ALL_MODES)
@flags.split()
@flags.solver
@flags.verify
@flags.solution
@flags.common
def command(
    file: str,
    output_format: str | None,
    repaired: bool,
    explain: bool,
    full: bool,
    mode: str,
    split: str,
    solver: str,
    verify: bool,
    solution: str | None,
    **common: Any,
) -> int:
    """Find a minimal correction subset (MCS): constraints whose removal makes FILE satisfiable.

    Exits with 0 for an MCS, 1 if there is nothing to repair or no repair, 2 for bad input and 3
    if stopped.

    \b
    Examples:
      qxcnf mcs formula.cnf --mode preferred --format text
      qxcnf mcs formula.cnf --repaired -o fixed.cnf
      qxcnf mcs model.dimacs --choices .config --repaired --format config -o .config
      qxcnf mcs wishes.wcnf --mode cheapest --explain --solution timetable.txt
    """
    if explain and (repaired or output_format not in (None, "text", "json")):
        raise UsageError("--explain gives reasons, as text or json, and no formula")
    if solution is not None and output_format == "config":
        raise UsageError("--solution does not go with the format config, which writes the choices")
    output_format = output_format or ("text" if explain else None)
    if repaired and output_format == "text":
        raise UsageError("--repaired writes a formula, which has no text format")
    if output_format == "config" and not repaired:
        raise UsageError("the format config writes the repaired choice file: add --repaired")
    options = Options(mode, split, solver, verify=verify, wants_solution=solution is not None)
    replaceable = CHOICES if output_format == "config" else delivery.replaceable(output_format)
    session = Session(**common, replaceable=None if explain else replaceable)
    with session, delivery.solution_file(session, solution) as save:
        formula = session.read(file, solver, "--format config" if output_format == "config" else "")
        session.show_progress()
        if output_format == "config":
            return _repair_file(session, formula, options)
        output_format = delivery.format_for(formula, output_format)
        if repaired:
            delivery.require_lossless(session, formula, output_format)
        result = ask_mcs(formula, options, session.watch)
        is_whole = save(formula, result)
        if explain:
            from qxcnf.questions.mcs import with_conflicts

            result = with_conflicts(formula, result, options, session.watch)
            is_whole = is_whole and len(result.conflicts or ()) == result.size
        if repaired:
            result = remainder(formula, result)
        code = delivery.deliver(session, formula, result, output_format, options, full)
    return code if is_whole else exits.STOPPED


def _repair_file(session: Session, formula: Formula, options: Options) -> int:
    from qxcnf.questions.repair import ask_repair

    if session.watch.expired:
        repair = Repair(Result("mcs", "unknown"))
    else:
        repair = ask_repair(formula, session.additions().choices, options, session.watch)
    session.hide_progress()
    if repair.data is None:
        session.keep_target = True
    else:
        session.output.send_bytes(repair.data)
        session.has_replacement = True
    session.remark(repair_remark(formula, repair))
    return exits.OK if repair.added else exits.for_result(repair.result, "config")
