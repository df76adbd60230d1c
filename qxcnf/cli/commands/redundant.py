"""qxcnf redundant"""

from typing import Any

import click

from qxcnf.answers.results import remainder
from qxcnf.cli import delivery, exits, flags
from qxcnf.cli.session import Session
from qxcnf.errors import UsageError
from qxcnf.formula.formula import Formula
from qxcnf.options import Options
from qxcnf.questions.redundant import ask_redundant

_SET_FORMATS = ("text", "json", "dimacs", "gcnf", "opb", "cp-sat", "cp-sat-binary")
_REASON_FORMATS = ("text", "json", "dot", "html")


@click.command("redundant", cls=flags.Command, short_help="List the constraints that add nothing.")
@flags.file
@click.option(
    "--format",
    "output_format",
    type=click.Choice([*dict.fromkeys(_SET_FORMATS + _REASON_FORMATS)]),
    help="Output format; dot and html go with --why.  [default: text; with --remaining, as mus]",
)
@click.option("--remaining", is_flag=True, help="Write the formula without them instead.")
@click.option(
    "--why",
    metavar="CONSTRAINT",
    help="Explain why the others imply this clause (by index) or group.",
)
@flags.full
@flags.split()
@flags.solver
@flags.common
def command(
    file: str,
    output_format: str | None,
    remaining: bool,
    why: str | None,
    full: bool,
    split: str,
    solver: str,
    **common: Any,
) -> int:
    """List constraints that can all be removed from FILE without changing its models.

    After that, no other can go. Earlier ones are kept. Exits with 0 for the whole list, 1 if the
    constraint of --why is not redundant, 2 for bad input and 3 if stopped.

    \b
    Examples:
      qxcnf redundant model.dimacs
      qxcnf redundant model.dimacs --remaining -o lean.dimacs
      qxcnf redundant model.dimacs --why 57
    """
    asked = output_format
    output_format = output_format or ("dimacs" if remaining else "text")
    if why is not None and (remaining or output_format not in _REASON_FORMATS):
        raise UsageError("--why gives a reason, as text, json, dot or html, and no formula")
    if why is None and output_format not in _SET_FORMATS:
        raise UsageError(f"the format {output_format} shows a reason, so it needs --why")
    if remaining and output_format == "text":
        raise UsageError("--remaining writes a formula, which has no text format")
    options = Options(split=split, solver=solver)
    replaceable = delivery.replaceable(output_format) if why is None else None
    with Session(**common, replaceable=replaceable) as session:
        formula = session.read(file, solver, needs_clauses="redundant")
        session.show_progress()
        if why is not None and not session.watch.expired:
            return _why(session, formula, why, options, output_format, full)
        if output_format not in _SET_FORMATS:
            session.remark("stopped before the formula was read")
            return exits.STOPPED
        if remaining:
            output_format = delivery.format_for(formula, asked)
            delivery.require_lossless(session, formula, output_format)
        result = ask_redundant(formula, options, session.watch)
        if remaining:
            result = remainder(formula, result)
        return delivery.deliver(session, formula, result, output_format, options, full)


def _why(
    session: Session, formula: Formula, text: str, options: Options, output_format: str, full: bool
) -> int:
    from qxcnf.cli.reasons import exit_code, explainer_and_writer
    from qxcnf.input.claims import member_meant

    explainer, writer = explainer_and_writer(session, options, output_format, full)
    writer.write(explainer.why_redundant(formula, member_meant(formula, text)))
    return exit_code(writer)
