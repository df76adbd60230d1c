"""qxcnf check"""

import shlex
from typing import Any

import click

from qxcnf.cli import delivery, exits, flags
from qxcnf.cli.output import in_flags, name_of, say
from qxcnf.cli.reasons import explainer_and_writer
from qxcnf.cli.session import Session
from qxcnf.errors import InputError, UsageError
from qxcnf.options import Options
from qxcnf.questions.check import ask_check, ask_status, can_go_on
from qxcnf.report.sets.json import json_line
from qxcnf.report.status import all_hold
from qxcnf.support.messages import capitalised, printable

_VERDICTS = {"satisfiable": "satisfiable", "stopped": "unsatisfiable", "unknown": "unknown"}


@click.command("check", cls=flags.Command, short_help="Fail with the reason, unless satisfiable.")
@click.argument("files", metavar="[FILE]...", nargs=-1, type=flags.INPUT, callback=flags.expanded)
@flags.output_format("text", "json")
@flags.full
@flags.solver
@flags.solution
@flags.common
def command(
    files: tuple[str, ...],
    output_format: str,
    full: bool,
    solver: str,
    solution: str | None,
    **common: Any,
) -> int:
    """Check that FILE is satisfiable, and give the reason if it is not. This suits a CI job.

    The verdict comes at once, and the reason gets a bounded effort. Several files get a line each.
    Exits with 0 if it is satisfiable, 1 if it is not, 2 for bad input and 3 if stopped before that
    is known.

    \b
    Examples:
      qxcnf check model.cnf --timeout 60
      qxcnf check model.dimacs --choices .config
      qxcnf check models/*.cnf
    """
    if files[1:] and solution is not None:
        raise UsageError("--solution goes with one FILE")
    options = Options(solver=solver, wants_solution=solution is not None)
    with Session(**common) as session, delivery.solution_file(session, solution) as save:
        if files[1:]:
            return max([_in_one_line(session, file, options, output_format) for file in files])
        formula = session.read(files[0] if files else "-", solver, may_pack=True)
        session.show_progress()
        explainer, writer = explainer_and_writer(session, options, output_format, full)
        verdict = "the formula is unsatisfiable"
        if formula.has_choices:
            verdict = "with these choices, the formula is unsatisfiable"

        def announce() -> None:
            if output_format == "text":
                session.send(f"{capitalised(verdict)}.\n\n")
            session.remark_on(verdict, output_format)

        explained = ask_check(formula, explainer, announce)
        result = explained.explanation.result
        if result.status != "satisfiable":
            writer.write([explained])
            if can_go_on(explained.explanation):
                advice = f"to go on: {printable(_explain_command())}"
                if output_format == "text":
                    session.send(f"\n{capitalised(advice)}\n")
                session.remark_on(advice, output_format)
            return exits.for_verdict(result)
        if output_format == "json":
            writer.write([explained], with_remarks=False)
        else:
            session.send(f"{capitalised(all_hold(formula))}.\n")
        return exits.OK if save(formula, result) else exits.STOPPED


def _explain_command() -> str:
    """It takes every option that `check` does."""
    return shlex.join(["qxcnf", "explain", *click.get_current_context().meta[flags.ARGUMENTS]])


def _in_one_line(session: Session, file: str, options: Options, output_format: str) -> int:
    try:
        formula = session.read(file, options.solver, may_pack=True)
        result, _ = ask_status(formula, options, session.watch)
        verdict, code = _VERDICTS[result.status], exits.for_verdict(result)
    except (InputError, UsageError) as error:
        say(in_flags(error.parts))
        verdict, code = "refused", exits.BAD_INPUT
    if output_format == "json":
        session.send(json_line({"kind": "check", "file": name_of(file), "status": verdict}))
    else:
        session.send(f"{printable(name_of(file))}: {verdict}\n")
    return code
