"""One minimal unsatisfiable subset: the techniques, with their gates."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace

from qxcnf.answers.results import Result, Status, result_of
from qxcnf.formula.formula import Formula
from qxcnf.options import Options, Technique
from qxcnf.search.board import Board
from qxcnf.search.mus.direct import has_few_members, settle_directly
from qxcnf.search.mus.simulation import is_worth_simulating
from qxcnf.search.mus.sweep import has_unswept, sweep
from qxcnf.search.mus.trim import trim
from qxcnf.search.oracle import conflict_oracle
from qxcnf.search.predicates import Unsatisfiable
from qxcnf.search.state import State
from qxcnf.search.working import NECESSARY, UNDECIDED
from qxcnf.support import log

# Conflicts of one refutation from which hitting sets are sought. Below it, the refutations of
# QuickXPlain cost less than those would.
HARD_REFUTATION = 2500


def find_mus(formula: Formula, options: Options, board: Board) -> Result:
    *_, result = search_mus(formula, options, board)
    return result


def search_mus(formula: Formula, options: Options, board: Board) -> Iterator[Result]:
    """Yield the result. Before it comes any shortage, as the answer if the search is stopped."""
    state = State.of(formula, options, board)
    is_by_rounds = options.mode == "fast" and not state.part.has_clauses
    if is_by_rounds and not _has_conflict_by_rounds(formula, state):
        yield mus_result(formula, board)
        return
    for _ in _steps(state):
        members = state.working.members()
        so_far = result_of(formula, "mus", "stopped", members, board.stats(), necessary=0)
        yield state.counting.with_shortage(so_far, state.shortage_in_hand)
    result = mus_result(formula, board)
    if _settles_for_shortage(state):
        necessary = state.working.count(NECESSARY)
        result = replace(result, status="stopped", necessary=necessary, is_settled=True)
    yield state.counting.with_shortage(result, state.shortage_in_hand)


def minimise_conflict(state: State) -> None:
    """Shrink the working set to a MUS. If it is satisfiable, it stays unconfirmed."""
    deque(_steps(state), maxlen=0)


def _has_conflict_by_rounds(formula: Formula, state: State) -> bool:
    """The opening test under CP-SAT, and then the techniques that need no clauses."""
    from qxcnf.search.mus.rounds import settle_in_rounds

    state.seeks_cores = True
    predicate = Unsatisfiable(state)
    reply = predicate.without([])
    if not reply.holds:
        state.tally.add_satisfiable(formula.size)
        return False
    state.working.keep_only(reply.members)
    state.working.confirm()
    kinds = [own for _, own in formula.kinds.among(state.working.members())]
    settle_in_rounds(kinds, predicate, state)
    return True


def _steps(state: State) -> Iterator[None]:
    """The techniques in their order. It pauses once it has a shortage."""
    if state.options.mode == "fast" and state.part.has_clauses:
        was_refuted = state.working.holds
        if has_few_members(state) and _apply(Technique.ONE_SOLVER, settle_directly, state):
            return
        if shortage := state.shortage_among(state.working):
            state.keep_shortage(shortage)
        if not was_refuted and not state.shortage:
            with log.phase("trimming", state.working.describe):  # if that is hard, counting starts
                if not trim(state):
                    return
        if not state.shortage:
            _settle_in_bulk(state)
        else:
            from qxcnf.search.mus.shortage import settle_shortage

            yield
            _apply(Technique.COUNTING, settle_shortage, state)
            if _settles_for_shortage(state):
                return
    with log.phase("QuickXPlain", state.working.describe):
        conflict_oracle(state).run(state.part.has_background)


def _settles_for_shortage(state: State) -> bool:
    is_open = state.working.count(UNDECIDED) > 0
    return is_open and state.options.settles_for_shortage and state.shortage_in_hand is not None


def _settle_in_bulk(state: State) -> None:
    if is_worth_simulating(state):
        from qxcnf.search.mus.simulation.rounds import simulate

        _apply(Technique.SIMULATION, simulate, state)
    if has_unswept(state):
        _apply(Technique.SWEEPING, sweep, state)
    is_hard = state.refutation_conflicts >= HARD_REFUTATION
    if is_hard and state.working.count(UNDECIDED):
        from qxcnf.search.mus.hitting import settle_with_hitting_sets

        _apply(Technique.HITTING_SETS, settle_with_hitting_sets, state)


def _apply(technique: Technique, step: Callable[[State], bool | None], state: State) -> bool:
    """Take a step, unless its technique is switched off. Returns what the step does."""
    if not state.uses(technique):
        return False
    with log.phase(technique.value, state.working.describe):
        return bool(step(state))


def mus_result(formula: Formula, board: Board) -> Result:
    """The result of a search that has run to its end."""
    if not board.working.holds:
        return result_of(formula, "mus", "satisfiable", [], board.stats())
    members = board.working.members()
    status: Status = "minimal" if members else "background-unsatisfiable"
    return result_of(formula, "mus", status, members, board.stats())
