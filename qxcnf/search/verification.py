"""Checking a set, with fresh solvers and nothing from the search that gave it.

"Unsatisfiable" is a solver's word, or a shortage whose bounds are proved here.
"Satisfiable" never is: each model is evaluated here.
"""

from qxcnf import tuning
from qxcnf.answers.outcomes import Verdict
from qxcnf.errors import SearchError
from qxcnf.formula.costs import is_affordable
from qxcnf.formula.formula import Formula
from qxcnf.options import Options
from qxcnf.proof.audit import Audit
from qxcnf.search.board import Board
from qxcnf.search.mus.simulation import is_worth_simulating
from qxcnf.search.mus.simulation.rounds import simulate
from qxcnf.search.mus.sweep import neighbours_first, sweep_window, windows
from qxcnf.search.state import State
from qxcnf.search.without import try_without_each
from qxcnf.support.messages import counted


def verify_mus(
    formula: Formula, members: list[int], options: Options, board: Board, is_proved: bool = False
) -> Verdict:
    """Whether the members are a MUS. If they are proved unsatisfiable, only minimality is left."""
    state = State.of(formula, options, board)
    working = state.working
    working.keep_only(members)
    state.compact()
    the_answer = f"the answer ({counted(len(members), formula.noun)})"
    with_background = " with the background" if formula.background else ""
    if not is_proved and _has_model(state):
        return Verdict("not-unsatisfiable", f"{the_answer} is satisfiable{with_background}")
    audit = Audit(state.part)
    if state.part.has_clauses and not state.shortage:  # a shortage gets witnesses from its points
        if is_worth_simulating(state):
            simulate(state, follower=audit)
        for window in windows(neighbours_first(state.part), working, tuning.SWEEP_WINDOW):
            sweep_window(state, window, tuning.SWEEP_CONFLICTS, audit)
    solver = state.solver(working.undecided(), tuning.FOR_REFUTING)
    for member, has_witness in try_without_each(state, solver, members, follower=audit):
        if not has_witness:
            spare = formula.describe(member)
            message = f"{spare} can go, and the rest is still unsatisfiable"
            if is_proved:
                message = f"the proof holds, but {message}"
            return Verdict("not-minimal", message)
    if audit.witnessed() != set(members):
        raise SearchError("a witness of minimality does not satisfy the clauses")
    how = f"{with_background} by its proof" if is_proved else with_background
    return Verdict("confirmed", f"{the_answer} is unsatisfiable{how}, and minimal")


def verify_mcs(formula: Formula, members: list[int], options: Options, board: Board) -> Verdict:
    whole = State.of(formula, options, board)
    rest = whole.within(range(formula.size))
    rest.working.drop(members)
    rest.compact()
    these = counted(len(members), formula.noun)
    if not _has_model(rest):
        return Verdict("not-a-repair", f"the formula is still unsatisfiable without the {these}")
    if not is_affordable(formula, members):
        return Verdict("not-a-repair", f"removing the {these} reaches the top cost")
    solver = whole.solver(members, tuning.FOR_REFUTING)
    for member in members:
        if solver.solve([member]):
            falsified = whole.part.falsified(solver.model())
            if member in falsified or not falsified <= solver.soft:
                raise SearchError("the solver's model does not satisfy the clauses")
            spare = formula.describe(member)
            return Verdict("not-minimal", f"{spare} can go back, and the formula stays satisfiable")
    return Verdict("confirmed", f"removing the {these} is a repair, and a minimal one")


def _has_model(state: State) -> bool:
    solver = state.solver((), tuning.FOR_REFUTING)
    if not solver.solve():
        state.refutation_conflicts = solver.work("conflicts")
        state.shortage = solver.core().shortage
        return False
    if state.part.falsified(solver.model()):
        raise SearchError("the solver's model does not satisfy the clauses")
    return True
