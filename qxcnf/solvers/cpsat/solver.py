"""CP-SAT as a solver for a skeleton. It gives no cores, which QuickXPlain does not need."""

import math
from collections.abc import Iterable, KeysView, Mapping
from itertools import chain
from weakref import WeakKeyDictionary

from qxcnf import tuning
from qxcnf.errors import SearchError
from qxcnf.formula.constraints import TAUTOLOGY
from qxcnf.formula.expression import Expression
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Linear
from qxcnf.solvers.cpsat.engine import Engine, Key, Statement, require_accepted
from qxcnf.solvers.interface import Core, Solver, Work
from qxcnf.solvers.setting import Setting
from qxcnf.solvers.tally import Count

_ENGINES: WeakKeyDictionary[Formula, Engine] = WeakKeyDictionary()


def engine_for(formula: Formula, workers: int = 1) -> Engine:
    """The one that all solvers of a formula share, so that each constraint is translated once."""
    if formula not in _ENGINES:
        _ENGINES[formula] = Engine(bool(formula.constraints.atoms), workers)
    return _ENGINES[formula]


class CpSatSolver(Solver):
    def __init__(self, setting: Setting, soft: Iterable[int]) -> None:
        self.part = part = setting.part
        assert part.origin
        self._formula = formula = part.origin.formula
        self._tally = setting.tally
        self._engine = engine_for(formula, setting.options.jobs)
        self._soft = dict.fromkeys(soft)
        self._hard = set(part.owners).difference(self._soft)
        self._statements: dict[int, list[Statement]] = {}
        for clause, owner in zip(part.original_clauses(), part.owners, strict=True):
            if clause != TAUTOLOGY:
                self._statements.setdefault(owner, []).append(formula.meaning_of(clause))
        self._present: list[int] = []
        self._values: Mapping[Key, int] = {}
        self._started_at = self._engine.seconds

    @property
    def soft(self) -> KeysView[int]:
        return self._soft.keys()

    def solve(
        self,
        present: Iterable[int] = (),
        conflicts: int | None = None,
        literals: Iterable[int] = (),
    ) -> bool | None:
        self._tally.add(Count.SOLVER_CALLS)
        self._present = list(present)
        owners = sorted(self._hard.union(self._present))
        statements = list(chain.from_iterable(self._statements.get(owner, ()) for owner in owners))
        units = ((self.part.original_literals[literal],) for literal in literals)
        statements += map(self._formula.meaning_of, units)
        seconds = math.inf if conflicts is None else conflicts / tuning.CP_SAT_CONFLICTS_PER_SECOND
        has_model, self._values = self._engine.solve(statements, seconds)
        if has_model:
            self._check(statements)
        return has_model

    def _check(self, statements: list[Statement]) -> None:
        require_accepted((s for s in statements if isinstance(s, Expression)), self._values)
        if not all(self._holds(s) for s in statements if not isinstance(s, Expression)):
            raise SearchError("CP-SAT's model does not satisfy the constraints")

    def _holds(self, statement: Statement) -> bool:
        if isinstance(statement, Expression):
            return statement.holds(self._values)
        if isinstance(statement, Linear):
            return statement.holds(set(filter(self._is_true, statement.literals)))
        return any(map(self._is_true, statement))

    def _is_true(self, literal: int) -> bool:
        return bool(self._values.get(abs(literal))) == (literal > 0)

    def model(self) -> set[int]:
        """A variable that stands for a constraint is true if that holds."""
        original = self.part.original_literals
        meanings = (
            self._formula.meaning_of((original[v],)) for v in range(1, self.part.variables + 1)
        )
        return {v if self._holds(meaning) else -v for v, meaning in enumerate(meanings, 1)}

    def values(self) -> Mapping[Key, int]:
        return self._values

    def core(self) -> Core:
        return Core(self._present)

    def fix(self, member: int, present: bool) -> None:
        del self._soft[member]
        if present:
            self._hard.add(member)

    def work(self, kind: Work) -> int:
        conflicts = (self._engine.seconds - self._started_at) * tuning.CP_SAT_CONFLICTS_PER_SECOND
        per_conflict = {"conflicts": 1, "propagations": tuning.CP_SAT_PROPAGATIONS, "visits": 0}
        return int(conflicts * per_conflict[kind])
