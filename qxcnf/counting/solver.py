"""A solver that counts first, once one of its calls has proved hard."""

from collections.abc import Iterable
from contextlib import nullcontext
from typing import TYPE_CHECKING

from qxcnf import tuning
from qxcnf.sat.solver import SelectorSolver
from qxcnf.state.counters import Count
from qxcnf.state.state import Counting, State
from qxcnf.state.subformula import Subformula
from qxcnf.state.techniques import Technique
from qxcnf.support import log
from qxcnf.tuning import Backend

if TYPE_CHECKING:
    from qxcnf.counting.census import Census


def may_count(state: State) -> bool:
    is_allowed = state.uses(Technique.COUNTING) and state.options.mode != "textbook"
    return is_allowed and state.counting is not Counting.FUTILE


def keep_shortage(state: State) -> bool:
    """Cut the working set down to a shortage, if it has one."""
    shortage = _census(state, state.part).shortage(set(state.working.dropped()))
    if shortage is None:
        state.counting = Counting.FUTILE
        return False
    if not state.working.holds:
        state.tally.add(Count.BY_COUNTING)  # the opening test
    state.working.keep_only(shortage.members)
    state.working.confirm()
    return True


def start_counting_if_hard(state: State) -> None:
    """Have MiniSat tell whether a formula of constraints is hard, for a search by Glucose.

    Glucose looks at its budget only when it restarts, which on a shortage can take many seconds.
    """
    part = state.part
    if not (may_count(state) and state.counting is Counting.WAITING):
        return
    has_constraints = len(part.clauses) - len(part.background) > 2 * len(state.working.status)
    if has_constraints:
        solver = SelectorSolver(state, (), tuning.FOR_EASY_CALLS)
        if solver.solve(conflicts=tuning.COUNTING_CONFLICTS) is None:
            _census(state, part)


def _census(state: State, part: Subformula) -> "Census":
    """Start counting. It is futile if even all members together have no shortage."""
    from qxcnf.counting.census import census_of  # an easy formula never pays for the import

    def outcome() -> str:
        return "a shortage" if census_of(part).has_shortage else "no shortage"

    is_first = state.counting is Counting.WAITING
    with log.phase("proving bounds", outcome) if is_first else nullcontext():
        census = census_of(part)
    state.counting = Counting.ACTIVE if census.has_shortage else Counting.FUTILE
    return census


class CountingSolver(SelectorSolver):
    """It refutes by a shortage if it can, and starts the search for a model from a flow."""

    def __init__(self, state: State, soft: Iterable[int], backend: Backend) -> None:
        super().__init__(state, soft, backend)
        self._state = state
        self._removed: set[int] = set()
        self._shortage_core: list[int] | None = None  # of the last call

    @property
    def has_counted(self) -> bool:
        """Whether a shortage answered the last call."""
        return self._shortage_core is not None

    def solve(
        self,
        present: Iterable[int] = (),
        conflicts: int | None = None,
        literals: Iterable[int] = (),
    ) -> bool | None:
        self._shortage_core = None
        if not may_count(self._state):
            return super().solve(present, conflicts, literals)
        present = list(present)
        literals = list(literals)
        if self._state.counting is Counting.WAITING:
            if conflicts is not None and conflicts <= tuning.COUNTING_CONFLICTS:
                return super().solve(present, conflicts, literals)
            verdict = super().solve(present, tuning.COUNTING_CONFLICTS, literals)
            if verdict is not None:
                return verdict
        census = _census(self._state, self.part)
        if not census.has_shortage:
            return super().solve(present, conflicts, literals)
        absent = self._removed.union(self.selectors).difference(present)
        if shortage := census.shortage(absent):
            self._shortage_core = sorted(shortage.members & self.selectors.keys())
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
        return super().core() if self._shortage_core is None else self._shortage_core

    def used_literals(self) -> bool:
        return not self.has_counted and super().used_literals()

    def fix(self, member: int, present: bool) -> None:
        super().fix(member, present)
        if not present:
            self._removed.add(member)
