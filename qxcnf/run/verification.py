"""Checking an answer under a watch."""

from collections.abc import Callable
from functools import partial

from qxcnf.formula import Clause, Formula
from qxcnf.input.answers.matching import NotARepair, NotASubset, members_in
from qxcnf.input.answers.reading import Answer
from qxcnf.input.source import numbered_lines
from qxcnf.messages import quoted
from qxcnf.proof.check import BadProof, check_proof
from qxcnf.results import Result, Verdict
from qxcnf.run.supervisor import Search
from qxcnf.run.watch import Watch
from qxcnf.search.verification import verify_mcs, verify_mus
from qxcnf.state.board import Board
from qxcnf.state.options import Options, checked


def answer_of(result: Result) -> Answer:
    return Answer(result.kind, result.status, indices=[*result.clauses] if result.has_set else None)


def ask_verdict(
    formula: Formula,
    answer: Answer,
    options: Options,
    watch: Watch,
    proof: list[bytes] | None = None,
) -> Verdict:
    """Check an answer as the kind of set that it says it is, or else as a MUS."""
    is_mus = answer.kind in (None, "mus")
    if not answer.has_set:
        status = f" (its status is {quoted(answer.status)})" if answer.status else ""
        message = f"the answer holds no set of members{status}"
        return Verdict("not-unsatisfiable" if is_mus else "not-a-repair", message)
    try:
        members = members_in(formula, answer)
    except NotASubset as problem:
        return Verdict("not-a-subset", str(problem))
    except NotARepair as problem:
        return Verdict("not-a-repair", str(problem))
    if answer.kind == "mss":
        members = sorted(set(range(formula.size)).difference(members))
    task = partial(verify_mus if is_mus else verify_mcs, formula, members, checked(options))
    if proof is not None:
        listed = answer.formula or formula
        positions = (
            range(len(listed.clauses)) if answer.formula else formula.answer_positions(members)
        )
        clauses = [listed.clauses[position] for position in positions]
        task = partial(
            _by_proof,
            clauses,
            proof,
            partial(verify_mus, formula, members, options, is_proved=True),
        )
    search: Search[Verdict] = Search(task, formula.size, watch)
    verdict = search.last()
    return Verdict("unknown", "stopped before the check was done") if verdict is None else verdict


def _by_proof(
    clauses: list[Clause], proof: list[bytes], the_rest: Callable[[Board], Verdict], board: Board
) -> Verdict:
    try:
        check_proof(clauses, numbered_lines(proof))
    except BadProof as fault:
        return Verdict("bad-proof", str(fault))
    return the_rest(board)
