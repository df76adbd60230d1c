"""Rounds of QuickXPlain under CP-SAT: over whole kinds first, and with hard tests put off.

Every test costs a whole solve. A conflict often needs few of the kinds, and one test then drops all
members of a kind. A test that passes the budget of its round counts as a no, so its block is split.
The next round has a larger budget, and a smaller set. This is sound because a block is dropped only
by a refutation, and a member is marked as necessary only by a model of all the others.
"""

from qxcnf.options import Technique
from qxcnf.quickxplain import calls, split_function
from qxcnf.search.predicates import Unsatisfiable
from qxcnf.search.state import State
from qxcnf.search.working import DROPPED, NECESSARY, UNDECIDED
from qxcnf.support import log

# The least budget of a test in the first round, in conflicts. Higher puts fewer tests off.
FIRST_ROUND_CONFLICTS = 3000
# The factor by which it grows from round to round.
ROUND_GROWTH = 4


def settle_in_rounds(kinds: list[list[int]], predicate: Unsatisfiable, state: State) -> None:
    """`kinds` lists the members of each, from a confirmed working set."""
    working = state.working
    conflicts = None
    if state.uses(Technique.PUTTING_OFF):
        conflicts = max(FIRST_ROUND_CONFLICTS, 2 * predicate.conflicts)
    if state.uses(Technique.KINDS) and any(len(own) > 1 for own in kinds):
        with log.phase(Technique.KINDS.value, working.describe):
            _round(kinds, predicate, state, conflicts)
    while conflicts and working.count(UNDECIDED):
        with log.phase(Technique.PUTTING_OFF.value, working.describe):
            if _round([[member] for member in working.undecided()], predicate, state, conflicts):
                return
        conflicts *= ROUND_GROWTH


def _round(
    units: list[list[int]], predicate: Unsatisfiable, state: State, conflicts: int | None
) -> bool:
    """Drop what can go of these lists of members. Returns whether each test was decided."""
    working = state.working
    is_decided = True

    def holds_without(start: int, stop: int) -> bool:
        nonlocal is_decided
        block = [m for unit in units[start:stop] for m in unit if working.status[m] != DROPPED]
        if any(working.status[member] == NECESSARY for member in block):
            return False
        if not block:
            return True
        reply = predicate.within(conflicts, block)
        if reply is None:
            is_decided = False
            return False
        if reply.holds:
            working.keep_only(reply.members)
        return reply.holds

    for call in calls(len(units), holds_without, split_function("half"), has_background=True):
        own = units[call.start]
        if call.keeps and len(own) == 1 and working.status[own[0]] == UNDECIDED:
            if is_decided:  # then the loop may have inferred it from an earlier model
                working.mark_necessary(own[0])
            elif call.answer is None:
                holds_without(call.start, call.stop)
    return is_decided
