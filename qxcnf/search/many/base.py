"""MARCO's method inside a base: the members of the MUSes found so far, or of some of them.

Most further MUSes of a formula lie close to known ones, as Bendík and Černá's ReMUS has it too.
A base is far smaller than the formula, and most of it is often in all of its MUSes. Those members
are hard, and one solver serves the base. It is given up once too many subsets were satisfiable.
A base also holds substitutes for its members, and replacing one in a MUS gives a conflict at once.
A subset of the base that is a MUS is a MUS of the formula.
"""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from qxcnf import tuning
from qxcnf.search.ladder import Ladder
from qxcnf.search.many.corrections import Collector, CorrectionSets
from qxcnf.search.many.substitutes import Substitutes
from qxcnf.search.oracle import Oracle
from qxcnf.search.predicates import Reply
from qxcnf.search.state import State
from qxcnf.search.without import try_without
from qxcnf.search.working import NECESSARY, UNDECIDED, WorkingSet
from qxcnf.solvers.factory import make_solver
from qxcnf.solvers.interface import Solver
from qxcnf.solvers.sat.hitting import Map, Region

# What each MUS of a base adds to BASE_MISSES. Higher stays longer in bases whose MUSes are rare.
MISSES_PER_MUS = 1
# Known MUSes in a row after which a member is no longer replaced. Higher wastes more calls.
REPEATS = 40


class Base:
    """`hard` are in every MUS of the base. Inside, the `soft` members go by their places."""

    def __init__(
        self,
        whole: State,
        hard: list[int],
        soft: list[int],
        unexplored: Map,
        substitutes: Substitutes,
    ) -> None:
        self._hard = hard
        self._soft = soft
        part = whole.part.of_members(soft, hard)
        self._state = whole.inner(part, WorkingSet.of((), len(soft)))
        self._region = Region(unexplored, hard, soft)
        self._corrections = CorrectionSets(len(soft))
        self._ladder = Ladder(self._state, partial(make_solver, self._state, range(len(soft))))
        self._collector = Collector(self._state)
        self._map = unexplored
        self._place = place = {member: at for at, member in enumerate(soft)}
        whole_base = {*hard, *soft}
        self._substitutes = {
            at: [place[other] for other in others if other in place]
            for member, at in place.items()
            if (others := substitutes.of(member)) and others <= whole_base
        }
        # For each member, the replacements in a row that gave nothing new.
        self._repeats = Counter[int]()
        self._tried: set[int] = set()  # the hashes of seeds
        self._found = 0
        self._misses = 0

    @property
    def is_spent(self) -> bool:
        """Whether too many of its seeds have been satisfiable, for the MUSes that it gave."""
        return self._misses > tuning.BASE_MISSES + MISSES_PER_MUS * self._found

    def muses(self, known: list[int]) -> Iterator[list[int]]:
        """New MUSes, until the base has no more or is spent. `known` is one of its MUSes."""
        yield from self._replacements([self._place[m] for m in known if m in self._place])
        while not self.is_spent and (seed := self._region.unexplored()):
            inside, outside = seed
            if self._is_satisfiable(inside):
                self._add_correction(outside)
                self._misses += 1
                continue
            mus = self._shrunk(self._ladder.solver.core().members)
            yield self._recorded(mus)
            yield from self._replacements(mus)
        self._region.close()

    def _replacements(self, first: list[int]) -> Iterator[list[int]]:
        """The MUSes that come of replacing one member after another. These seeds never miss."""
        stack = [first]
        while stack:
            mus = set(stack.pop())
            for member in sorted(mus.intersection(self._substitutes)):
                if (other := self._replaced(mus, member)) is not None:
                    stack.append(other)
                    yield self._recorded(other)

    def _replaced(self, mus: set[int], member: int) -> list[int] | None:
        """A new MUS that has the member's substitutes in its place, if there is one."""
        seed = frozenset(mus.union(self._substitutes[member]) - {member})
        if hash(seed) in self._tried or self._repeats[member] >= REPEATS:
            return None
        self._tried.add(hash(seed))
        if self._is_satisfiable(sorted(seed)):
            return None
        other = self._shrunk(self._ladder.solver.core().members)
        if not self._map.is_surely_new(self._members(other)):
            self._repeats[member] += 1
            return None
        self._repeats[member] = 0
        return other

    def _members(self, mus: list[int]) -> list[int]:
        return [*self._hard, *map(self._soft.__getitem__, mus)]

    def _recorded(self, mus: list[int]) -> list[int]:
        members = self._members(mus)
        self._found += 1
        self._tried.add(hash(frozenset(mus)))
        self._region.block_supersets(mus)
        self._map.remember(members)
        return members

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

        def call(solver: Solver, conflicts: int | None) -> bool | None:
            return try_without(self._state, solver, member, conflicts, self._collector)

        if self._ladder.ask(call):
            for correction in self._collector.corrections:
                self._add_correction(correction)
            return
        core = self._ladder.solver.core().members
        working.keep_only(core, among=working.members())
        for other in set(core).difference(self._corrections.without_witness(core)):
            working.mark_necessary(other)

    def _is_satisfiable(self, members: list[int]) -> bool:
        return self._ladder.ask(lambda solver, conflicts: solver.solve(members, conflicts))

    def _add_correction(self, members: list[int]) -> None:
        self._corrections.add(members)
        self._region.require_one_of(members)
