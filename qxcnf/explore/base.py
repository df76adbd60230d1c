"""MARCO's method inside a base: the members of the MUSes found so far, or of some of them.

Most further MUSes of a formula lie close to known ones. A base is far smaller than the formula, and
most of it is often in all of its MUSes. Those members are hard, and one solver serves the base.
A subset of the base that is a MUS is a MUS of the formula.
"""

from collections.abc import Iterator
from functools import partial
from itertools import compress

from qxcnf import tuning
from qxcnf.explore.corrections import Collector, CorrectionSets
from qxcnf.formula import BACKGROUND
from qxcnf.sat.hitting import Map, Region
from qxcnf.sat.solver import SelectorSolver
from qxcnf.shrink.ladder import Ladder
from qxcnf.shrink.oracle import Oracle
from qxcnf.shrink.predicates import Reply
from qxcnf.shrink.rotation import rotate
from qxcnf.state.state import State
from qxcnf.state.working import NECESSARY, UNDECIDED, WorkingSet


class Base:
    """`hard` are in every MUS of the base. Inside, the `soft` members go by their places."""

    def __init__(self, whole: State, hard: list[int], soft: list[int], unexplored: Map) -> None:
        self._hard = hard
        self._soft = soft
        part = whole.part.of_members(soft, hard)
        self._state = State(part, WorkingSet.of((), len(soft)), whole.tally, whole.options)
        self._region = Region(unexplored, hard, soft)
        self._corrections = CorrectionSets(len(soft))
        self._ladder = Ladder(self._state, partial(SelectorSolver, self._state, range(len(soft))))
        is_soft = [owner != BACKGROUND for owner in part.owners]
        self._soft_clauses = list(compress(part.clauses, is_soft))
        self._soft_owners = list(compress(part.owners, is_soft))
        self._found = 0
        self._misses = 0

    @property
    def is_spent(self) -> bool:
        """Whether too many of its seeds have been satisfiable, for the MUSes that it gave."""
        return self._misses > tuning.BASE_MISSES + tuning.MISSES_PER_MUS * self._found

    def muses(self) -> Iterator[list[int]]:
        """New MUSes, until the base has no more or is spent."""
        while not self.is_spent and (seed := self._region.unexplored()):
            inside, outside = seed
            if self._is_satisfiable(inside):
                self._add_correction(outside)
                self._misses += 1
                continue
            self._found += 1
            mus = self._shrunk(self._ladder.solver.core())
            self._region.block_supersets(mus)
            yield [*self._hard, *map(self._soft.__getitem__, mus)]
        self._region.close()

    def _shrunk(self, conflict: list[int]) -> list[int]:
        """A MUS inside a core. QuickXPlain gets only the members that have no witness yet."""
        doubtful = self._corrections.without_witness(conflict)
        if not doubtful:
            return conflict
        working = self._state.working = WorkingSet.of(conflict, len(self._soft))
        working.confirm()
        for member in set(conflict).difference(doubtful):
            working.mark_necessary(member)
        Oracle(self._state, self, doubtful).run_on_part()
        return working.members()

    def without(self, block: list[int]) -> Reply:
        """QuickXPlain's predicate. The members of a block are tested one at a time, from the last.

        That way every model is a witness, which spares tests for the MUSes to come.
        """
        working = self._state.working
        for member in reversed(block):
            if working.status[member] == UNDECIDED:
                self._decide(member)
            if working.status[member] == NECESSARY:
                return Reply(False, [member])
        return Reply(True, working.members())

    def _decide(self, member: int) -> None:
        """Show that the member is necessary, or drop it with all else that is outside a core."""
        working = self._state.working
        rest = working.members()
        rest.remove(member)
        if self._is_satisfiable(rest):
            true = self._ladder.solver.model()
            falsified = set(compress(self._soft_owners, map(true.isdisjoint, self._soft_clauses)))
            collector = Collector(self._state, falsified)
            rotate(self._state, member, true, collector)
            for correction in collector.corrections:
                self._add_correction(correction)
            return
        core = self._ladder.solver.core()
        working.keep_only(core, among=[*rest, member])
        for other in set(core).difference(self._corrections.without_witness(core)):
            working.mark_necessary(other)

    def _is_satisfiable(self, members: list[int]) -> bool:
        return self._ladder.ask(lambda solver, conflicts: solver.solve(members, conflicts))

    def _add_correction(self, members: list[int]) -> None:
        self._corrections.add(members)
        self._region.require_one_of(members)
