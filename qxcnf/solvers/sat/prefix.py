"""A solver that is asked whether the members before one, and those kept after it, imply it."""

from itertools import compress, pairwise

from qxcnf.formula.constraints import Clause
from qxcnf.solvers.sat.native import distinct
from qxcnf.solvers.sat.start import new_solver
from qxcnf.solvers.setting import Setup
from qxcnf.solvers.tally import Count
from qxcnf.tuning import Backend


class PrefixSolver:
    """The members of a window have selectors, and the rest of the working set is hard.

    Each selector implies the one before it, so a single assumption switches on a whole prefix.
    Members are settled from the last to the first.
    """

    def __init__(self, setting: Setup, flags: bytes, window: list[int], backend: Backend) -> None:
        """`flags` tell for each member whether it is in the working set."""
        self._part = part = setting.part
        self._tally = setting.tally
        self._solver = new_solver(backend)
        self.selectors = {member: at for at, member in enumerate(window, part.variables + 1)}
        is_hard = bytearray(flags)
        for member in window:
            is_hard[member] = False
        self._solver.add_clauses(compress(part.clauses, map(is_hard.__getitem__, part.owners)))
        for member, selector in self.selectors.items():
            self._solver.add_clauses((*clause, -selector) for clause in part.clauses_of[member])
        for earlier, later in pairwise(self.selectors.values()):
            self._solver.add_clause([-later, earlier])

    def can_falsify(self, member: int, clause: Clause, conflicts: int | None) -> bool | None:
        """Whether the others have a model in which this clause is false; None if over budget."""
        self._tally.add(Count.SOLVER_CALLS)
        return self._solver.solve(self._assumptions(member, clause), conflicts)

    def implies_at_once(self, member: int, clause: Clause) -> bool:
        """Whether the others imply this clause by unit propagation."""
        return self._solver.conflicts_at_once(self._assumptions(member, clause))

    def _assumptions(self, member: int, clause: Clause) -> list[int]:
        assumptions = distinct(-literal for literal in clause)
        before = self.selectors[member] - 1
        if before > self._part.variables:
            assumptions.append(before)
        return assumptions

    def model(self) -> set[int]:
        return set(self._solver.model()[: self._part.variables])

    def settle_last(self, keep: bool) -> None:
        """Make the last member of the window hard, or remove it."""
        member, selector = self.selectors.popitem()
        self._solver.add_clause([-selector])
        if keep:
            self._solver.add_clauses(self._part.clauses_of[member])
