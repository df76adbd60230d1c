"""Reasons and proofs, under a watch: for one conflict, for all in turn, or for a claim."""

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.derivation import Claim, ConstraintReason, Detail, Explanation, Story
from qxcnf.formula import Formula
from qxcnf.results import Result, members_of
from qxcnf.run.questions import ask_context
from qxcnf.run.supervisor import Search
from qxcnf.run.watch import Watch
from qxcnf.state.board import Board
from qxcnf.state.options import Options

FindMus = Callable[[Formula], Result]


class Explained(NamedTuple):
    """An explanation, with the formula whose clauses it cites."""

    formula: Formula
    explanation: Explanation


def ask_explanation(
    formula: Formula, result: Result, watch: Watch, detail: Detail = Detail.PROGRAM
) -> Explanation:
    from qxcnf.search.explanation import tell

    explanation = Explanation(result)
    if not result.is_mus:
        return explanation
    task = partial(tell, formula, list(members_of(formula, result)), detail)
    search: Search[Story | ConstraintReason] = Search("deriving the reason", task, 0, watch)
    return _with_findings(explanation, search)


def _with_findings(
    explanation: Explanation, found: Iterable[Story | ConstraintReason]
) -> Explanation:
    """The explanation with what `tell` has yielded."""
    for finding in found:
        if isinstance(finding, ConstraintReason):
            explanation = replace(explanation, by_constraint=finding)
        elif not finding.steps:
            explanation = replace(explanation, too_long=True)
        else:
            explanation = replace(
                explanation, steps=explanation.steps or finding.steps, story=finding
            )
    return explanation


def with_context(
    formula: Formula, explanation: Explanation, options: Options, watch: Watch
) -> Explanation:
    """The explanation of one conflict, with what its closing sentence needs."""
    if explanation.result.status != "minimal":
        return explanation
    context = ask_context(formula, explanation.result, options, watch, with_background=False)
    return replace(explanation, context=context)


def ask_all(
    formula: Formula,
    find_mus: FindMus,
    watch: Watch,
    detail: Detail = Detail.PROGRAM,
    by_parts: Options | None = None,
) -> Iterator[Explanation]:
    """Conflicts that share no member. The last item has no minimal set, and says why they end.

    `by_parts` are the options of `find_mus`, if it does nothing but search. In mode `fast` with one
    job, independent parts are then searched apart, which saves loading all for each conflict.
    """
    rest = formula
    while True:
        result = find_mus(rest)
        yield ask_explanation(formula, result, watch, detail)
        if result.status != "minimal":
            return
        is_first = rest is formula
        rest = rest.without(members_of(rest, result))
        # The first conflict has shown that the background is satisfiable.
        if is_first and by_parts and (by_parts.mode, by_parts.jobs) == ("fast", 1):
            rest = yield from _in_parts(formula, rest, by_parts, watch, detail)


def _in_parts(
    formula: Formula, rest: Formula, options: Options, watch: Watch, detail: Detail
) -> Generator[Explanation, None, Formula]:
    """Yield the conflicts of the small parts of `rest`, and return it without them."""
    from qxcnf.search.conflicts import Conflict, conflicts_in_parts

    task = partial(conflicts_in_parts, formula, rest, options, detail)
    search: Search[Conflict] = Search("searching independent parts", task, 0, watch)
    blamed: list[int] = []
    with closing(search.__iter__()) as conflicts:
        for result, findings in conflicts:
            blamed += members_of(rest, result)
            yield _with_findings(Explanation(result), findings)
    return rest.without(blamed)


def ask_why(
    formula: Formula, claim: Claim, find_mus: FindMus, watch: Watch, detail: Detail = Detail.PROGRAM
) -> Explained:
    """Why the members imply a claim. The formula must not have the claim as a member."""
    result = find_mus(formula)
    if result.status != "satisfiable":
        explanation = ask_explanation(formula, result, watch, detail)
        if result.has_set:
            return Explained(formula, replace(explanation, why="conflict", claim=claim))
        return Explained(formula, replace(explanation, why="unknown", claim=claim))
    denied = formula.supposing(claim.denial())
    result = find_mus(denied)
    explanation = replace(ask_explanation(denied, result, watch, detail), claim=claim)
    if result.has_set:
        return Explained(denied, replace(explanation, why="forced"))
    if result.status == "satisfiable":
        return Explained(denied, replace(explanation, why="not-forced"))
    return Explained(denied, replace(explanation, why="unknown"))


def ask_why_redundant(
    formula: Formula, member: int, find_mus: FindMus, watch: Watch, detail: Detail = Detail.PROGRAM
) -> list[Explained]:
    """Why the other members imply each clause of a member; or the one clause where that fails."""
    others = formula.without([member])
    reasons = []
    for position in formula.positions([member]):
        claim = Claim((formula.clauses[position],), formula.describe(member), position)
        explained = ask_why(others, claim, find_mus, watch, detail)
        if explained.explanation.why != "forced":
            return [explained]
        reasons.append(explained)
    return reasons


def ask_proof(formula: Formula, mus: Result, watch: Watch) -> list[str] | None:
    """The lines of a refutation of the DIMACS answer; None if stopped."""
    from qxcnf.proof.write import prove

    clauses = [formula.clauses[at] for at in formula.answer_positions(members_of(formula, mus))]
    search: Search[list[str]] = Search("proving", partial(prove, clauses), 0, watch)
    return search.last()


def laid_out(
    write: Callable[[Explanation], str], explanation: Explanation, watch: Watch
) -> tuple[str, Explanation]:
    """The text of a reason, and what it tells. If time runs out, that is the MUS alone."""
    if sum(len(step.reasons) for step in explanation.steps or ()) < tuning.LARGE_REASON:
        return write(explanation), explanation
    search: Search[str] = Search("laying out", partial(_written, write, explanation), 0, watch)
    if (text := search.last()) is not None:
        return text, explanation
    bare = replace(explanation, steps=None, story=None, by_constraint=None)
    return write(bare), bare


def _written(write: Callable[[Explanation], str], explanation: Explanation, _board: Board) -> str:
    return write(explanation)
