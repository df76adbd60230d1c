"""The simplest refutations: unit propagation, and case splits on one literal at a time."""

from collections.abc import Container, Sequence

from qxcnf.formula.constraints import Clause
from qxcnf.formula.propagation import Propagator, Trail, cone
from qxcnf.solvers.sat.proof import Lemma


def refute_simply(
    clauses: Sequence[Clause], effort: int, supposed: Container[int] = ()
) -> list[Lemma] | None:
    """The lemmas of such a refutation; None if there is none within `effort` clause visits.

    The `supposed` units come last, so that what follows without them is shown directly.
    """
    splitter = _CaseSplitter(clauses)
    units = [at for at, clause in enumerate(clauses) if len(set(clause)) < 2]
    conflict = splitter.learn([at for at in units if at not in supposed])
    if conflict is None:
        conflict = splitter.learn([at for at in units if at in supposed])
    limit = splitter.visits + effort
    while conflict is None:
        if (split := splitter.best_split(limit)) is None:
            return None
        conflict = splitter.learn([splitter.add(split)])
    splitter.add(Lemma((), cone(splitter.clauses, {**splitter.facts}, conflict)))
    return splitter.lemmas


class _CaseSplitter(Propagator):
    """Clauses and lemmas share one numbering. Each fact maps to a unit that states it."""

    def __init__(self, clauses: Sequence[Clause]) -> None:
        super().__init__(clauses)
        self.lemmas: list[Lemma] = []
        self.facts: dict[int, int] = {}

    def add(self, lemma: Lemma) -> int:
        self.lemmas.append(lemma)
        self.clauses.append(lemma.clause)
        return len(self.clauses) - 1

    def learn(self, units: list[int]) -> int | None:
        """Make a fact of all that these clauses force. Returns a false clause, if one comes."""
        trail: Trail = {**self.facts}
        conflict = self.propagate(trail, units)
        for literal, reason in list(trail.items())[len(self.facts) :]:
            assert reason is not None
            premises = [self.facts[-other] for other in self.clauses[reason] if other != literal]
            if premises:
                self.facts[literal] = self.add(Lemma((literal,), [*premises, reason]))
            else:
                self.facts[literal] = reason
        return conflict

    def best_split(self, limit: int) -> Lemma | None:
        """Of the literals that cannot be true, the one that gains most for its explanation."""
        best = None
        best_rank = (2, 0.0)
        for literal in list(self.holding):
            if self.visits > limit:
                return None
            if literal in self.facts or -literal in self.facts:
                continue
            trail, conflict = self._suppose(-literal)
            if conflict is None:
                continue
            lemma = Lemma((literal,), cone(self.clauses, trail, conflict))
            trail, conflict = self._suppose(literal)
            if conflict is None:
                rank = 1, len(lemma.hints) / (len(trail) - len(self.facts))
            else:
                rank = 0, len(lemma.hints) + len(cone(self.clauses, trail, conflict))
            if rank < best_rank:
                best = lemma
                best_rank = rank
        return best

    def _suppose(self, literal: int) -> tuple[Trail, int | None]:
        trail: Trail = {**self.facts, literal: None}
        return trail, self.propagate(trail, list(self.holding.get(-literal, ())))
