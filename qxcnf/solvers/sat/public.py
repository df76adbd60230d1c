"""PySAT's public classes, for a release whose private calls are not those of `native.py`."""

from pysat.solvers import Solver

from qxcnf.formula.constraints import Clause
from qxcnf.solvers.sat.native import LEAST_BUDGET, Native, distinct
from qxcnf.tuning import Backend

_NAMES = {"minisatgh": "minisat-gh"}


class Public(Native):
    """It gives the same answers more slowly, and writes no LRAT."""

    def __init__(self, backend: Backend) -> None:
        self._is_cadical = backend.name.startswith("cadical")
        self._solver = Solver(name=_NAMES.get(backend.name, backend.name))
        self.add_clause = self._solver.add_clause
        if backend.name == "cadical300":
            self._solver.configure({"factor": 0})
        if backend.options:
            self._solver.configure(backend.options)

    def close(self) -> None:
        self._solver.delete()

    def solve(self, assumptions: list[int], conflicts: int | None = None) -> bool | None:
        if conflicts is None:
            return bool(self._solver.solve(assumptions))
        self._solver.conf_budget(max(conflicts, LEAST_BUDGET))
        verdict: bool | None = self._solver.solve_limited(assumptions)
        return verdict

    def implied(self, assumptions: list[int]) -> list[int] | None:
        is_consistent, literals = self._solver.propagate(distinct(assumptions))
        return literals if is_consistent else None

    def core(self) -> list[int]:
        return self._solver.get_core() or []

    def model(self) -> list[int]:
        return self._solver.get_model() or []

    def set_phases(self, literals: list[int]) -> None:
        self._solver.set_phases(literals)

    def work(self, kind: str) -> int:
        return int(self._solver.accum_stats()[kind])


def learnt_clauses(clauses: list[Clause], conflicts: int | None) -> list[Clause] | None:
    """The lemmas of Glucose's refutation, without hints. None if it passes the budget."""
    with Solver(name="glucose3", bootstrap_with=clauses, with_proof=True) as solver:
        solver.conf_budget(-1 if conflicts is None else max(conflicts, LEAST_BUDGET))
        if solver.solve_limited() is None:
            return None
        additions = (line.split() for line in solver.get_proof() or () if line[:1] != "d")
        return [tuple(map(int, words[:-1])) for words in additions if words[1:]]
