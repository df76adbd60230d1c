"""Checking an answer, with fresh solvers and nothing from the search that gave it.

"Unsatisfiable" is a solver's word, or a shortage whose bounds are proved here.
 "Satisfiable" never is: each model is evaluated here.
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.answers.results import Result, Verdict
from qxcnf.counting.solver import CountingSolver
from qxcnf.errors import SearchError
from qxcnf.input.answers.matching import NotARepair, NotASubset, members_in
from qxcnf.input.answers.reading import Answer
from qxcnf.input.source import InputFile
from qxcnf.model.constraints import Clause
from qxcnf.model.formula import Formula
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.proof.audit import Audit
from qxcnf.proof.check import BadProof
from qxcnf.proof.read import check_proof_file
from qxcnf.sat.backends import backend
from qxcnf.shrink.rotation import rotate
from qxcnf.shrink.simulation.rounds import is_worth_simulating, simulate
from qxcnf.shrink.sweep import neighbours_first, sweep_window, windows
from qxcnf.state.board import Board
from qxcnf.state.options import Options, checked
from qxcnf.state.state import State
from qxcnf.state.working import UNDECIDED
from qxcnf.support.messages import counted, quoted
from qxcnf.tuning import Backend


class Proof(NamedTuple):
    """A refutation to check."""

    file: InputFile
    clauses: Sequence[Clause] | None = None  # that it numbers; by default, the DIMACS answer's


def answer_of(result: Result) -> Answer:
    return Answer(result.kind, result.status, indices=[*result.clauses] if result.has_set else None)


def ask_verdict(
    formula: Formula, answer: Answer, options: Options, watch: Watch, proof: Proof | None = None
) -> Verdict:
    """Check an answer as the kind of set that it says it is, or else as a MUS."""
    if not answer.has_set and answer.status == "unknown":
        return Verdict("unknown", "the answer holds no set of members, as its search was stopped")
    if not answer.has_set:
        message = "the answer holds no set of members"
        if answer.status:
            message += f" (its status is {quoted(answer.status)})"
        return Verdict("not-unsatisfiable" if answer.is_mus else "not-a-repair", message)
    task = partial(_verdict, formula, answer, checked(options), proof)
    supervisor: Supervisor[Verdict] = Supervisor("verifying", task, formula.size, watch)
    verdict = supervisor.last()
    if verdict is None:
        return Verdict("unknown", "stopped before the check was done")
    return verdict


def _verdict(
    formula: Formula, answer: Answer, options: Options, proof: Proof | None, board: Board
) -> Verdict:
    """The whole check. It runs in the child, so that a deadline stops the matching too."""
    try:
        members = members_in(formula, answer)
    except NotASubset as problem:
        return Verdict("not-a-subset", str(problem))
    except NotARepair as problem:
        return Verdict("not-a-repair", str(problem))
    if answer.kind == "mss":
        members = sorted(set(range(formula.size)).difference(members))
    if not answer.is_mus:
        return verify_mcs(formula, members, options, board)
    if proof is None:
        return verify_mus(formula, members, options, board)
    if proof.clauses is not None:
        clauses = proof.clauses
    elif answer.formula is not None and not answer.formula.linear:
        clauses = answer.formula.clauses
    else:
        clauses = [formula.clauses[position] for position in _numbered(formula, answer, members)]
    try:
        check_proof_file(clauses, proof.file)
    except BadProof as fault:
        return Verdict("bad-proof", str(fault))
    return verify_mus(formula, members, options, board, is_proved=True)


def _numbered(formula: Formula, answer: Answer, members: list[int]) -> list[int]:
    """The positions of the clauses that the proof of an answer numbers.

    An answer may give a choice by its first clause alone. Its proof then knows no second one.
    """
    positions = formula.positions(members)
    if formula.has_choices:
        listed = set(answer.numbers or answer.indices or ())
        positions = [position for position in positions if formula.index(position) in listed]
    return sorted([*positions, *formula.background])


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
    if not state.shortage:  # the witnesses of a shortage come from its points
        if is_worth_simulating(state):
            simulate(state, follower=audit)
        for window in windows(neighbours_first(state.part), working, tuning.SWEEP_WINDOW):
            sweep_window(state, window, tuning.SWEEP_CONFLICTS, audit)
    solver = CountingSolver(state, working.undecided(), chosen)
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
    solver = CountingSolver(whole, members, chosen)
    for member in members:
        if solver.solve([member]):
            falsified = whole.part.falsified(solver.model())
            if member in falsified or not falsified <= solver.selectors.keys():
                raise SearchError("the solver's model does not satisfy the clauses")
            spare = formula.describe(member)
            return Verdict("not-minimal", f"{spare} can go back, and the formula stays satisfiable")
    return Verdict("confirmed", f"removing the {these} is a repair, and a minimal one")


def _has_model(state: State, chosen: Backend) -> bool:
    solver = CountingSolver(state, (), chosen)
    if not solver.solve():
        state.refutation_conflicts = solver.work("conflicts")
        state.shortage = solver.shortage
        return False
    if state.part.falsified(solver.model()):
        raise SearchError("the solver's model does not satisfy the clauses")
    return True
