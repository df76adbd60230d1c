"""A MUS that holds a given member, or the proof that none does.

A member is in some MUS exactly if a satisfiable set of the others conflicts with it (Janota and
Marques-Silva). So grow a set of the others under a model that falsifies the member. If it conflicts
with the member, the member is necessary in that conflict. If not, no subset of what the new model
satisfies conflicts with it either, and a map solver rules those sets out. When no set is left, the
member is in no MUS.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

from qxcnf import tuning
from qxcnf.answers.results import Result, result_of
from qxcnf.formula.formula import Formula
from qxcnf.formula.parts import independent_parts
from qxcnf.formula.subformula import Subformula
from qxcnf.options import Options
from qxcnf.search.board import Board
from qxcnf.search.mcs.find import Corrections
from qxcnf.search.mus.inner import mus_within
from qxcnf.search.solution import solver_for_all
from qxcnf.search.state import State
from qxcnf.search.working import WorkingSet
from qxcnf.solvers.sat.hitting import Map

# The most clauses with the opposite literal, where a clause is tested for being blocked on it.
BLOCKED_PARTNERS = 100


def search_including(
    formula: Formula, member: int, options: Options, board: Board
) -> Iterator[Result]:
    """Yield a conflict in which the member is necessary, as `stopped`, and then the result."""
    state, members = _around(State.of(formula, options, board), formula, member)
    place = members.index(member)
    conflict = None
    if _has_background_model(formula, options, board):
        conflict = _conflict_with(state, place)
    if conflict is None:
        yield Result("mus", "in-no-mus", stats=board.stats())
        solver = solver_for_all(State.of(formula, options, board))
        if solver.solve(conflicts=tuning.TEXT_CONFLICTS):
            yield Result("mus", "satisfiable", stats=board.stats())
        return
    yield result_of(formula, "mus", "stopped", (members[at] for at in conflict), board.stats(), 1)
    mus = mus_within(state, conflict, [place])
    result = result_of(formula, "mus", "minimal", (members[at] for at in mus), board.stats())
    shortage = state.shortage_among(mus)
    yield state.counting.with_shortage(result, shortage and shortage.owned_by(members))


def _has_background_model(formula: Formula, options: Options, board: Board) -> bool:
    if not formula.background:
        return True
    background = State.of(formula, options, board).within(())
    background.compact()
    return bool(background.solver((), tuning.FOR_ONE_CALL).solve())


def _around(whole: State, formula: Formula, member: int) -> tuple[State, list[int]]:
    """A search in the member's independent part, and the members of that part."""
    members = list(range(formula.size))
    part = whole.part
    if part.has_clauses:
        own = next(each for each in independent_parts(formula) if member in each.members)
        members, part = own.members, own.subformula(formula)
    return whole.inner(part, WorkingSet.of(range(len(members)), len(members))), members


def _conflict_with(state: State, member: int) -> list[int] | None:
    """The member and a satisfiable set that it conflicts with, if there is one."""
    if state.part.has_clauses:
        state = _on(state, without_blocked(state.part))
    if member not in state.part.clauses_of:
        return None
    everything = set(range(len(state.working.status)))
    plain = Corrections(state)
    candidates = _Candidates(state, member)
    while (left_out := candidates.next_left_out()) is not None:
        correction = plain.outside(sorted(everything.difference(left_out) | {member}))
        if correction is None:
            return plain.solver.core().members
        candidates.require_one_of(correction)
    return None


def _on(state: State, part: Subformula) -> State:
    return replace(state, part=part, counting=state.counting.inner())


class _Candidates:
    """Maximal satisfiable sets of the other members, among those that are not yet ruled out.

    A solver with clauses keeps the member false, and is its own map. Any other needs a map solver.
    """

    def __init__(self, state: State, member: int) -> None:
        part = state.part
        is_other = [owner != member for owner in part.owners]
        clauses = list(compress(part.clauses, is_other))
        owners = list(compress(part.owners, is_other))
        others = Subformula(clauses, owners, part.variables, part.source)
        self._corrections = Corrections(_on(state, others))
        self._map = Map(state.tally, large=False)
        self._clauses = self._corrections.solver.clauses
        if self._clauses:
            for literal in self._clauses.falsifying(part.clauses_of[member]):
                self._clauses.add_clause([literal])

    def next_left_out(self) -> list[int] | None:
        """The members that the next set leaves out. None if no set is left."""
        while seed := self._map.unexplored():
            left_out = self._corrections.outside(seed.inside)
            if left_out is not None:
                return left_out
            self._map.block_supersets(self._corrections.solver.core().members)
        return None

    def require_one_of(self, members: list[int]) -> None:
        (self._clauses or self._map).require_one_of(members)


def without_blocked(part: Subformula) -> Subformula:
    """Blocked clause elimination (Järvisalo, Biere and Heule, 2010), which keeps all MUSes.

    A clause is blocked on a literal if each clause with the opposite literal clashes with it
    elsewhere too. Flipping that literal then mends a model of any other clauses. Members and
    variables keep their numbers, and a member may be left with no clause.
    """
    clauses = part.clauses
    holding: dict[int, set[int]] = {}  # for each literal, the places of the clauses that are left
    for place, clause in enumerate(clauses):
        for literal in clause:
            holding.setdefault(literal, set()).add(place)
    is_left = [True] * len(clauses)
    waiting = set(holding)
    while waiting:
        literal = waiting.pop()
        partners = holding.get(-literal, set())
        if len(partners) > BLOCKED_PARTNERS:
            continue
        for place in list(holding.get(literal, ())):
            opposite = {-other for other in clauses[place] if other != literal}
            if any(opposite.isdisjoint(clauses[partner]) for partner in partners):
                continue
            is_left[place] = False
            for other in clauses[place]:
                holding[other].discard(place)
                waiting.add(-other)
    owners = list(compress(part.owners, is_left))
    return Subformula(list(compress(clauses, is_left)), owners, part.variables, part.source)
