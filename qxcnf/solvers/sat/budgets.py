"""Budgets that hold on Windows.

PySAT reads the budget of MiniSat and Glucose as a C `long` into a 64-bit variable. Where a `long`
has 32 bits, the other half is whatever lay on the stack. CaDiCaL's budget is not affected.
"""

from collections.abc import Callable, Sequence
from functools import partial

from qxcnf import tuning
from qxcnf.solvers.sat.native import Native
from qxcnf.tuning import Backend


class BudgetedByCadical(Native):
    """MiniSat or Glucose, whose calls with a budget go to a CaDiCaL with the same clauses."""

    def __init__(self, backend: Backend, kind: Callable[[Backend], Native]) -> None:
        self._is_cadical = False
        self._own = kind(backend)
        self._cadical = kind(tuning.FOR_REFUTING)
        self._latest = self._own  # the one that has the model or the core
        self._waiting: list[Sequence[int]] = []  # clauses that CaDiCaL has yet to get
        # No bound method: that would be a cycle, and a search runs without the collector.
        self.add_clause = partial(_add_clause, self._own, self._waiting)

    def solve(self, assumptions: list[int], conflicts: int | None = None) -> bool | None:
        self._latest = self._own
        if conflicts is not None:
            self._latest = self._cadical
            self._cadical.add_clauses(self._waiting)
            self._waiting.clear()
        return self._latest.solve(assumptions, conflicts)

    def implied(self, assumptions: list[int]) -> list[int] | None:
        return self._own.implied(assumptions)

    def core(self) -> list[int]:
        return self._latest.core()

    def model(self) -> list[int]:
        return self._latest.model()

    def set_phases(self, literals: list[int]) -> None:
        self._own.set_phases(literals)

    def work(self, kind: str) -> int:
        return self._own.work(kind) + self._cadical.work(kind)


def _add_clause(solver: Native, waiting: list[Sequence[int]], clause: Sequence[int]) -> None:
    solver.add_clause(clause)
    waiting.append(tuple(clause))
