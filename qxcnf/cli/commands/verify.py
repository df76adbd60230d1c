"""qxcnf verify"""

import os
import stat
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import click

from qxcnf.cli import exits, flags
from qxcnf.cli.output import name_of
from qxcnf.cli.session import Session
from qxcnf.errors import InputError, UsageError
from qxcnf.formula.constraints import Clause
from qxcnf.formula.formula import Formula, formula_of
from qxcnf.input.matching import matched
from qxcnf.input.saved.reading import Answer, read_answer
from qxcnf.options import Options
from qxcnf.questions.solver_choice import for_solver
from qxcnf.questions.verify import Proof, ask_verdict
from qxcnf.support.messages import printable

_UNREAD = Answer(indices=[])  # time ran out while reading, so it is never checked
_OPENINGS = {
    "confirmed": "verified",
    "not-a-subset": "not a subset",
    "not-unsatisfiable": "not unsatisfiable",
    "not-a-repair": "not a repair",
    "not-minimal": "not minimal",
    "bad-proof": "proof rejected",
    "unknown": "unknown",
}


@click.command("verify", cls=flags.Command, short_help="Check an answer.")
@flags.file
@click.argument("answer", type=flags.INPUT, required=False)
@flags.kind(("mus", "mcs"), None, "The kind of set, if the answer does not say.  [default: mus]")
@flags.solver
@flags.proof_to_check
@flags.common
def command(
    file: str, answer: str | None, kind: str | None, solver: str, proof: str | None, **common: Any
) -> int:
    """Check that ANSWER is a MUS, or an MCS, of FILE. Without ANSWER, check that FILE is a MUS.

    ANSWER is in the dimacs, gcnf, json or competition format, or holds the v lines of picomus or
    MUSer2. Exits with 0 if it is confirmed, 1 if not, 2 for bad input and 3 if stopped.

    \b
    Examples:
      qxcnf verify formula.cnf answer.json
      qxcnf mus formula.cnf | qxcnf verify
      qxcnf verify core.cnf --proof core.lrat
      picomus formula.cnf | qxcnf verify formula.cnf -
    """
    with Session(**common) as session:
        if answer is None:
            case = session.in_time(lambda: _own_answer(session, file, kind, solver))
        else:
            formula = session.read(file, solver)
            saved = session.in_time(lambda: _read(session, answer))
            case = _Case(formula, _of_kind(saved, kind, answer)) if saved else None
        formula, claim, proved_clauses = case or _Case(formula_of([]), _UNREAD)
        if answer is not None and claim.formula and not claim.formula.content.frame:
            listed = claim.formula
            claim = claim._replace(formula=session.warned(matched(listed, formula, session.strict)))
            if not listed.non_clauses:
                proved_clauses = listed.clauses  # a proof has the answer's own numbers
        refutation = None
        if proof is not None:
            if not claim.is_mus:
                raise UsageError("--proof refutes a MUS, and the answer is none")
            refutation = session.in_time(lambda: Proof(session.file(proof), proved_clauses))
        session.show_progress()
        verdict = ask_verdict(formula, claim, Options(solver=solver), session.watch, refutation)
        session.hide_progress()
        session.output.for_people()
        message = verdict.message
        if answer is None and file != "-" and not verdict:
            message += f" (with no ANSWER, {file} itself was checked)"
        session.output.send(f"{_OPENINGS[verdict.status]}: {printable(message)}\n")
        if answer is None and not session.has_read_stdin and not verdict and _has_pipe():
            session.remark(f"to check the answer on standard input, add -: qxcnf verify {file} -")
    if verdict.status == "unknown":
        return exits.STOPPED
    return exits.OK if verdict else exits.NO


def _has_pipe() -> bool:
    with suppress(OSError):
        return stat.S_ISFIFO(os.fstat(0).st_mode)
    return False


class _Case(NamedTuple):
    """What is to be checked."""

    formula: Formula
    claim: Answer
    proved_clauses: Sequence[Clause] | None = None


def _read(session: Session, path: str, input_format: str | None = None) -> Answer:
    return read_answer(session.blocks(path), name_of(path), input_format, session.strict)


def _of_kind(claim: Answer, kind: str | None, path: str) -> Answer:
    """The claim with the kind that --kind gives it, unless it states another."""
    if kind and claim.kind and (kind == "mus") != (claim.kind == "mus"):
        raise InputError(name_of(path), None, f"the answer is of kind {claim.kind}, not {kind}")
    return claim._replace(kind=claim.kind or kind)


def _own_answer(session: Session, path: str, kind: str | None, solver: str) -> _Case:
    """The claim that one file is a MUS. A saved MUS has the options applied to it already."""
    claim = _read(session, path, session.input_format)
    is_saved = claim.kind == "mus"
    claim = _of_kind(claim, kind, path)
    if not claim.has_set:
        return _Case(formula_of([]), claim)
    core = claim.formula
    if core is None or not claim.is_mus:
        problem = "this answer can only be checked against its formula: qxcnf verify FILE ANSWER"
        raise InputError(name_of(path), None, problem)
    if is_saved and session.has_choices:
        # Its background is the model, less the names that no clause uses.
        model = session.prepared(core.only(core.background), skip_unknown_choices=True)
        return _Case(
            for_solver(session.warned(model), solver, session.watch), claim._replace(indices=None)
        )
    formula = session.warned(session.prepared(core, skip_unknown_choices=is_saved))
    everything = Answer(indices=list(range(1, len(formula.constraints) + 1)))
    proved = core.clauses if is_saved and not core.non_clauses else None
    return _Case(for_solver(formula, solver, session.watch), everything, proved)
