"""Handing over a set of members, and its proof."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from importlib import import_module

from qxcnf.answers.results import Result
from qxcnf.cli import exits
from qxcnf.cli.inputs import FORMULA, replaces_input
from qxcnf.cli.output import Output
from qxcnf.cli.session import Session
from qxcnf.errors import UsageError
from qxcnf.formula.formula import Formula
from qxcnf.options import Options
from qxcnf.process.watch import Watch
from qxcnf.questions.solver_choice import with_clauses
from qxcnf.report.sets.dimacs import losses
from qxcnf.report.status import remark

# Each has a module of its name in `report/sets/`, which is imported only if it is asked for.
_WRITERS = {
    "dimacs": "dimacs",
    "gcnf": "gcnf",
    "competition": "competition",
    "json": "json_result",
    "opb": "opb",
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
        if output_format in ("dimacs", "gcnf") and result.has_set:
            formula = with_clauses(formula, Watch(None))
        module = import_module(f"qxcnf.report.sets.{output_format}")
        pieces = getattr(module, _WRITERS[output_format])(formula, result)
    session.hide_progress()
    session.output.write(pieces)
    session.remark_on(remark(formula, result), output_format)
    if result.has_set:
        for loss in losses(formula, result, output_format):
            session.remark(f"warning: {loss}")
    session.has_replacement = result.has_set
    return exits.for_result(result, output_format)


def format_for(formula: Formula, asked: str | None) -> str:
    """The format of a set, by default the input's."""
    return asked or ("opb" if formula.is_linear else "dimacs")


def replaceable(output_format: str | None) -> str | None:
    """The input that a set in this format may replace."""
    return FORMULA if output_format in (None, *_WRITERS) else None


@contextmanager
def side_file(session: Session, flag: str, path: str) -> Iterator[list[str]]:
    """Gives a list for the file's text. The file comes last, whole, and only if there is some."""
    pieces: list[str] = []
    with closing(Output(path)) as target:
        if any(map(target.is_same, session.outputs)):
            raise UsageError(f"{flag} and the answer need a file each")
        replaces_input(target, flag, session.inputs)
        session.outputs.append(target)
        yield pieces
        if pieces:
            target.write(pieces)
            target.commit()


@contextmanager
def proof_file(session: Session, path: str | None) -> Iterator[Callable[[Formula, Result], bool]]:
    """Gives a function that proves a MUS, and is false if stopped."""
    if path is None:
        yield lambda *_: True
        return
    with side_file(session, "--proof", path) as lines:

        def prove(formula: Formula, result: Result) -> bool:
            from qxcnf.questions.proof import ask_proof

            if result.is_mus and result.shortage:
                session.remark(_NO_SHORT_PROOF)
            if result.is_mus:
                lines.extend(
                    ask_proof(with_clauses(formula, session.watch), result, session.watch) or ()
                )
            if not lines:
                why = "stopped before the proof was done"
                if result.status in ("satisfiable", "in-no-mus"):
                    why = "there is no MUS"
                session.remark(f"{why}, so {path} is not written")
            return bool(lines) or not result.is_mus

        yield prove


@contextmanager
def solution_file(session: Session, path: str | None) -> Iterator[Callable[..., bool]]:
    """Gives a function that saves a result's solution, and is false if that was stopped."""
    if path is None:
        yield lambda *_: True
        return
    from qxcnf.questions.solution import has_solution, solution_text

    with side_file(session, "--solution", path) as pieces:

        def save(formula: Formula, result: Result, condition: str = "") -> bool:
            if result.model is not None and result.solution is not None:
                pieces.append(solution_text(formula, result.model, condition))
                return True
            is_stopped = has_solution(result) or result.status == "unknown"
            why = "stopped before a solution was found" if is_stopped else "there is no solution"
            session.remark(f"{why}, so {path} is not written")
            return not has_solution(result)

        yield save
