"""PySAT's compiled solvers, called directly.

Importing `pysat.solvers` would be a sixth of a short run, and its methods cost as much again as
adding a clause does.
"""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from qxcnf.support.effort import CONFLICT_COST, LITERAL_COST, meter
from qxcnf.tuning import Backend

try:
    import pysolvers
except ImportError:  # the probe then fails, and the public classes take over
    pysolvers = None

__all__ = ["LEAST_BUDGET", "Native", "distinct", "pysolvers"]

_PREFIXES = {"glucose4": "glucose41", "glucose42": "glucose421"}
LEAST_BUDGET = 1  # conflicts: PySAT takes a budget of 0 for no limit
_KEEP_PHASES = 0
_NO_SIGNAL_HANDLER = 0  # a search is stopped by ending its process


def distinct(literals: Iterable[int]) -> list[int]:
    """Literals as assumptions. PySAT forbids repeats, on which Glucose writes past an array."""
    return list(dict.fromkeys(literals))


class Native:
    """One solver. Ask for a core or a model before adding a clause, or CaDiCaL aborts."""

    _handle: object = None
    proof: object = None  # the descriptor that the solver writes its proof to

    def __init__(self, backend: Backend) -> None:
        self._prefix = _PREFIXES.get(backend.name, backend.name)
        self._is_cadical = backend.name.startswith("cadical")
        self._handle = getattr(pysolvers, f"{self._prefix}_new")()
        self._delete = self.bound("del")
        self.add_clause: Callable[[Sequence[int]], object] = self.bound("add_cl")
        self._model = self.bound("model")
        self._budget = self.bound("cbudget")
        self._solve_limited = self.bound("solve_lim")
        self._solve = self.bound("solve")
        self._assumptions: list[int] = []
        if backend.name == "cadical300":
            self.bound("set")("factor", 0)  # it would add variables of its own among ours
        for option, value in backend.options.items():
            self.bound("set")(option, value)

    def close(self) -> None:
        if self._handle:
            self._handle = None
            if self._is_cadical:
                self._delete(self.proof)
            else:
                self._delete()

    __del__ = close

    def bound(self, function: str) -> Any:
        return partial(getattr(pysolvers, f"{self._prefix}_{function}"), self._handle)

    def add_clauses(self, clauses: Iterable[Sequence[int]]) -> None:
        deque(map(self.add_clause, clauses), maxlen=0)

    def solve(self, assumptions: list[int], conflicts: int | None = None) -> bool | None:
        """Whether there is a model; None if the call passes its budget of conflicts."""
        if not meter.is_on:
            return self._answer(assumptions, conflicts)
        before = self._effort()
        verdict = self._answer(assumptions, meter.most_conflicts(conflicts))
        meter.spend(self._effort() - before + LITERAL_COST * len(assumptions))
        return verdict

    def _effort(self) -> int:
        return self.work("propagations") + CONFLICT_COST * self.work("conflicts")

    def _answer(self, assumptions: list[int], conflicts: int | None) -> bool | None:
        self._assumptions = assumptions
        if conflicts is None:
            return bool(self._solve(assumptions, _NO_SIGNAL_HANDLER))
        self._budget(max(conflicts, LEAST_BUDGET))
        if self._is_cadical:
            answer = self._solve_limited(assumptions, _NO_SIGNAL_HANDLER)
            return answer > 0 if answer else None
        verdict: bool | None = self._solve_limited(assumptions, _NO_SIGNAL_HANDLER, 0)
        return verdict

    def conflicts_at_once(self, assumptions: list[int]) -> bool:
        """Whether unit propagation alone refutes the assumptions. CaDiCaL is not asked."""
        if self._is_cadical:
            return False
        return self.implied(assumptions) is None

    def implied(self, assumptions: list[int]) -> list[int] | None:
        """What unit propagation makes true under the assumptions, or None for a conflict."""
        propagate = self.bound("propagate")
        is_consistent, literals = propagate(distinct(assumptions), _KEEP_PHASES, _NO_SIGNAL_HANDLER)
        return literals if is_consistent else None

    def core(self) -> list[int]:
        if self._is_cadical:
            return self.bound("core")(self._assumptions) or []
        return self.bound("core")() or []

    def model(self) -> list[int]:
        """A literal for each variable up to the highest that the solver has seen."""
        model = self._model() or []
        if meter.is_on:
            meter.spend(LITERAL_COST * len(model))
        return model

    def set_phases(self, literals: list[int]) -> None:
        self.bound("setphases")(literals)

    def work(self, kind: str) -> int:
        """The "conflicts" or "propagations" of all calls so far."""
        return int(self.bound("acc_stats")()[kind])
