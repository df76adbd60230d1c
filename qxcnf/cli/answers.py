"""Handing over a set of members, and its proof."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager

from qxcnf.answers.results import Result
from qxcnf.cli import exits
from qxcnf.cli.inputs import FORMULA, replaces_input
from qxcnf.cli.output import Output
from qxcnf.cli.session import Session
from qxcnf.errors import UsageError
from qxcnf.model.formula import Formula
from qxcnf.report.sets.competition import competition
from qxcnf.report.sets.dimacs import dimacs, losses
from qxcnf.report.sets.gcnf import gcnf
from qxcnf.report.sets.json import json_result
from qxcnf.report.sets.opb import opb
from qxcnf.report.status import remark
from qxcnf.state.options import Options

_WRITERS = {
    "dimacs": dimacs,
    "gcnf": gcnf,
    "competition": competition,
    "json": json_result,
    "opb": opb,
}
FORMATS = (*_WRITERS, "text")
_NO_SHORT_PROOF = (
    "this was refuted by counting, and a shortage has no short LRAT proof: "
    "seeking one may not end before Ctrl-C or --timeout"
)


def deliver(
    session: Session,
    formula: Formula,
    result: Result,
    output_format: str,
    options: Options,
    full: bool,
) -> int:
    if output_format == "text":
        from qxcnf.questions.context import set_text

        style = session.output.for_people()
        pieces = set_text(formula, result, options, session.watch, style, full)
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


def format_for(formula: Formula, asked: str | None, has_proof: bool = False) -> str:
    """The format of a set, by default the input's. A proof numbers the clauses of DIMACS."""
    is_linear = formula.linear or formula.constraints.is_opb
    return asked or ("opb" if is_linear and not has_proof else "dimacs")


def replaceable(output_format: str | None) -> str | None:
    """The input that a set in this format may replace."""
    return FORMULA if output_format in (None, *_WRITERS) else None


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
            from qxcnf.questions.proof import ask_proof

            if result.is_mus and result.shortage:
                session.remark(_NO_SHORT_PROOF)
            if result.is_mus:
                lines.extend(ask_proof(formula, result, session.watch) or ())
            if not lines:
                why = "stopped before the proof was done"
                if result.status == "satisfiable":
                    why = "there is no MUS"
                session.remark(f"{why}, so {path} is not written")
            return bool(lines) or not result.is_mus

        yield prove
        if lines:
            target.write(lines)
            target.commit()
