"""The shortages among some members of a subformula, and where there is none, likely models."""

from collections.abc import Iterator, Sequence, Set

from qxcnf import tuning
from qxcnf.answers.shortage import Shortage
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.subformula import Subformula
from qxcnf.solvers.counting.bounds import BoundReader
from qxcnf.solvers.counting.budget import scale_of
from qxcnf.solvers.counting.cache import BoundCache
from qxcnf.solvers.counting.collecting import BoundCollector
from qxcnf.solvers.counting.multipliers import shortage_of
from qxcnf.solvers.counting.relaxation import Relaxation

# Literals that this search may look at, for each conflict of a call. Higher needs HiGHS's less.
VISITS_PER_CONFLICT = 100
# What a node of the integer search for a model costs, in conflicts. Higher gives it fewer.
NODE_CONFLICTS = 10


class ShortageSearch:
    """Literals are the formula's own. `work` is the first turn's budget for reading bounds.

    Each question is one turn. If `is_finished` is false after it, a longer turn goes on from there.
    """

    def __init__(
        self,
        part: Subformula,
        cache: BoundCache,
        work: int,
        hard: Set[int] = frozenset([BACKGROUND]),
    ) -> None:
        self._part = part
        self._cache = cache
        self._work = work
        self._hard = hard
        self.owners = frozenset(part.owners)
        self._relaxation: Relaxation | None = None
        self._read(scale=1)
        self.is_finished = False
        self.latest: Shortage | None = None
        # The absent members and assumed literals for which HiGHS last saw no whole point.
        self._hopeless: tuple[Set[int], Sequence[int]] | None = None

    def _read(self, scale: int) -> None:
        self._scale = scale
        self._reader = BoundReader(self._cache.read_bounds, self._work, scale)
        collector = BoundCollector(self._part, self._cache, self._reader, self._hard)
        self._collector = collector
        self.has_weights = any(bound.weights for bound in collector.bounds)
        if collector.may_be_short:
            self._relaxation = self._relaxation or Relaxation()
            self._relaxation.extend(collector.bounds, collector.exclusions, collector.counts)

    @property
    def guides_the_solver(self) -> bool:
        """Whether its points are worth having even where there is no shortage."""
        source = self._part.source
        return self.has_weights or bool(source and source.formula.encoding.inequalities)

    @property
    def visits(self) -> int:
        """The work of all tests so far, in visits to literals."""
        return self._relaxation.visits if self._relaxation else 0

    def covers(self, part: Subformula) -> bool:
        return part.lineage is self._part.lineage and self.owners.issuperset(part.owners)

    def shortage(self, absent: Set[int], scale: int = 1) -> Shortage | None:
        """A shortage that has been checked, and that rests on none of these members."""
        if self.latest and absent.isdisjoint(self.latest.members):
            return self.latest
        if scale > self._scale and not self._reader.is_finished:
            self._read(scale)
        is_solved = True
        while self._relaxation:
            self._relaxation.leave_out(frozenset(absent))
            _, bounds, ray, is_solved = self._relaxation.solve(scale)
            shortage = shortage_of(list(map(self._collector.with_hard_rules, bounds)), ray)
            if not (shortage and absent.isdisjoint(shortage.members)):
                break
            unproved = [bound for bound in bounds if not self._reader.confirms(bound)]
            if not unproved:
                self.latest = shortage
                return shortage
            for bound in unproved:
                self._relaxation.withdraw(bound)
        self.is_finished = is_solved and self._reader.is_finished
        return None

    def likely_models(
        self, absent: Set[int], assumed: Sequence[int], conflicts: int
    ) -> Iterator[list[int]]:
        """Literals that meet the bounds of the members that are present, from the cheapest try.

        Each try may take about as long as so many conflicts.
        """
        relaxation = self._relaxation
        if not relaxation or self._hopeless == (absent, assumed):
            return
        relaxation.leave_out(frozenset(absent))
        values = relaxation.solve(scale_of(conflicts, self._part), assumed).values
        if not values:
            return
        whole = [literal for literal, value in values.items() if value > 1 - tuning.TOLERANCE]
        is_whole = 2 * len(whole) == len(values)
        if is_whole or not self.has_weights:
            yield whole
        if is_whole:
            return
        visits = conflicts * VISITS_PER_CONFLICT
        point = relaxation.round(whole, assumed, visits)
        if not point and conflicts > tuning.WITNESS_CONFLICTS:  # its first node can take seconds
            outcome = relaxation.solve_in_integers(assumed, conflicts // NODE_CONFLICTS)
            point = relaxation.literals_of(outcome.point) if outcome.point else None
            if outcome.is_infeasible:
                self._hopeless = (absent, assumed)
        if point:
            yield point
