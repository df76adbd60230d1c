"""The oracle: answers QuickXPlain's tests, without the solver where the mode allows.

    textbook   one solver call for each test
    preferred  true if the block misses the last core, false if it holds a necessary member
    fast       as preferred, and whatever lies outside a core is dropped at once

For correction sets, the members that the last model falsifies play the part of the core.
Dropping is sound because an earlier "false" stays false in a smaller working set, but it loses
the preferred answer.
"""

from collections import deque
from collections.abc import Iterable, Iterator

from qxcnf.quickxplain import Call, calls, split_function
from qxcnf.search.predicates import Predicate, Unsatisfiable
from qxcnf.search.state import State
from qxcnf.search.working import DROPPED, NECESSARY
from qxcnf.solvers.tally import Count


class Oracle:
    """Runs QuickXPlain on `order`, which lists the members from the most preferred."""

    def __init__(self, state: State, predicate: Predicate, order: list[int]) -> None:
        working = state.working
        tally = state.tally
        self._predicate = predicate
        self._working = working
        self._order = order
        self._mode = state.options.mode
        self._split = state.options.split
        self._tally = tally
        self._position = {member: at for at, member in enumerate(order)}
        # Flags by position, so that a block is checked by one scan in C.
        self._in_core = bytearray([1]) * len(order)
        self._necessary = bytearray(working.status[member] == NECESSARY for member in order)

    def run(self, test_empty_set: bool) -> None:
        """The opening test and, if it succeeds, QuickXPlain to its end."""
        if self.opening_test():
            deque(self.minimise(test_empty_set), maxlen=0)

    def run_on_part(self) -> None:
        """QuickXPlain on some members of a confirmed working set: the others are its background."""
        deque(self.minimise(test_empty_set=True), maxlen=0)

    def opening_test(self) -> bool:
        """Whether the whole working set has the property. A refutation in trimming counts."""
        self._tally.add(Count.ANALYZED, len(self._order))
        if not self._working.holds and self._ask([]):
            self._working.confirm()
        return self._count(self._working.holds, Count.BY_SOLVER)

    def minimise(self, test_empty_set: bool) -> Iterator[Call]:
        """Run QuickXPlain, after the opening test. What stays in the working set is minimal."""
        assert self._working.holds
        size = len(self._order)
        for call in calls(size, self._holds_without, split_function(self._split), test_empty_set):
            if call.keeps:
                self._working.mark_necessary(self._order[call.start])
            yield call

    def _holds_without(self, start: int, stop: int) -> bool:
        shortcuts = self._mode != "textbook"
        if shortcuts and self._necessary.find(1, start, stop) >= 0:
            return self._count(False, Count.BY_NECESSARY)
        status = self._working.status
        block = [member for member in self._order[start:stop] if status[member] != DROPPED]
        if shortcuts and (news := [member for member in block if status[member] == NECESSARY]):
            self._flag(self._necessary, news)  # found by another process
            return self._count(False, Count.BY_NECESSARY)
        if shortcuts and self._in_core.find(1, start, stop) < 0:
            self._working.drop(block)
            return self._count(True, Count.BY_CORE)
        return self._count(self._ask(block), Count.BY_SOLVER)

    def _ask(self, block: list[int]) -> bool:
        reply = self._predicate.without(block)
        if reply.holds:
            self._working.drop(block)
            if self._mode == "fast":
                self._working.keep_only(reply.members, among=self._order)
            self._in_core = bytearray(len(self._order))
            self._flag(self._in_core, reply.members)
        else:
            self._flag(self._necessary, reply.members)
        return reply.holds

    def _flag(self, flags: bytearray, members: Iterable[int]) -> None:
        for member in members:
            if member in self._position:  # rotation reaches beyond a batch
                flags[self._position[member]] = 1

    def _count(self, answer: bool, source: Count) -> bool:
        self._tally.add(Count.TRUE if answer else Count.FALSE)
        self._tally.add(source)
        return answer


def conflict_oracle(state: State, predicate: Unsatisfiable | None = None) -> Oracle:
    """The oracle for a MUS. Only `fast` is free to reorder the members."""
    order = state.working.members()
    if state.options.mode == "fast":
        # With the necessary members out of the way, the others can go in large blocks.
        order = state.usage.most_used_first(order)
        order.sort(key=lambda member: state.working.status[member] != NECESSARY)
    return Oracle(state, predicate or Unsatisfiable(state), order)
