"""Finding the hints of a proof that has none, by unit propagation from its end backwards."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from qxcnf.errors import SearchError
from qxcnf.formula import Clause


class Lemma(NamedTuple):
    clause: Clause
    hints: list[int]  # positions among the clauses, followed by the lemmas


def with_hints(clauses: Sequence[Clause], learnt: Sequence[Clause]) -> list[Lemma]:
    """The learnt clauses that the empty clause rests on, and itself."""
    known = [*clauses, *learnt, ()]
    holding: dict[int, list[int]] = defaultdict(list)
    for at, clause in enumerate(known):
        for literal in clause:
            holding[literal].append(at)
    units = [at for at, clause in enumerate(known) if len(set(clause)) == 1]
    hints: dict[int, list[int]] = {}
    wanted = {len(known) - 1}
    for at in reversed(range(len(clauses), len(known))):
        if at in wanted:
            hints[at] = _propagated(at, known, holding, units)
            wanted.update(hints[at])
    position = {at: place for place, at in enumerate(sorted(hints), len(clauses))}
    return [Lemma(known[at], [position.get(hint, hint) for hint in hints[at]]) for at in position]


def _propagated(
    lemma: int, known: list[Clause], holding: dict[int, list[int]], units: list[int]
) -> list[int]:
    """The earlier clauses that lead from the lemma's falsity to a conflict, in order."""
    false = set(known[lemma])
    reasons: dict[int, int] = {}  # for each literal that has become false
    queue = [*units, *(at for literal in known[lemma] for at in holding[literal])]
    for at in queue:
        if at >= lemma:
            continue
        left = set(known[at]) - false
        if not left:
            return _cone(at, known, reasons)
        if len(left) == 1 and (opposite := -left.pop()) not in false:
            false.add(opposite)
            reasons[opposite] = at
            queue += holding[opposite]
    raise SearchError("internal fault: a step of the solver's proof does not follow")


def _cone(conflict: int, known: list[Clause], reasons: dict[int, int]) -> list[int]:
    used = set(known[conflict])
    hints = [conflict]
    for literal, reason in reversed(reasons.items()):
        if literal in used:
            used.update(known[reason])
            hints.append(reason)
    return hints[::-1]
