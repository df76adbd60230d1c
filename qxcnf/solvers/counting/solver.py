"""A solver that counts first, once one of its calls has proved hard."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from qxcnf import tuning
from qxcnf.answers.shortage import Shortage
from qxcnf.solvers.counting.budget import first_wait, scale_of
from qxcnf.solvers.counting.state import Counting, Progress
from qxcnf.solvers.interface import Core, Work, Wrapper
from qxcnf.solvers.sat.solver import SelectorSolver

if TYPE_CHECKING:
    from qxcnf.solvers.counting.shortages import ShortageSearch

# The same for a formula with inequalities, whose bounds need no search.
LINEAR_CONFLICTS = 500
# Conflicts for a call that assumes a point. Higher mends more points that are no model.
POINT_CONFLICTS = 1000
# The most such calls for one point, each with fewer of its literals.
POINT_REPAIRS = 30


class CountingSolver(Wrapper):
    """It refutes by a shortage if it can, and seeks a model near a point that meets the bounds."""

    def __init__(self, sat: SelectorSolver, counting: Counting) -> None:
        super().__init__(sat)
        self._sat = sat
        self._counting = counting
        self._progress = Progress.NOT_FINISHED  # of the search for a shortage of all members
        self._removed: set[int] = set()
        self._search: ShortageSearch | None = None
        self._shortage: Shortage | None = None  # that answered the last call

    def solve(
        self,
        present: Iterable[int] = (),
        conflicts: int | None = None,
        literals: Iterable[int] = (),
    ) -> bool | None:
        self._shortage = None
        counting = self._counting
        if counting.is_futile:
            return self._sat.solve(present, conflicts, literals)
        present = list(present)
        literals = list(literals)
        if counting.is_waiting:
            wait = first_wait(tuning.COUNTING_CONFLICTS, self.part)
            if self.part.source and self.part.source.formula.encoding.inequalities:
                wait = LINEAR_CONFLICTS
            if conflicts is not None and conflicts <= wait:
                return self._sat.solve(present, conflicts, literals)
            verdict = self._sat.solve(present, wait, literals)
            if verdict is not None:
                return verdict
        return self._in_turns(present, conflicts, literals)

    def _in_turns(
        self, present: list[int], conflicts: int | None, literals: list[int]
    ) -> bool | None:
        """Counting and the SAT solver take ever longer turns, up to the budget of the call."""
        limit = tuning.MAX_CONFLICTS if conflicts is None else conflicts
        turn = min(limit, tuning.FIRST_TURN)
        while True:
            if self._progress is Progress.NOT_FINISHED:
                self._progress = self._counting.take_turn(self.part, scale_of(turn, self.part))
            if self._counting.is_futile:
                return self._sat.solve(present, conflicts, literals)
            verdict = self._one_turn(present, turn, literals)
            if verdict is not None or turn == conflicts:
                return verdict
            turn = min(tuning.TURN_GROWTH * turn, limit)

    def _one_turn(self, present: list[int], turn: int, literals: list[int]) -> bool | None:
        if self._search is None:
            self._search = self._counting.search(self.part)
            self._removed.update(self._search.owners.difference(self.part.owners))
        search = self._search
        if self._progress is Progress.NOT_FINISHED and not search.guides_the_solver:
            return self._sat.solve(present, turn, literals)
        absent = self._removed.union(self.soft).difference(present)
        self._shortage = search.shortage(absent, scale_of(turn, self.part))
        if self._shortage:
            return False
        return self._seek_model(search, absent, present, literals, turn)

    def _seek_model(
        self,
        search: "ShortageSearch",
        absent: set[int],
        present: list[int],
        literals: list[int],
        turn: int,
    ) -> bool | None:
        own = self.part.own_literals
        selectors = self._sat.selectors
        # Left to itself, the solver may switch a shortage back on.
        off = [-selectors[member] for member in sorted(absent & selectors.keys())]
        left_out, assumed = self._broken_clique(search, absent)
        original = self.part.original_literals
        assumed += [original[x] for x in literals if abs(x) <= self.part.variables]
        for likely in search.likely_models(left_out, assumed, turn):
            near = [own[x] for x in likely if x in own] + off
            verdict = self._solve_near(near, present, literals)
            if verdict is not None:
                return verdict
        return self._sat.solve(present, turn, literals)

    def _broken_clique(
        self, search: "ShortageSearch", absent: set[int]
    ) -> tuple[set[int], list[int]]:
        """The members to leave out of the search for a point, and literals to assume in it.

        A clique that lacks clauses is no guide, so then only one of them is broken.
        """
        counted = search.latest.members if search.latest else set()
        for member in sorted(counted.intersection(absent, self.soft), reverse=True):
            clause, *more = self.part.clauses_of[member]
            if len(clause) == 2 and not more:
                broken = [self.part.original_literals[-literal] for literal in clause]
                return (absent - counted) | {member}, broken
        return absent, []

    def _solve_near(self, near: list[int], present: list[int], literals: list[int]) -> bool | None:
        """Solve with some literals assumed, letting go of those that stand in the way."""
        assumed = [x for x in near if x not in literals and -x not in literals]
        for _ in range(POINT_REPAIRS):
            verdict = self._sat.solve(present, POINT_CONFLICTS, [*literals, *assumed])
            if verdict is not False:
                return verdict
            blamed = set(self._sat.failed_assumptions())
            if blamed.isdisjoint(assumed):
                return False
            assumed = [literal for literal in assumed if literal not in blamed]
        return None

    def core(self) -> Core:
        if self._shortage:
            return Core(sorted(self._shortage.members & self.soft), self._shortage)
        return self._sat.core()

    def fix(self, member: int, present: bool) -> None:
        self._sat.fix(member, present)
        if not present:
            self._removed.add(member)

    def work(self, kind: Work) -> int:
        if kind == "visits" and self._search:
            return self._search.visits
        return self._sat.work(kind)
