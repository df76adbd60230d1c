"""Finding the hints of a proof that has none, by unit propagation from its end backwards."""

from collections.abc import Sequence

from qxcnf.errors import SearchError
from qxcnf.formula.constraints import Clause
from qxcnf.formula.propagation import Propagator, Trail
from qxcnf.solvers.sat.lemma import Lemma


def with_hints(clauses: Sequence[Clause], learnt: Sequence[Clause]) -> list[Lemma]:
    """The learnt clauses that the empty clause rests on, and itself."""
    known = [*clauses, *learnt, ()]
    propagator = Propagator(known)
    units = [at for at, clause in enumerate(known) if len(set(clause)) == 1]
    hints: dict[int, list[int]] = {}
    wanted = {len(known) - 1}
    for at in reversed(range(len(clauses), len(known))):
        if at in wanted:
            hints[at] = _hints(at, propagator, units)
            wanted.update(hints[at])
    position = {at: place for place, at in enumerate(sorted(hints), len(clauses))}
    return [Lemma(known[at], [position.get(hint, hint) for hint in hints[at]]) for at in position]


def _hints(lemma: int, propagator: Propagator, units: list[int]) -> list[int]:
    """The earlier clauses that lead from the lemma's falsity to a conflict, in order."""
    clause = propagator.clauses[lemma]
    trail: Trail = {-literal: None for literal in clause}
    queue = [*units, *(at for literal in clause for at in propagator.holding[literal])]
    conflict = propagator.propagate(trail, queue, before=lemma)
    if conflict is None:
        raise SearchError("internal fault: a step of the solver's proof does not follow")
    return propagator.cone(trail, conflict)
