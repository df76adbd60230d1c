"""Handing over a set of members, and its proof."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext
from importlib import import_module

from qxcnf.answers.results import Result, Stats, result_of
from qxcnf.cli import exits
from qxcnf.cli.output import FORMULA, Output, replaces_input
from qxcnf.cli.session import Session
from qxcnf.errors import UsageError
from qxcnf.formula.formula import Formula
from qxcnf.options import AUTO, Options
from qxcnf.questions.solver_choice import for_solver
from qxcnf.report.sets.dimacs import first_lost_line, losses, require_meaning_kept
from qxcnf.report.status import remark

# The module in `report/sets/`, which is imported only if it is asked for, and its function.
_WRITERS = {
    "dimacs": ("dimacs", "dimacs"),
    "gcnf": ("gcnf", "gcnf"),
    "competition": ("competition", "competition"),
    "json": ("json", "json_result"),
    "opb": ("dimacs", "opb"),
    "cp-sat": ("cpsat", "as_text"),
    "cp-sat-binary": ("cpsat", "as_bytes"),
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
    elif output_format == "cp-sat-binary":
        from qxcnf.report.sets.cpsat import as_bytes

        pieces = iter(())
        session.output.send_bytes(as_bytes(formula, result))
    else:
        pieces = _pieces(formula, result, output_format)
    session.hide_progress()
    session.output.write(pieces)
    session.remark_on(remark(formula, result), output_format)
    if result.has_set:
        for loss in losses(formula, result, output_format):
            session.remark(f"warning: {loss}")
    is_too_small = result.kind == "mss" and result.status == "stopped"
    session.has_replacement = result.has_set and not is_too_small
    return exits.for_result(result, output_format)


def require_lossless(session: Session, formula: Formula, output_format: str) -> None:
    """What stays of a formula must keep its meaning, and in place of the input all else too."""
    if session.watch.expired:  # the formula may not have been read, and there will be no answer
        return
    require_meaning_kept(formula, output_format)
    if session.replaced_input is None:
        return
    loss = ""
    if formula.content.frame:
        loss = "a model of CP-SAT's is not written back just as it was"
    elif output_format not in ("dimacs", "gcnf", "opb"):
        loss = f"the format {output_format} is no formula"
    elif formula.provenance.additions:
        loss = "the options would add constraints to it"
    else:
        everything = result_of(formula, "mss", "minimal", range(formula.size), Stats())
        if line := first_lost_line(
            session.lines_of(session.replaced_input), _pieces(formula, everything, output_format)
        ):
            loss = f"its line {line} would not be kept as it is"
    if loss:
        raise UsageError(f"-o would replace the input, and {loss}: name another file")


def _pieces(formula: Formula, result: Result, output_format: str) -> Iterator[str]:
    needs_encoding = formula.has_expressions or output_format != "opb"
    if output_format in ("dimacs", "gcnf", "opb") and needs_encoding and result.has_set:
        formula = formula.encoded()
    module, function = _WRITERS[output_format]
    write = getattr(import_module(f"qxcnf.report.sets.{module}"), function)
    pieces: Iterator[str] = write(formula, result)
    return pieces


def format_for(formula: Formula, asked: str | None) -> str:
    """The format of a set, by default the input's."""
    if frame := formula.content.frame:
        return asked or ("cp-sat-binary" if frame.is_binary else "cp-sat")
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


def optional_file(
    session: Session, flag: str, path: str | None
) -> AbstractContextManager[list[str]]:
    return nullcontext([]) if path is None else side_file(session, flag, path)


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
                    ask_proof(for_solver(formula, AUTO, session.watch), result, session.watch) or ()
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
                pieces.append(solution_text(formula, result, condition))
                return True
            is_stopped = has_solution(result) or result.status == "unknown"
            why = "stopped before a solution was found" if is_stopped else "there is no solution"
            session.remark(f"{why}, so {path} is not written")
            return not has_solution(result)

        yield save
