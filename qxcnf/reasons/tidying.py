"""From any refutation to steps that each add something."""

from collections import Counter
from collections.abc import Iterable, Sequence

from qxcnf.answers.steps import EarlierStep, InputClause, Reason, Step, replay
from qxcnf.errors import SearchError
from qxcnf.formula.constraints import Clause
from qxcnf.solvers.sat.proof import Lemma

# The most premises in a step that is merged from two. Higher means fewer and longer steps.
MERGED_REASONS = 12


def tidied(
    clauses: Sequence[Clause], positions: Sequence[int], lemmas: Iterable[Lemma]
) -> list[Step]:
    """The lemmas as steps. `positions` tells where each of `clauses` stands in the formula."""
    known, reasons = _strengthened(clauses, lemmas)
    _merge_single_uses(known, reasons)
    ids = {node: place for place, node in enumerate(_used(reasons), 1)}

    def reason(node: int) -> Reason:
        return EarlierStep(ids[node]) if node in ids else InputClause(positions[node])

    return [Step(ids[node], known[node], tuple(map(reason, reasons[node]))) for node in ids]


def _strengthened(
    clauses: Sequence[Clause], lemmas: Iterable[Lemma]
) -> tuple[list[Clause], dict[int, list[int]]]:
    """Cut each lemma and its reasons to what it uses, and pass over those that say nothing new."""
    known = list(clauses)
    reasons = {}
    stands_for: dict[int, list[int]] = {}
    first: dict[frozenset[int], int] = {}
    for node, (clause, hints) in enumerate(lemmas, len(clauses)):
        given = dict.fromkeys(r for hint in hints for r in stands_for.get(hint, (hint,)))
        chain = replay(clause, ((reason, known[reason]) for reason in given))
        if chain is None:
            raise SearchError("internal fault: a step of the solver's proof does not follow")
        clause = tuple(chain.supposed)
        known.append(clause)
        used = chain.reasons
        rules = sum(len(set(known[reason])) > 1 for reason in used)
        # It is a copy, or one clause less the literals that are known to be false.
        if clause and (len(used) == 1 or (rules == 1 and len(clause) > 1)):
            stands_for[node] = used
        elif (twin := first.setdefault(frozenset(clause), node)) != node:
            stands_for[node] = [twin]
        else:
            reasons[node] = used
        if not clause:
            return known, reasons
    raise SearchError("internal fault: the solver's proof does not end in a contradiction")


def _merge_single_uses(known: list[Clause], reasons: dict[int, list[int]]) -> None:
    """A case split that serves only one other goes into it, if propagation still suffices."""
    nodes = _used(reasons)
    uses = Counter(reason for node in nodes for reason in reasons[node])
    for node in nodes:
        if not known[node]:
            continue
        for inner in reasons[node]:
            if inner not in reasons or uses[inner] > 1 or len(known[inner]) < 2:
                continue
            merged = dict.fromkeys(r for r in (*reasons[inner], *reasons[node]) if r != inner)
            if len(merged) > MERGED_REASONS:
                continue
            chain = replay(known[node], ((reason, known[reason]) for reason in merged))
            if chain:
                reasons[node] = chain.reasons


def _used(reasons: dict[int, list[int]]) -> list[int]:
    """The lemmas that the last one rests on, and itself, in order."""
    used = {next(reversed(reasons))}
    for node in reversed(reasons):
        if node in used:
            used.update(reasons[node])
    return [node for node in reasons if node in used]
