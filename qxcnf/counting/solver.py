"""A solver that counts first, once one of its calls has proved hard."""

from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import replace
from typing import TYPE_CHECKING

from qxcnf import tuning
from qxcnf.answers.results import Result
from qxcnf.answers.shortage import Shortage
from qxcnf.model.constraints import BACKGROUND
from qxcnf.sat.solver import SelectorSolver
from qxcnf.state.counters import Count
from qxcnf.state.counting import Counting
from qxcnf.state.state import State
from qxcnf.state.subformula import Subformula
from qxcnf.state.techniques import Technique
from qxcnf.support import log
from qxcnf.tuning import Backend

if TYPE_CHECKING:
    from qxcnf.counting.census import Census


def may_count(state: State) -> bool:
    is_allowed = state.uses(Technique.COUNTING) and state.options.mode != "textbook"
    return is_allowed and not state.is_counting_futile


def keep_shortage(state: State) -> bool:
    """Cut the working set down to a shortage, if it has one."""
    shortage = _census(state, state.part).shortage(set(state.working.dropped()))
    if shortage is None:
        state.is_counting_futile = True
        return False
    if not state.working.holds:
        state.tally.add(Count.BY_COUNTING)  # the opening test
    state.working.keep_only(shortage.members)
    state.working.confirm()
    state.shortage = shortage
    return True


def with_shortage(result: Result, shortage: Shortage | None, state: State) -> Result:
    """The result with the sum that refutes it, and what later searches need not prove again."""
    if not (shortage and shortage.is_telling):
        return result
    return replace(result, shortage=shortage, shapes=state.counting.shapes)


def counting_after(result: Result) -> Counting:
    """For a search about a MUS. It counts from the start if the MUS is a shortage."""
    return Counting(is_started=result.shortage is not None, shapes=dict(result.shapes or {}))


def shortage_among(state: State, members: Iterable[int]) -> Shortage | None:
    """A shortage of these members, if counting has started."""
    if not (state.counting.is_started and may_count(state)):
        return None
    return _census(state, state.part).shortage(set(state.part.owners) - {BACKGROUND, *members})


def start_counting_if_hard(state: State) -> None:
    """Have MiniSat tell whether a formula of constraints is hard, for a search by Glucose.

    Glucose looks at its budget only when it restarts, which on a shortage can take many seconds.
    """
    part = state.part
    if state.counting.is_started or not may_count(state):
        return
    has_constraints = len(part.clauses) - len(part.background) > 2 * len(state.working.status)
    if has_constraints:
        solver = SelectorSolver(state, (), tuning.FOR_EASY_CALLS)
        if solver.solve(conflicts=tuning.COUNTING_CONFLICTS) is None:
            _census(state, part)


def _census(state: State, part: Subformula) -> "Census":
    """Start counting. It is futile if even all members together have no shortage."""
    from qxcnf.counting.census import Census  # an easy formula never pays for the import

    counting = state.counting

    def outcome() -> str:
        return "a shortage" if counting.census.has_shortage else "no shortage"

    if not (counting.census and counting.census.part is part):
        with nullcontext() if counting.is_started else log.phase("proving bounds", outcome):
            counting.census = Census(part, counting, tuning.COUNTING_WORK)
    counting.is_started = True
    census: Census = counting.census
    state.is_counting_futile = not census.has_shortage
    return census


class CountingSolver(SelectorSolver):
    """It refutes by a shortage if it can, and starts the search for a model from a flow."""

    def __init__(self, state: State, soft: Iterable[int], backend: Backend) -> None:
        super().__init__(state, soft, backend)
        self._state = state
        self._removed: set[int] = set()
        self._census: Census | None = None
        self.shortage: Shortage | None = None  # that answered the last call

    @property
    def has_counted(self) -> bool:
        """Whether a shortage answered the last call."""
        return self.shortage is not None

    def solve(
        self,
        present: Iterable[int] = (),
        conflicts: int | None = None,
        literals: Iterable[int] = (),
    ) -> bool | None:
        self.shortage = None
        if not may_count(self._state):
            return super().solve(present, conflicts, literals)
        present = list(present)
        literals = list(literals)
        if not self._state.counting.is_started:
            if conflicts is not None and conflicts <= tuning.COUNTING_CONFLICTS:
                return super().solve(present, conflicts, literals)
            verdict = super().solve(present, tuning.COUNTING_CONFLICTS, literals)
            if verdict is not None:
                return verdict
        census = self._census = self._census or _census(self._state, self.part)
        if not census.has_shortage:
            return super().solve(present, conflicts, literals)
        absent = self._removed.union(self.selectors).difference(present)
        if shortage := census.shortage(absent):
            self.shortage = shortage
            return False
        likely = self._likely_model(census, absent)
        # Left to itself, the solver may switch a shortage back on.
        likely += [-self.selectors[member] for member in sorted(absent & self.selectors.keys())]
        verdict = self._solve_near(likely, present, literals)
        if verdict is not None:
            return verdict
        return super().solve(present, conflicts, literals)

    def _likely_model(self, census: "Census", absent: set[int]) -> list[int]:
        """A flow. A clique that lacks clauses is no guide, so then only one of them is broken."""
        counted = census.latest.members if census.latest else set()
        for member in sorted(counted.intersection(absent, self.selectors), reverse=True):
            clause, *more = self.part.clauses_of[member]
            if len(clause) == 2 and not more:
                return census.flow((absent - counted) | {member}, [-x for x in clause])
        return census.flow(absent)

    def _solve_near(self, flow: list[int], present: list[int], literals: list[int]) -> bool | None:
        """Solve with the flow's literals assumed, letting go of those that stand in the way."""
        assumed = [x for x in flow if x not in literals and -x not in literals]
        for _ in range(tuning.FLOW_REPAIRS):
            verdict = super().solve(present, tuning.FLOW_CONFLICTS, [*literals, *assumed])
            if verdict is not False:
                return verdict
            blamed = set(self._solver.core())
            if blamed.isdisjoint(assumed):
                return False
            assumed = [literal for literal in assumed if literal not in blamed]
        return None

    def core(self) -> list[int]:
        if self.shortage:
            return sorted(self.shortage.members & self.selectors.keys())
        return super().core()

    def used_literals(self) -> bool:
        return not self.has_counted and super().used_literals()

    def fix(self, member: int, present: bool) -> None:
        super().fix(member, present)
        if not present:
            self._removed.add(member)
