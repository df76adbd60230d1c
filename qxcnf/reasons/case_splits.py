"""The simplest refutations: unit propagation, and case splits on one literal at a time."""

from collections import defaultdict
from collections.abc import Container, Sequence

from qxcnf.formula import Clause
from qxcnf.sat.hints import Lemma

# The true literals in order, each with the clause that propagated it, or None if it is supposed.
_Trail = dict[int, int | None]


def refute_simply(
    clauses: Sequence[Clause], effort: int, supposed: Container[int] = ()
) -> list[Lemma] | None:
    """The lemmas of such a refutation; None if there is none within `effort` clause visits.

    The `supposed` units come last, so that what follows without them is shown directly.
    """
    prover = _Prover(clauses)
    units = [at for at, clause in enumerate(clauses) if len(set(clause)) < 2]
    conflict = prover.learn([at for at in units if at not in supposed])
    if conflict is None:
        conflict = prover.learn([at for at in units if at in supposed])
    limit = prover.visits + effort
    while conflict is None:
        if (split := prover.best_split(limit)) is None:
            return None
        conflict = prover.learn([prover.add(split)])
    prover.add(Lemma((), prover.cone({**prover.facts}, conflict)))
    return prover.lemmas


class _Prover:
    """Clauses and lemmas share one numbering. Each fact maps to a unit that states it."""

    def __init__(self, clauses: Sequence[Clause]) -> None:
        self._clauses = list(clauses)
        self._holding: dict[int, list[int]] = defaultdict(list)
        for at, clause in enumerate(clauses):
            for literal in clause:
                self._holding[literal].append(at)
        self.lemmas: list[Lemma] = []
        self.facts: dict[int, int] = {}
        self.visits = 0

    def add(self, lemma: Lemma) -> int:
        self.lemmas.append(lemma)
        self._clauses.append(lemma.clause)
        return len(self._clauses) - 1

    def learn(self, units: list[int]) -> int | None:
        """Make a fact of all that these clauses force. Returns a false clause, if one comes."""
        trail: _Trail = {**self.facts}
        conflict = self._propagate(trail, units)
        for literal, reason in list(trail.items())[len(self.facts) :]:
            assert reason is not None
            premises = [self.facts[-other] for other in self._clauses[reason] if other != literal]
            if premises:
                self.facts[literal] = self.add(Lemma((literal,), [*premises, reason]))
            else:
                self.facts[literal] = reason
        return conflict

    def best_split(self, limit: int) -> Lemma | None:
        """Of the literals that cannot be true, the one that gains most for its explanation."""
        best = None
        best_rank = (2, 0.0)
        for literal in list(self._holding):
            if self.visits > limit:
                return None
            if literal in self.facts or -literal in self.facts:
                continue
            trail, conflict = self._suppose(-literal)
            if conflict is None:
                continue
            lemma = Lemma((literal,), self.cone(trail, conflict))
            trail, conflict = self._suppose(literal)
            if conflict is None:
                rank = 1, len(lemma.hints) / (len(trail) - len(self.facts))
            else:
                rank = 0, len(lemma.hints) + len(self.cone(trail, conflict))
            if rank < best_rank:
                best = lemma
                best_rank = rank
        return best

    def cone(self, trail: _Trail, conflict: int) -> list[int]:
        """The clauses that lead to a false one, in order."""
        used = set(self._clauses[conflict])
        hints = [conflict]
        for literal, reason in reversed(trail.items()):
            if -literal in used and reason is not None:
                used.update(self._clauses[reason])
                hints.append(reason)
        return hints[::-1]

    def _suppose(self, literal: int) -> tuple[_Trail, int | None]:
        trail: _Trail = {**self.facts, literal: None}
        return trail, self._propagate(trail, list(self._holding.get(-literal, ())))

    def _propagate(self, trail: _Trail, queue: list[int]) -> int | None:
        """Breadth first from these clauses, so that chains are short."""
        for at in queue:
            self.visits += 1
            left = {literal for literal in self._clauses[at] if -literal not in trail}
            if not left:
                return at
            if len(left) == 1 and (literal := left.pop()) not in trail:
                trail[literal] = at
                queue += self._holding.get(-literal, ())
        return None
