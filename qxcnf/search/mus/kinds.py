"""Whole kinds first: QuickXPlain over the kinds of constraint, before it goes over the members.

Without cores, every test costs a whole solve. A conflict often needs few of the kinds, and one test
then drops all members of a kind. What stays is still unsatisfiable, since each drop was tested.
"""

from qxcnf.quickxplain import calls, split_function
from qxcnf.search.predicates import Unsatisfiable
from qxcnf.search.state import State
from qxcnf.search.working import NECESSARY


def drop_kinds(kinds: list[list[int]], predicate: Unsatisfiable, state: State) -> None:
    """`kinds` lists the members of each, from a confirmed working set."""
    working = state.working

    def holds_without(start: int, stop: int) -> bool:
        block = [member for kind in kinds[start:stop] for member in kind]
        if any(working.status[member] == NECESSARY for member in block):
            return False
        holds = predicate.without(block).holds
        if holds:
            working.drop(block)
        return holds

    for _ in calls(len(kinds), holds_without, split_function("half"), has_background=True):
        pass
