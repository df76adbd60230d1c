"""Asking for a verdict on an answer, which is first matched to the formula."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from qxcnf.answers.outcomes import Verdict
from qxcnf.answers.results import Result, indices_of
from qxcnf.formula.constraints import Clause
from qxcnf.formula.formula import Formula
from qxcnf.input.saved.matching import NotARepair, NotASubset, members_in
from qxcnf.input.saved.reading import Answer
from qxcnf.input.source import InputFile
from qxcnf.options import Options, checked
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.proof.check import BadProof
from qxcnf.proof.read import check_proof_file
from qxcnf.questions.incomplete import require_whole
from qxcnf.search.board import Board
from qxcnf.search.verification import verify_mcs, verify_mus
from qxcnf.support.messages import quoted


class Proof(NamedTuple):
    """A refutation to check."""

    file: InputFile
    clauses: Sequence[Clause] | None = None  # that it numbers; by default, the DIMACS answer's


def answer_of(result: Result) -> Answer:
    return Answer(result.kind, result.status, indices=[*result.clauses] if result.has_set else None)


def by_labels(formula: Formula, result: Result) -> Answer | None:
    """A result whose members all have labels. Up to 0.2.0, its indices depended on the solver."""
    members = {formula.label(member): member for member in range(formula.size)}
    if len(result.groups) < result.size or not result.has_set:
        return None
    if not members.keys() >= set(result.groups):
        return None
    positions = formula.positions(map(members.__getitem__, result.groups))
    return Answer(result.kind, result.status, indices=[*indices_of(positions)])


def ask_verdict(
    formula: Formula, answer: Answer, options: Options, watch: Watch, proof: Proof | None = None
) -> Verdict:
    """Check an answer as the kind of set that it says it is, or else as a MUS."""
    if not answer.has_set and answer.status == "unknown":
        return Verdict(
            "unknown", "the answer holds no set of constraints, as its search was stopped"
        )
    if not answer.has_set:
        message = "the answer holds no set of constraints"
        if answer.status:
            message += f" (its status is {quoted(answer.status)})"
        return Verdict("not-unsatisfiable" if answer.is_mus else "not-a-repair", message)
    if not answer.is_mus:
        require_whole(formula)
    task = partial(_verdict, formula, answer, checked(options), proof)
    supervisor: Supervisor[Verdict] = Supervisor("verifying", task, formula.size, watch)
    verdict = supervisor.last()
    if verdict is None:
        return Verdict("unknown", "stopped before the check was done")
    if verdict.status in ("not-a-subset", "not-unsatisfiable"):
        require_whole(formula)
        if answer.formula:
            require_whole(answer.formula)
    return verdict


def _verdict(
    formula: Formula, answer: Answer, options: Options, proof: Proof | None, board: Board
) -> Verdict:
    """The whole check. It runs in the child, so that a deadline stops the matching too."""
    try:
        members = members_in(formula, answer)
    except NotASubset as problem:
        return Verdict("not-a-subset", str(problem))
    except NotARepair as problem:
        return Verdict("not-a-repair", str(problem))
    if answer.kind == "mss":
        members = sorted(set(range(formula.size)).difference(members))
    if not answer.is_mus:
        return verify_mcs(formula, members, options, board)
    if proof is None:
        return verify_mus(formula, members, options, board)
    if proof.clauses is not None:
        clauses = proof.clauses
    elif answer.formula is not None and not answer.formula.non_clauses:
        clauses = answer.formula.clauses
    else:
        clauses = formula.clauses_at(_numbered(formula, answer, members))
    try:
        check_proof_file(clauses, proof.file)
    except BadProof as fault:
        return Verdict("bad-proof", str(fault))
    return verify_mus(formula, members, options, board, is_proved=True)


def _numbered(formula: Formula, answer: Answer, members: list[int]) -> list[int]:
    """The positions of the clauses that the proof of an answer numbers.

    An answer may give a choice by its first clause alone. Its proof then knows no second one.
    """
    positions = formula.positions(members)
    if formula.has_choices:
        listed = set(answer.numbers or answer.indices or ())
        positions = [position for position in positions if position + 1 in listed]
    return sorted([*positions, *formula.background])
