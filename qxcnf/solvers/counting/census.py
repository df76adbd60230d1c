"""The shortages among some members of a subformula, and where there is none, likely models."""

from collections.abc import Iterator, Sequence, Set

from qxcnf import tuning
from qxcnf.answers.shortage import Shortage
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.subformula import Subformula
from qxcnf.solvers.counting.bounds import BoundReader
from qxcnf.solvers.counting.inventory import Inventory
from qxcnf.solvers.counting.knowledge import Knowledge
from qxcnf.solvers.counting.multipliers import shortage_of
from qxcnf.solvers.counting.relaxation import Relaxation


class Census:
    """Literals are the formula's own. `work` is the budget for reading and proving bounds."""

    def __init__(
        self,
        part: Subformula,
        knowledge: Knowledge,
        work: int | None = None,
        hard: Set[int] = frozenset([BACKGROUND]),
    ) -> None:
        self._lineage = part.lineage
        self.owners = frozenset(part.owners)
        self._reader = BoundReader(knowledge.shapes, tuning.COUNTING_WORK if work is None else work)
        self._inventory = inventory = Inventory(part, knowledge, self._reader, hard)
        self.has_weights = any(bound.weights for bound in inventory.bounds)
        has_inequalities = bool(part.origin and part.origin.formula.linear)
        # Whether its points are worth having where there is no shortage.
        self.guides_the_solver = self.has_weights or has_inequalities
        self._relaxation = None
        if inventory.may_be_short:
            self._relaxation = Relaxation(inventory.bounds, inventory.exclusions, inventory.counts)
        self.latest: Shortage | None = None
        # The absent members and assumed literals for which HiGHS last saw no whole point.
        self._hopeless: tuple[Set[int], Sequence[int]] | None = None

    @property
    def visits(self) -> int:
        """The work of all tests so far, in visits to literals."""
        return self._relaxation.visits if self._relaxation else 0

    def covers(self, part: Subformula) -> bool:
        return part.lineage is self._lineage and self.owners.issuperset(part.owners)

    def shortage(self, absent: Set[int]) -> Shortage | None:
        """A shortage that has been checked, and that rests on none of these members."""
        if self.latest and absent.isdisjoint(self.latest.members):
            return self.latest
        while self._relaxation:
            self._relaxation.leave_out(frozenset(absent))
            _, bounds, ray = self._relaxation.solve()
            shortage = shortage_of(list(map(self._inventory.with_hard_rules, bounds)), ray)
            if not (shortage and absent.isdisjoint(shortage.members)):
                break
            unproved = [bound for bound in bounds if not self._reader.confirms(bound)]
            if not unproved:
                self.latest = shortage
                return shortage
            for bound in unproved:
                self._relaxation.withdraw(bound)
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
        values = relaxation.solve(assumed).values
        if not values:
            return
        whole = [literal for literal, value in values.items() if value > 1 - tuning.TOLERANCE]
        is_whole = 2 * len(whole) == len(values)
        if is_whole or not self.has_weights:
            yield whole
        if is_whole:
            return
        visits = conflicts * tuning.VISITS_PER_CONFLICT
        point = relaxation.round(whole, assumed, visits)
        if not point and conflicts > tuning.WITNESS_CONFLICTS:  # its first node can take seconds
            outcome = relaxation.solve_in_integers(assumed, conflicts // tuning.NODE_CONFLICTS)
            point = relaxation.literals_of(outcome.point) if outcome.point else None
            if outcome.is_infeasible:
                self._hopeless = (absent, assumed)
        if point:
            yield point
