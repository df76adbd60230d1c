"""One minimal correction subset: QuickXPlain over "satisfiable without these"."""

from collections import deque

from qxcnf.formula import Formula
from qxcnf.results import Result, Status, result_of
from qxcnf.sat.board import Board, Tally, WorkingSet
from qxcnf.sat.oracle import Oracle
from qxcnf.sat.predicates import Corrects
from qxcnf.sat.subformula import Subformula
from qxcnf.search.options import Options


def find_mcs(formula: Formula, options: Options, board: Board) -> Result:
    if not minimise_correction(Subformula.of(formula), board.working, options, board.tally):
        return result_of(formula, "mcs", "background-unsatisfiable", [], board.stats())
    members = board.working.members()
    status: Status = "minimal" if members else "satisfiable"
    return result_of(formula, "mcs", status, members, board.stats())


def minimise_correction(
    whole: Subformula, working: WorkingSet, options: Options, tally: Tally
) -> bool:
    """Shrink the working set to an MCS. False if the members outside it are in conflict."""
    predicate = Corrects(whole, working, options.solver, tally, options.mode != "textbook")
    # QX drops its last elements first, and to be dropped here is to stay in the formula.
    oracle = Oracle(predicate, working, working.members()[::-1], options.mode, tally)
    if oracle.opening_test():
        # Unlike "unsatisfiable", this predicate may be true of the empty set.
        deque(oracle.minimise(options.split, test_empty_set=True), maxlen=0)
    return working.holds


def mcs_outside(
    whole: Subformula, size: int, kept: set[int], options: Options, tally: Tally
) -> list[int] | None:
    """An MCS that has none of the members in `kept`, or None if those conflict."""
    working = WorkingSet.of(range(size), size)
    working.drop(kept)
    return working.members() if minimise_correction(whole, working, options, tally) else None
