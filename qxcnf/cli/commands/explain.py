"""qxcnf explain"""

from typing import Any

import click

from qxcnf.cli import delivery, exits, flags
from qxcnf.cli.reasons import exit_code, explainer_and_writer, write_all
from qxcnf.cli.session import Session
from qxcnf.errors import UsageError
from qxcnf.input.claims import with_claim, with_targets
from qxcnf.options import ALL_MODES, Options
from qxcnf.report.amounts import condition_in_words


@click.command("explain", cls=flags.Command, short_help="Give the reason, step by step.")
@flags.file
@flags.output_format("text", "json", "dot", "html")
@click.option(
    "--why", metavar="LITERAL", help="Explain why this must hold; a leading - means false."
)
@flags.every
@flags.including
@flags.relax
@flags.full
@flags.mode(ALL_MODES)
@flags.split()
@flags.solver
@flags.jobs
@flags.verify
@flags.proof_to_write
@flags.solution
@flags.common
def command(
    file: str,
    output_format: str,
    why: str | None,
    every: bool,
    including: str | None,
    relax: tuple[str, ...],
    full: bool,
    mode: str,
    split: str,
    solver: str,
    jobs: int,
    verify: bool,
    proof: str | None,
    solution: str | None,
    **common: Any,
) -> int:
    """Find a MUS of FILE, and derive the contradiction from it, step by step.

    Put 'c qx group NAME' above the clauses of each constraint, or give --sections, and the reason
    goes by constraint. 'c var 7 NAME' names a variable.

    Exits with 0 for a reason, 1 if the formula is satisfiable or nothing forces the literal, 2 for
    bad input and 3 if stopped.

    \b
    Examples:
      qxcnf explain formula.cnf
      qxcnf explain formula.cnf --sections --assume-file solution.txt --all
      qxcnf explain model.dimacs --choices .config --all
      qxcnf explain model.dimacs --choices .config --why -USB_STORAGE
      qxcnf explain roster.opb --relax 'hours*' --solution roster.txt
      qxcnf explain formula.cnf --format html -o why.html
    """
    if sum([why is not None, every, proof is not None]) > 1:
        raise UsageError("give only one of --why, --all and --proof")
    if (including is not None or relax) and (every or why is not None):
        raise UsageError("--including and --relax do not go with --why or --all")
    if solution is not None and (every or why is not None):
        raise UsageError("--solution does not go with --why or --all: 'qxcnf mcs' repairs")
    options = Options(mode, split, solver, jobs, verify=verify, wants_solution=solution is not None)
    with (
        Session(**common) as session,
        delivery.proof_file(session, proof) as prove,
        delivery.solution_file(session, solution) as save,
    ):
        formula = session.read(
            file, solver, may_pack=mode == "fast" and including is None and not every
        )
        if not session.watch.expired:
            options = with_targets(options, formula, including, relax)
        session.show_progress()
        explainer, writer = explainer_and_writer(session, options, output_format, full)
        if every:
            write_all(session, writer, formula, explainer)
        elif why is not None and not session.watch.expired:
            doubted, claim = with_claim(formula, why, session.strict)
            session.warn_of(doubted.provenance.doubts[len(formula.provenance.doubts) :])
            writer.write([explainer.why(formula, claim)])
        else:
            explained = explainer.one(formula)
            writer.write([explained])
            result = explained.explanation.result
            amounts = explained.explanation.amounts
            condition = condition_in_words(amounts[0]) if relax and amounts else ""
            if not all([prove(formula, result), save(formula, result, condition)]):
                return exits.STOPPED
    return exit_code(writer)
