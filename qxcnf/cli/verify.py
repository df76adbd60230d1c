"""qxcnf verify"""

from typing import Any

import click

from qxcnf.cli import exits, options
from qxcnf.cli.session import Session, name_of
from qxcnf.errors import InputError, UsageError
from qxcnf.formula import Formula, formula_of
from qxcnf.input.answers.reading import Answer, read_answer
from qxcnf.messages import printable
from qxcnf.run.verification import ask_verdict
from qxcnf.state.options import Options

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


@click.command("verify", cls=options.Command, short_help="Check an answer.")
@options.file
@click.argument("answer", type=options.PATH, required=False)
@options.kind(("mus", "mcs"), None, "The kind of set, if the answer does not say.  [default: mus]")
@options.solver
@options.proof_to_check
@options.common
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
            both = session.in_time(lambda: _own_answer(session, file, kind))
        else:
            both = (
                session.read(file),
                session.in_time(lambda: _read(session, answer, kind)) or _UNREAD,
            )
        formula, claim = both or (formula_of([]), _UNREAD)
        if claim.formula:
            session.warned(claim.formula)
        if proof is not None and claim.kind not in (None, "mus"):
            raise UsageError("--proof refutes a MUS, and the answer is none")
        blocks = None if proof is None else session.in_time(lambda: session.load(proof)) or []
        session.show_progress()
        verdict = ask_verdict(formula, claim, Options(solver=solver), session.watch, blocks)
        session.hide_progress()
        session.output.for_people()
        session.output.send(f"{_OPENINGS[verdict.status]}: {printable(verdict.message)}\n")
    return exits.OK if verdict else exits.STOPPED if verdict.status == "unknown" else exits.NO


def _read(session: Session, path: str, kind: str | None, input_format: str | None = None) -> Answer:
    claim = read_answer(session.load(path), name_of(path), input_format, session.strict)
    if kind and claim.kind and (kind == "mus") != (claim.kind == "mus"):
        raise InputError(name_of(path), None, f"the answer is of kind {claim.kind}, not {kind}")
    return claim._replace(kind=claim.kind or kind)


def _own_answer(session: Session, path: str, kind: str | None) -> tuple[Formula, Answer]:
    claim = _read(session, path, kind, session.input_format)
    if not claim.has_set:
        return formula_of([]), claim
    if claim.formula is None or claim.kind not in (None, "mus"):
        problem = "this answer can only be checked against its formula: qxcnf verify FILE ANSWER"
        raise InputError(name_of(path), None, problem)
    formula = session.warned(session.completed(claim.formula))
    return formula, Answer(indices=list(range(1, len(formula.clauses) + 1)))
