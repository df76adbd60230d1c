"""A shortage among some constraints and facts, in the formula's own variables and members."""

from collections.abc import Iterable, Sequence
from itertools import chain

from qxcnf.answers.reason import Cited
from qxcnf.answers.shortage import Bound, Shortage
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.formula import Formula
from qxcnf.formula.subformula import Source, Subformula
from qxcnf.solvers.counting.cache import BoundCache
from qxcnf.solvers.counting.multipliers import with_sides
from qxcnf.solvers.counting.shortages import ShortageSearch


class Sums:
    """Constraints and then facts go by their places. In a bound, a fact has no owner."""

    def __init__(
        self,
        formula: Formula,
        constraints: Sequence[Cited],
        facts: Sequence[int],
        cache: BoundCache,
        work: int,
    ) -> None:
        self._constraints = constraints
        self._size = len(constraints) + len(facts)
        own = [formula.clauses_at(each.positions) for each in constraints]
        clauses = list(chain.from_iterable(own))
        owners = [place for place, each in enumerate(own) for _ in each]
        clauses += [(fact,) for fact in facts]
        owners += range(len(constraints), self._size)
        part = Subformula.renumbered(clauses, owners, Source.of(formula))
        hard = {place for place, each in enumerate(constraints) if each.member == BACKGROUND}
        self._search = ShortageSearch(part, cache, work, hard)

    def among(self, places: Iterable[int]) -> Shortage | None:
        found = self._search.shortage(set(range(self._size)).difference(places))
        if found is None:
            return None
        return Shortage(*(tuple(map(self._in_members, bounds)) for bounds in with_sides(found)))

    def of_all(self) -> Shortage | None:
        return self.among(range(self._size))

    def _in_members(self, bound: Bound) -> Bound:
        cited = [self._constraints[at] for at in bound.owners if at < len(self._constraints)]
        return bound._replace(owners=tuple(sorted({each.member for each in cited})))
