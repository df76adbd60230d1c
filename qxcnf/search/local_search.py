"""Local search: from a model, another one in which some literals are true, by a few flips.

Each flip may falsify the clauses that held the old value. Each of those is mended by flipping one
of its own variables, and no variable is flipped twice. Every clause that could have become false
is looked at, so what comes out is a model.
"""

from collections.abc import Iterable
from itertools import compress

from qxcnf.formula.constraints import BACKGROUND, Clause
from qxcnf.search.state import State
from qxcnf.search.working import DROPPED

# The most flips in one local search. Higher saves more solver calls, and wastes more on a literal
# that is forced.
LOCAL_FLIPS = 100
# The most clauses with a literal that are all looked at, even if the model has an index.
INDEXED_CLAUSES = 30


class ModelIndex:
    """For many searches from one model. It spares them most binary clauses, as of a large clique.

    Such a clause can only become false if its other literal is false in the model, or is flipped.
    """

    def __init__(self, true: set[int], state: State) -> None:
        self._true = frozenset(true)
        self._clauses_with, self._owners_with = state.part.occurrences
        self._places: dict[int, tuple[list[int], dict[int, list[int]]]] = {}

    def at_risk(self, literal: int, flipped: list[int]) -> tuple[list[Clause], list[int]]:
        """The clauses with this literal that those flips may falsify, and their owners."""
        clauses, owners = self._clauses_with[literal], self._owners_with[literal]
        if literal not in self._places:
            self._places[literal] = self._sorted(literal, clauses)
        always, by_other = self._places[literal]
        places = sorted([*always, *(at for each in flipped for at in by_other.get(-each, ()))])
        return [clauses[at] for at in places], [owners[at] for at in places]

    def _sorted(
        self, literal: int, clauses: list[Clause]
    ) -> tuple[list[int], dict[int, list[int]]]:
        always: list[int] = []
        by_other: dict[int, list[int]] = {}
        for at, clause in enumerate(clauses):
            other = sum(clause) - literal
            if len(clause) == 2 and other in self._true:
                by_other.setdefault(other, []).append(at)
            else:
                always.append(at)
        return always, by_other


def flips_towards(
    literals: Iterable[int],
    true: set[int],
    state: State,
    ignored: int | None = None,
    index: "ModelIndex | None" = None,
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
            at_risk, owners = index.at_risk(-chosen, flipped)
        owned = zip(at_risk, owners, strict=True)
        broken += compress(owned, map(true.isdisjoint, at_risk))
    true.difference_update(flipped)
    true.update(-literal for literal in flipped)
    return flipped if is_model else None
