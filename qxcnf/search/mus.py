"""One minimal unsatisfiable subset."""

from collections import deque
from collections.abc import Iterable

from qxcnf.formula import Formula
from qxcnf.results import Result, Status, result_of
from qxcnf.sat.board import NECESSARY, Board, Tally, WorkingSet
from qxcnf.sat.implied import drop_implied
from qxcnf.sat.oracle import Oracle
from qxcnf.sat.predicates import Unsatisfiable
from qxcnf.sat.subformula import Subformula
from qxcnf.sat.sweep import CONFLICTS, sweep
from qxcnf.sat.trim import Trimmed, trim
from qxcnf.sat.usage import Usage
from qxcnf.search.options import Options

HARD_REFUTATION = 7500  # conflicts; below that, QX drops implied clauses as cheaply


def find_mus(formula: Formula, options: Options, board: Board) -> Result:
    minimise_conflict(Subformula.of(formula), board.working, options, board.tally)
    return mus_result(formula, board)


def mus_result(formula: Formula, board: Board) -> Result:
    """The result of a search that has run to its end."""
    members = board.working.members() if board.working.holds else []
    status: Status = "minimal" if members else "background-unsatisfiable"
    status = status if board.working.holds else "satisfiable"
    return result_of(formula, "mus", status, members, board.stats())


def minimise_conflict(
    part: Subformula, working: WorkingSet, options: Options, tally: Tally
) -> bool:
    """Shrink the working set, whose clauses are `part`, to a MUS. False if it is satisfiable."""
    refutation, usage = 0, None
    if options.mode == "fast":
        trimmed = Trimmed(part) if working.holds else trim(part, working, options.solver, tally)
        if trimmed is None:  # trimming has made the opening test
            tally.add(Tally.ANALYZED, len(working.members()))
            tally.add(Tally.FALSE)
            tally.add(Tally.BY_SOLVER)
            return False
        part, refutation, usage = trimmed
        part = _presettle(part, working, options.solver, tally, refutation)
    oracle = conflict_oracle(part, working, options, tally, refutation, usage)
    if oracle.opening_test():
        deque(oracle.minimise(options.split, part.has_background), maxlen=0)
    return working.holds


def _presettle(
    part: Subformula, working: WorkingSet, solver: str, tally: Tally, refutation: int
) -> Subformula:
    """Settle the members that cost less than a refutation, as each of QX's tests may."""
    conflicts = min(CONFLICTS, 100 + 2 * refutation)
    sweep(part, working, solver, tally, conflicts)
    if refutation >= HARD_REFUTATION:
        drop_implied(part, working, solver, tally, refutation)
        part = part.restricted(working.flags())
        sweep(part, working, solver, tally, conflicts)  # more are necessary now
    return part


def conflict_oracle(
    part: Subformula,
    working: WorkingSet,
    options: Options,
    tally: Tally,
    refutation: int = 0,
    usage: Usage | None = None,
) -> Oracle:
    order = usage.most_used_first(working.members()) if usage else working.members()
    if options.mode == "fast":
        # With the necessary members out of the way, the others can go in large blocks.
        order.sort(key=lambda member: working.state[member] != NECESSARY)
    predicate = Unsatisfiable(
        part, working, options.solver, tally, options.mode != "textbook", refutation
    )
    return Oracle(predicate, working, order, options.mode, tally)


def mus_within(
    whole: Subformula,
    size: int,
    conflict: Iterable[int],
    necessary: Iterable[int],
    options: Options,
    tally: Tally,
) -> list[int]:
    """A MUS inside members that a solver has refuted, given some that are in every MUS."""
    working = WorkingSet.of(conflict, size)
    working.confirm()
    for member in necessary:
        working.state[member] = NECESSARY
    minimise_conflict(whole.restricted(working.flags()), working, options, tally)
    return working.members()
