"""The ending that `mus` and `mcs` share: check, print, remark, exit."""

from dataclasses import replace

from qxcnf.cli import exits
from qxcnf.cli.session import Session
from qxcnf.errors import SearchError
from qxcnf.formula import Formula
from qxcnf.report.competition import competition
from qxcnf.report.dimacs import dimacs, gcnf
from qxcnf.report.json import json_result
from qxcnf.report.status import remark
from qxcnf.results import Context, Result
from qxcnf.run.questions import ask_context
from qxcnf.state.search import Options

_WRITERS = {"dimacs": dimacs, "gcnf": gcnf, "competition": competition, "json": json_result}
FORMATS = (*_WRITERS, "text")


def verified(session: Session, formula: Formula, result: Result, solver: str) -> Result:
    """The result, once confirmed. If time runs out first, it claims no more than `stopped`."""
    from qxcnf.run.checking import answer_of, ask_verdict

    if result.status in ("stopped", "unknown"):
        return result
    claim = result
    if result.status != "minimal":  # the empty set is then the one MCS, or the one MUS
        claim = Result("mcs" if result.status == "satisfiable" else "mus", "minimal")
    verdict = ask_verdict(formula, answer_of(claim), Options(solver=solver), session.watch)
    if verdict.status == "unknown":
        session.remark("--verify was stopped before it was done")
        return replace(result, status="stopped" if result.has_set else "unknown")
    if not verdict:
        raise SearchError(f"internal fault: the answer failed --verify: {verdict.message}")
    return result


def deliver(
    session: Session, formula: Formula, result: Result, output_format: str, options: Options
) -> int:
    if output_format == "text":
        from qxcnf.report.text import text

        context = Context()
        if result.kind == "mus" and result.has_set and not session.watch.expired:
            context = ask_context(formula, result, options, session.watch)
        pieces = text(formula, result, context, session.output.for_people())
    else:
        pieces = _WRITERS[output_format](formula, result)
    session.hide_progress()
    session.output.write(pieces)
    if output_format != "text" or not session.output.is_terminal:
        session.remark(remark(result))
    if not result.has_set and session.replaces_input():
        session.keep_target = True
        session.remark("there is no set to write, so the input file is left as it was")
    return exits.for_result(result, output_format)
