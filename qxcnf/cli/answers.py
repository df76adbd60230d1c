"""The ending that `mus`, `mcs` and `explain` share: check, prove, print, remark, exit."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace

from qxcnf.cli import exits
from qxcnf.cli.inputs import FORMULA, replaces_input
from qxcnf.cli.output import Output
from qxcnf.cli.session import Session
from qxcnf.errors import SearchError, UsageError
from qxcnf.formula import Formula
from qxcnf.report.sets.competition import competition
from qxcnf.report.sets.dimacs import dimacs, losses
from qxcnf.report.sets.gcnf import gcnf
from qxcnf.report.sets.json import json_result
from qxcnf.report.status import remark
from qxcnf.results import Context, Result
from qxcnf.run.questions import ask_context, ask_mus
from qxcnf.state.options import Options

_WRITERS = {"dimacs": dimacs, "gcnf": gcnf, "competition": competition, "json": json_result}
FORMATS = (*_WRITERS, "text")


def verified(session: Session, formula: Formula, result: Result, solver: str) -> Result:
    """The result, once confirmed. If time runs out first, it claims no more than `stopped`."""
    from qxcnf.run.verification import answer_of, ask_verdict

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


def mus_finder(session: Session, options: Options, verify: bool) -> Callable[[Formula], Result]:
    """A function that finds a MUS of a formula, and checks it if asked to."""

    def find(formula: Formula) -> Result:
        result = ask_mus(formula, options, session.watch).result
        return verified(session, formula, result, options.solver) if verify else result

    return find


def deliver(
    session: Session,
    formula: Formula,
    result: Result,
    output_format: str,
    options: Options,
    full: bool,
) -> int:
    if output_format == "text":
        from qxcnf.report.sets.text import text

        context = Context()
        if result.kind == "mus" and result.has_set and not session.watch.expired:
            context = ask_context(formula, result, options, session.watch)
        pieces = text(formula, result, context, session.output.for_people(), full)
    else:
        pieces = _WRITERS[output_format](formula, result)
    session.hide_progress()
    session.output.write(pieces)
    session.remark_on(remark(formula, result), output_format)
    if result.has_set:
        for loss in losses(formula, result, output_format):
            session.remark(f"warning: {loss}")
    session.has_replacement = result.has_set
    return exits.for_result(result, output_format)


def replaceable(output_format: str) -> str | None:
    """The input that a set in this format may replace."""
    return FORMULA if output_format in _WRITERS else None


@contextmanager
def proof_file(session: Session, path: str | None) -> Iterator[Callable[[Formula, Result], bool]]:
    """Gives a function that proves a MUS, and is false if stopped. The file comes last, whole."""
    if path is None:
        yield lambda *_: True
        return
    lines: list[str] = []
    with closing(Output(path)) as target:
        if target.is_same(session.output):
            raise UsageError("--proof and the answer need a file each")
        replaces_input(target, "--proof", session.inputs)

        def prove(formula: Formula, result: Result) -> bool:
            from qxcnf.run.reasons import ask_proof

            if result.is_mus:
                lines.extend(ask_proof(formula, result, session.watch) or ())
            if not lines:
                why = "stopped before the proof was done" if result.is_mus else "there is no MUS"
                session.remark(f"{why}, so {path} is not written")
            return bool(lines) or not result.is_mus

        yield prove
        if lines:
            target.write(lines)
            target.commit()
