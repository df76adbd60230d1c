"""One minimal correction subset: QuickXPlain over "satisfiable without these"."""

from collections import deque
from collections.abc import Iterable

from qxcnf.formula import Formula
from qxcnf.results import Result, Status, result_of
from qxcnf.sat.backends import FOR_CORRECTING, backend
from qxcnf.sat.board import Board, Tally, WorkingSet
from qxcnf.sat.oracle import Oracle
from qxcnf.sat.predicates import Corrects
from qxcnf.sat.solver import SelectorSolver
from qxcnf.sat.subformula import Subformula
from qxcnf.search.options import Options


def find_mcs(formula: Formula, options: Options, board: Board) -> Result:
    Corrections(Subformula.of(formula), formula.size, options, board.tally).minimise(board.working)
    members = board.working.members() if board.working.holds else []
    status: Status = "minimal" if members else "satisfiable"
    status = status if board.working.holds else "background-unsatisfiable"
    return result_of(formula, "mcs", status, members, board.stats())


class Corrections:
    """A solver with a selector on every member, for one MCS or for many."""

    def __init__(self, whole: Subformula, size: int, options: Options, tally: Tally) -> None:
        chosen = backend(options.solver, FOR_CORRECTING)
        self.solver = SelectorSolver(whole, range(size), chosen, tally)
        self._size, self._options, self._tally = size, options, tally
        self._may_be_satisfiable = True

    def minimise(self, working: WorkingSet, shared: bool = False) -> None:
        """Shrink the working set to an MCS, if it is a correction set at all."""
        mode, split = self._options.mode, self._options.split
        self.solver.prefer_present()
        predicate = Corrects(self.solver, working, mode != "textbook", shared)
        # QX drops its last elements first, and to be dropped here is to stay in the formula.
        oracle = Oracle(predicate, working, working.members()[::-1], mode, self._tally)
        if oracle.opening_test():
            # Unlike "unsatisfiable", this predicate may be true of the empty set.
            deque(oracle.minimise(split, test_empty_set=self._may_be_satisfiable), maxlen=0)

    def outside(self, kept: Iterable[int]) -> list[int] | None:
        """An MCS with none of these members. None if they conflict: the solver has their core."""
        self.solver.prefer_present()
        if not self.solver.solve(kept):
            return None
        working = WorkingSet.of(self.solver.part.falsified(self.solver.model()), self._size)
        working.confirm()
        self.minimise(working, shared=True)
        mcs = working.members()
        self._may_be_satisfiable = not mcs
        return mcs
