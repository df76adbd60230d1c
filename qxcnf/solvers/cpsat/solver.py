"""CP-SAT as a solver. Each clause of its subformula stands for one constraint of the formula."""

import math
from collections.abc import Iterable, Iterator, KeysView
from itertools import chain
from weakref import WeakKeyDictionary

from qxcnf.formula.constraints import TAUTOLOGY, Constraint, holds
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Values
from qxcnf.formula.naming import Naming
from qxcnf.solvers.cpsat.engine import Engine
from qxcnf.solvers.interface import Core, Solver, Work
from qxcnf.solvers.setting import Setup
from qxcnf.solvers.tally import Count

# The conflicts of a SAT solver that a second stands for, in the budgets of a search.
CP_SAT_CONFLICTS_PER_SECOND = 20_000
# The propagations that each of those conflicts stands for.
CP_SAT_PROPAGATIONS = 200

_ENGINES: WeakKeyDictionary[Naming, Engine] = WeakKeyDictionary()


def engine_for(formula: Formula, workers: int = 1) -> Engine:
    """Formulas over the same variables share one, so that each constraint is translated once."""
    if formula.naming not in _ENGINES:
        _ENGINES[formula.naming] = Engine(formula.naming.integers, workers)
    return _ENGINES[formula.naming]


class CpSatSolver(Solver):
    def __init__(self, setting: Setup, soft: Iterable[int]) -> None:
        self.part = part = setting.part
        assert part.source
        self._formula = formula = part.source.formula
        self._tally = setting.tally
        self._engine = engine_for(formula, setting.options.jobs)
        self._soft = dict.fromkeys(soft)
        self._hard = set(part.owners).difference(self._soft)
        self._constraints: dict[int, list[Constraint]] = {}
        for (stand_in,), owner in zip(part.clauses, part.owners, strict=True):
            if (constraint := self._constraint_for(stand_in)) != TAUTOLOGY:
                self._constraints.setdefault(owner, []).append(constraint)
        self._seeks_cores = setting.seeks_cores
        self._present: list[int] = []
        self._values: Values = {}
        self._started_at = self._engine.seconds

    def _constraint_for(self, stand_in: int) -> Constraint:
        return self._formula.constraints[self.part.original_literals[stand_in] - 1]

    @property
    def soft(self) -> KeysView[int]:
        return self._soft.keys()

    def solve(
        self,
        present: Iterable[int] = (),
        conflicts: int | None = None,
        literals: Iterable[int] = (),
    ) -> bool | None:
        assert not literals
        self._tally.add(Count.SOLVER_CALLS)
        self._present = list(present)
        optional = self._present if self._seeks_cores else []
        owners = sorted(self._hard.union(self._present).difference(optional))
        constraints = chain.from_iterable(self._constraints.get(owner, ()) for owner in owners)
        seconds = math.inf if conflicts is None else conflicts / CP_SAT_CONFLICTS_PER_SECOND
        members = {member: self._constraints.get(member, ()) for member in optional}
        has_model, self._values, spare = self._engine.solve(
            constraints, seconds, members=members, is_test=self._seeks_cores
        )
        self._present = [member for member in self._present if member not in spare]
        return has_model

    def model(self) -> set[int]:
        """A variable that stands for a constraint is true if that holds."""
        stand_ins = range(1, self.part.variables + 1)
        return {v if holds(self._constraint_for(v), self._values) else -v for v in stand_ins}

    def broken(self, members: Iterable[int]) -> Iterator[int]:
        for member in members:
            if not all(holds(each, self._values) for each in self._constraints.get(member, ())):
                yield member

    def values(self) -> Values:
        return self._values

    def core(self) -> Core:
        return Core(self._present)

    def fix(self, member: int, present: bool) -> None:
        del self._soft[member]
        if present:
            self._hard.add(member)

    def work(self, kind: Work) -> int:
        conflicts = (self._engine.seconds - self._started_at) * CP_SAT_CONFLICTS_PER_SECOND
        per_conflict = {"conflicts": 1, "propagations": CP_SAT_PROPAGATIONS, "visits": 0}
        return int(conflicts * per_conflict[kind])
