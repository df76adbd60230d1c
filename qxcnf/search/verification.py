"""Checking an answer, with fresh solvers and nothing from the search that gave it.

"Unsatisfiable" is a solver's word. "Satisfiable" never is: each model is evaluated here.
"""

from qxcnf import tuning
from qxcnf.errors import SearchError
from qxcnf.formula import Formula
from qxcnf.messages import counted
from qxcnf.proof.audit import Audit
from qxcnf.results import Verdict
from qxcnf.sat.backends import backend
from qxcnf.sat.solver import SelectorSolver
from qxcnf.shrink.rotation import rotate
from qxcnf.shrink.simulation.rounds import simulate
from qxcnf.shrink.sweep import neighbours_first, sweep_window, windows
from qxcnf.state.board import Board
from qxcnf.state.options import Options
from qxcnf.state.state import State
from qxcnf.state.working import UNDECIDED
from qxcnf.tuning import Backend


def verify_mus(
    formula: Formula, members: list[int], options: Options, board: Board, is_proved: bool = False
) -> Verdict:
    """Whether the members are a MUS. If they are proved unsatisfiable, only minimality is left."""
    state = State.of(formula, options, board)
    chosen = backend(options.solver, tuning.FOR_REFUTING)
    working = state.working
    working.keep_only(members)
    state.compact()
    the_answer = f"the answer ({counted(len(members), 'member')})"
    with_background = " with the background" if formula.background else ""
    if not is_proved and _has_model(state, chosen):
        return Verdict("not-unsatisfiable", f"{the_answer} is satisfiable{with_background}")
    audit = Audit(state.part)
    simulate(state, follower=audit)
    for window in windows(neighbours_first(state.part), working, tuning.SWEEP_WINDOW):
        sweep_window(state, window, tuning.SWEEP_CONFLICTS, audit)
    solver = SelectorSolver(state, working.undecided(), chosen)
    for member in members:
        if working.status[member] != UNDECIDED:
            continue
        solver.settle(working)
        if not solver.solve([other for other in solver.selectors if other != member]):
            spare = formula.describe(member)
            message = f"{spare} can go, and the rest is still unsatisfiable"
            if is_proved:
                message = f"the proof holds, but {message}"
            return Verdict("not-minimal", message)
        rotate(state, member, solver.model(), audit)
    if audit.witnessed() != set(members):
        raise SearchError("a witness of minimality does not satisfy the clauses")
    how = f"{with_background} by its proof" if is_proved else with_background
    return Verdict("confirmed", f"{the_answer} is unsatisfiable{how}, and minimal")


def verify_mcs(formula: Formula, members: list[int], options: Options, board: Board) -> Verdict:
    whole = State.of(formula, options, board)
    chosen = backend(options.solver, tuning.FOR_REFUTING)
    rest = whole.within(range(formula.size))
    rest.working.drop(members)
    rest.compact()
    these = counted(len(members), "member")
    if not _has_model(rest, chosen):
        return Verdict("not-a-repair", f"the formula is still unsatisfiable without the {these}")
    solver = SelectorSolver(whole, members, chosen)
    for member in members:
        if solver.solve([member]):
            falsified = whole.part.falsified(solver.model())
            if member in falsified or not falsified <= solver.selectors.keys():
                raise SearchError("the solver's model does not satisfy the clauses")
            spare = formula.describe(member)
            return Verdict("not-minimal", f"{spare} can go back, and the formula stays satisfiable")
    return Verdict("confirmed", f"removing the {these} is a repair, and a minimal one")


def _has_model(state: State, chosen: Backend) -> bool:
    solver = SelectorSolver(state, (), chosen)
    if not solver.solve():
        state.refutation_conflicts = solver.work("conflicts")
        return False
    if state.part.falsified(solver.model()):
        raise SearchError("the solver's model does not satisfy the clauses")
    return True
