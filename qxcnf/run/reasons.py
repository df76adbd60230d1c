"""Reasons and proofs, under a watch: for one conflict, for all in turn, or for a claim."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from qxcnf.derivation import Claim, Explanation, Story
from qxcnf.formula import Formula
from qxcnf.results import Result, members_of
from qxcnf.run.supervisor import Search
from qxcnf.run.watch import Watch
from qxcnf.state.options import Options

FindMus = Callable[[Formula], Result]


class Explained(NamedTuple):
    """An explanation, with the formula whose clauses it cites."""

    formula: Formula
    explanation: Explanation


def ask_explanation(
    formula: Formula, result: Result, watch: Watch, for_people: bool = False
) -> Explanation:
    from qxcnf.search.explanation import tell

    if not result.is_mus:
        return Explanation(result)
    task = partial(tell, formula, list(members_of(formula, result)), for_people)
    search: Search[Story] = Search(task, 0, watch)
    stories = list(search)
    if not stories:
        return Explanation(result)
    if not stories[0].steps:
        return Explanation(result, too_long=True)
    return Explanation(result, stories[0].steps, story=stories[-1])


def ask_all(
    formula: Formula, find_mus: FindMus, watch: Watch, for_people: bool = False
) -> Iterator[Explanation]:
    """Conflicts that share no member. The last item has no minimal set, and says why they end."""
    rest = formula
    while True:
        result = find_mus(rest)
        yield ask_explanation(rest, result, watch, for_people)
        if result.status != "minimal":
            return
        rest = rest.without(members_of(rest, result))


def ask_why(
    formula: Formula, claim: Claim, find_mus: FindMus, watch: Watch, for_people: bool = False
) -> Explained:
    """Why the members imply a claim. The formula must not have the claim as a member."""
    result = find_mus(formula)
    if result.status != "satisfiable":
        explanation = ask_explanation(formula, result, watch, for_people)
        if result.has_set:
            return Explained(formula, replace(explanation, why="conflict", claim=claim))
        return Explained(formula, replace(explanation, why="unknown", claim=claim))
    denied = formula.supposing(claim.denial())
    result = find_mus(denied)
    explanation = replace(ask_explanation(denied, result, watch, for_people), claim=claim)
    if result.has_set:
        return Explained(denied, replace(explanation, why="forced"))
    if result.status == "satisfiable":
        return Explained(denied, replace(explanation, why="not-forced"))
    return Explained(denied, replace(explanation, why="unknown"))


def ask_why_redundant(
    formula: Formula, member: int, find_mus: FindMus, watch: Watch, for_people: bool = False
) -> list[Explained]:
    """Why the other members imply each clause of a member; or the one clause where that fails."""
    others = formula.without([member])
    reasons = []
    for position in formula.positions([member]):
        claim = Claim((formula.clauses[position],), formula.describe(member), position)
        explained = ask_why(others, claim, find_mus, watch, for_people)
        if explained.explanation.why != "forced":
            return [explained]
        reasons.append(explained)
    return reasons


def ask_rest(formula: Formula, mus: Result, options: Options, watch: Watch) -> bool | None:
    """Whether the formula is satisfiable without a MUS; None if that was not found out."""
    from qxcnf.search.context import is_rest_satisfiable

    task = partial(is_rest_satisfiable, formula, list(members_of(formula, mus)), options)
    search: Search[bool | None] = Search(task, 0, watch)
    return search.last()


def ask_proof(formula: Formula, mus: Result, watch: Watch) -> list[str] | None:
    """The lines of a refutation of the DIMACS answer; None if stopped."""
    from qxcnf.proof.write import prove

    clauses = [formula.clauses[at] for at in formula.answer_positions(members_of(formula, mus))]
    search: Search[list[str]] = Search(partial(prove, clauses), 0, watch)
    return search.last()
