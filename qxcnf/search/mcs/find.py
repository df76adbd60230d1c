"""One minimal correction subset: QuickXPlain over "satisfiable without these"."""

from collections.abc import Iterable
from dataclasses import replace

from qxcnf import tuning
from qxcnf.answers.results import Result, Status, result_of
from qxcnf.formula.formula import Formula
from qxcnf.options import Options
from qxcnf.search.board import Board
from qxcnf.search.oracle import Oracle
from qxcnf.search.predicates import Corrects
from qxcnf.search.state import State
from qxcnf.solvers.counting.turns import start_if_hard
from qxcnf.solvers.sat.start import backend


def find_mcs(formula: Formula, options: Options, board: Board) -> Result:
    state = State.of(formula, options, board)
    Corrections(state).minimise(state)
    return with_model(mcs_result(formula, board), state)


def with_model(result: Result, state: State) -> Result:
    """The result with the search's last model, if a solution is wanted."""
    if state.model is None or not (state.options.wants_solution and state.part.has_clauses):
        return result
    return replace(result, model=tuple(map(state.part.original_literals.__getitem__, state.model)))


def mcs_result(formula: Formula, board: Board) -> Result:
    """The result of a search that has run to its end."""
    if not board.working.holds:
        return result_of(formula, "mcs", "background-unsatisfiable", [], board.stats())
    members = board.working.members()
    status: Status = "minimal" if members else "satisfiable"
    return result_of(formula, "mcs", status, members, board.stats())


class Corrections:
    """A solver with a selector on every member, for one MCS or for many."""

    def __init__(self, whole: State) -> None:
        size = len(whole.working.status)
        if backend(whole.options.solver, tuning.FOR_CORRECTING).name.startswith("glucose"):
            start_if_hard(whole, size)
        self.solver = whole.solver(range(size), tuning.FOR_CORRECTING)
        self._whole = whole
        self._may_be_satisfiable = True

    def oracle(self, state: State, shared: bool = False) -> Oracle:
        self._prefer_present()
        # QX drops its last elements first, and to be dropped here is to stay in the formula.
        return Oracle(state, Corrects(state, self.solver, shared), state.working.members()[::-1])

    def minimise(self, state: State, shared: bool = False) -> None:
        """Shrink the working set to an MCS, if it is a correction set at all."""
        # Unlike "unsatisfiable", this predicate may be true of the empty set.
        self.oracle(state, shared).run(test_empty_set=self._may_be_satisfiable)

    def outside(self, kept: Iterable[int]) -> list[int] | None:
        """An MCS with none of these members. None if they conflict: the solver has their core."""
        self._prefer_present()
        if not self.solver.solve(kept):
            return None
        state = self._whole.within(self.solver.part.falsified(self.solver.model()))
        state.working.confirm()
        self.minimise(state, shared=True)
        mcs = state.working.members()
        self._may_be_satisfiable = not mcs
        return mcs

    def _prefer_present(self) -> None:
        if self.solver.clauses:
            self.solver.clauses.prefer_present()
