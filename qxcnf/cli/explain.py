"""qxcnf explain"""

from collections.abc import Iterable
from typing import Any

import click

from qxcnf.cli import answers, exits, options
from qxcnf.cli.reasons import FORMATS, ReasonWriter
from qxcnf.cli.session import Session
from qxcnf.derivation import Detail, Explanation
from qxcnf.errors import UsageError
from qxcnf.formula import Formula
from qxcnf.input.claims import with_claim
from qxcnf.report.explain.opening import all_found
from qxcnf.run.reasons import FindMus, ask_all, ask_explanation, ask_why, with_context
from qxcnf.state.options import MUS_MODES, Options


@click.command("explain", cls=options.Command, short_help="Give the reason, step by step.")
@options.file
@options.output_format(*FORMATS)
@click.option(
    "--why", metavar="LITERAL", help="Explain why this must hold; a leading - means false."
)
@click.option("--all", "every", is_flag=True, help="Go on until the rest is satisfiable.")
@options.full
@options.mode(MUS_MODES)
@options.split()
@options.solver
@options.jobs
@options.verify
@options.proof_to_write
@options.common
def command(
    file: str,
    output_format: str,
    why: str | None,
    every: bool,
    full: bool,
    mode: str,
    split: str,
    solver: str,
    jobs: int,
    verify: bool,
    proof: str | None,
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
      qxcnf explain formula.cnf --format html -o why.html
    """
    if sum([why is not None, every, proof is not None]) > 1:
        raise UsageError("give only one of --why, --all and --proof")
    search = Options(mode, split, solver, jobs)
    with Session(**common) as session, answers.proof_file(session, proof) as prove:
        formula = session.read(file)
        session.show_progress()
        find_mus = answers.mus_finder(session, search, verify)
        writer = ReasonWriter(session, output_format, full)
        if every:
            by_parts = None if verify else search
            found = ask_all(formula, find_mus, session.watch, writer.detail, by_parts)
            return _all_conflicts(session, formula, found, writer)
        if why is not None and not session.watch.expired:
            return _why(session, formula, why, find_mus, writer)
        result = find_mus(formula)
        explanation = ask_explanation(formula, result, session.watch, writer.detail)
        is_proved = prove(formula, result)
        if writer.detail is not Detail.PROGRAM:
            explanation = with_context(formula, explanation, search, session.watch)
        writer.write(formula, explanation)
        code = writer.close()
    return code if is_proved else exits.STOPPED


def _all_conflicts(
    session: Session, formula: Formula, explanations: Iterable[Explanation], writer: ReasonWriter
) -> int:
    found = 0
    if formula.assumed and writer.detail is not Detail.PROGRAM:
        explanations = list(explanations)  # the list of what the assumptions break comes first
        broken = [e.result for e in explanations if writer.lists_as_broken(formula, e.result)]
        explanations = [e for e in explanations if not writer.lists_as_broken(formula, e.result)]
        found = len(broken)
        if broken:
            writer.write_broken(formula, [formula.owners[each.clauses[0] - 1] for each in broken])
    for explanation in explanations:
        result = explanation.result
        if result.status == "minimal":
            writer.write(formula, explanation)
            found += 1
        elif not found:
            writer.write(formula, explanation)
            return writer.close()
    ending = all_found(formula, found, result)
    code = writer.close(f"{ending}.")
    if writer.detail is Detail.PROGRAM:
        session.remark(ending)
    return code if result.status == "satisfiable" else exits.STOPPED


def _why(
    session: Session, formula: Formula, text: str, find_mus: FindMus, writer: ReasonWriter
) -> int:
    doubted, claim = with_claim(formula, text, session.strict)
    for warning in doubted.warnings[len(formula.warnings) :]:
        session.remark(warning)
    explained = ask_why(formula, claim, find_mus, session.watch, writer.detail)
    writer.write(*explained)
    return writer.close()
