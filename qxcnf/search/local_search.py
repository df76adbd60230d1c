"""Local search: from a model, another one in which some literals are true, by a few flips.

Each flip may falsify the clauses that held the old value. Each of those is mended by flipping one
of its own variables, and no variable is flipped twice. Every clause that could have become false
is looked at, so what comes out is a model.
"""

from collections.abc import Iterable
from functools import cache
from itertools import compress
from typing import NamedTuple

from qxcnf.formula.constraints import BACKGROUND, Clause
from qxcnf.search.state import State
from qxcnf.search.working import DROPPED

# The most flips in one local search. Higher saves more solver calls, and wastes more on a literal
# that is forced.
LOCAL_FLIPS = 100
# The most clauses with a literal that are all looked at, even if the model has an index.
INDEXED_CLAUSES = 30


class _Watches(NamedTuple):
    """The clauses with some literal, by what else makes them true in a model."""

    alone: list[Clause]  # nothing does
    owners: list[int]  # of those
    by_flip: dict[int, list[tuple[Clause, int]]]  # the others, by the flip that they watch


class ModelIndex:
    """For many searches from one model. It spares them most clauses of a frequent literal.

    A clause with a second true literal cannot become false before that one is flipped too.
    """

    def __init__(self, true: set[int], state: State) -> None:
        self._true = frozenset(true)
        self._clauses_with, self._owners_with = state.part.occurrences
        self.watches = cache(self._watches)

    def _watches(self, literal: int) -> _Watches:
        watches = _Watches([], [], {})
        for clause, owner in zip(
            self._clauses_with[literal], self._owners_with[literal], strict=True
        ):
            if others := self._true.intersection(clause) - {literal}:
                watches.by_flip.setdefault(-max(others), []).append((clause, owner))
            else:
                watches.alone.append(clause)
                watches.owners.append(owner)
        return watches


def flips_towards(
    literals: Iterable[int],
    true: set[int],
    state: State,
    ignored: int | None = None,
    index: ModelIndex | None = None,
) -> list[int] | None:
    """The literals that become true in such a model; None if none is found.

    `true` is a model of the working set, and is left as it was. The new model need not satisfy
    the member `ignored`.
    """
    clauses_with, owners_with = state.part.occurrences
    status = state.working.status
    fixed = set(literals)
    flipped: list[int] = []
    broken: list[tuple[Clause, int]] = [((literal,), BACKGROUND) for literal in fixed]
    is_model = True
    for clause, owner in broken:
        if owner != BACKGROUND and (owner == ignored or status[owner] == DROPPED):
            continue
        if not true.isdisjoint(clause):
            continue
        free = [literal for literal in clause if -literal not in fixed]
        if not free or len(flipped) == LOCAL_FLIPS:
            is_model = False
            break
        chosen = min(free, key=lambda literal: len(clauses_with[-literal]))
        fixed.add(chosen)
        flipped.append(chosen)
        true.remove(-chosen)
        true.add(chosen)
        at_risk, owners = clauses_with[-chosen], owners_with[-chosen]
        if index and len(at_risk) > INDEXED_CLAUSES:
            at_risk, owners, by_flip = index.watches(-chosen)
            for flip in flipped:
                broken += by_flip.get(flip, ())
        owned = zip(at_risk, owners, strict=True)
        broken += compress(owned, map(true.isdisjoint, at_risk))
    true.difference_update(flipped)
    true.update(-literal for literal in flipped)
    return flipped if is_model else None
