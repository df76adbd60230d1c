"""qxcnf explain"""

from collections.abc import Iterator
from typing import Any

import click

from qxcnf.cli import answers, exits, options
from qxcnf.cli.session import Session
from qxcnf.derivation import Explanation
from qxcnf.formula import Formula
from qxcnf.report.explain.json import reason_json
from qxcnf.report.explain.opening import lack
from qxcnf.report.explain.text import reason_text
from qxcnf.report.status import remark
from qxcnf.run.questions import ask_mus
from qxcnf.run.reasons import ask_explanation
from qxcnf.state.options import MUS_MODES, Options


@click.command("explain", cls=options.Command, short_help="Give the reason, step by step.")
@options.file
@options.output_format("text", "json", "dot", "html")
@click.option("--full", is_flag=True, help="In text, show every step of a long reason.")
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

    Exits with 0 for a MUS, 1 if the formula is satisfiable, 2 for bad input and 3 if stopped.

    \b
    Examples:
      qxcnf explain formula.cnf
      qxcnf explain model.dimacs --choices .config
      qxcnf explain formula.cnf --format html -o why.html
    """
    with Session(**common) as session, answers.proof_file(session, proof) as prove:
        formula = session.read(file)
        session.show_progress()
        result = ask_mus(formula, Options(mode, split, solver, jobs), session.watch).result
        if verify:
            result = answers.verified(session, formula, result, solver)
        explanation = ask_explanation(formula, result, session.watch)
        is_proved = prove(formula, result)
        session.hide_progress()
        session.output.write(_pieces(session, formula, explanation, output_format, full))
        session.remark_on(lack(explanation) or remark(formula, result), output_format)
        answers.spare_input(session, result)
    is_cut = result.is_mus and not (is_proved and (explanation.steps or explanation.too_long))
    return exits.STOPPED if is_cut else exits.for_result(result, output_format)


def _pieces(
    session: Session, formula: Formula, explanation: Explanation, output_format: str, full: bool
) -> Iterator[str]:
    if output_format == "text":
        return reason_text(formula, explanation, session.output.for_people(), full)
    if output_format == "dot":
        from qxcnf.report.explain.dot import reason_dot

        return reason_dot(formula, explanation)
    if output_format == "html":
        from qxcnf.report.explain.html import reason_html

        return reason_html(formula, explanation)
    return reason_json(formula, explanation)
