"""A working set that is a shortage: ask for a witness of each member in turn.

A smaller shortage drops what it does not use, and a model is a witness, as in any test. Tests of
whole blocks would each cost an integer search, and settle nothing. A witness that is hard to find
is left to QuickXPlain, so that it does not hold up the others.
"""

from qxcnf import tuning
from qxcnf.search.state import State
from qxcnf.search.without import try_without_each

# Visits for all the witnesses of a shortage, when a reason waits. Higher shows more sums minimal.
SHORTAGE_VISITS = 450_000
# Clauses for which reading and rotating a witness costs as much as one such visit.
CLAUSES_PER_VISIT = 8
# Members times clauses, past which a waiting reason does not start on the witnesses at all.
SHORTAGE_READING = 40_000_000


def settle_shortage(state: State) -> None:
    working = state.working
    state.compact()
    members = _largest_share_first(state)
    reading = len(members) * len(state.part.clauses)
    if state.options.settles_for_shortage and reading > SHORTAGE_READING:
        return
    solver = state.solver(members, tuning.FOR_EASY_CALLS)
    has_weights = bool(state.shortage and state.shortage.has_weights)
    conflicts = tuning.WITNESS_CONFLICTS if has_weights else tuning.TEXT_CONFLICTS
    visits = 0  # beside those of counting
    for _, verdict in try_without_each(state, solver, members, conflicts):
        if verdict is False:
            core = solver.core()
            state.shortage = core.shortage or state.shortage
            working.keep_only(core.members)
        visits += len(state.part.clauses) // CLAUSES_PER_VISIT
        is_slow = verdict is None or (
            has_weights and visits + solver.work("visits") > SHORTAGE_VISITS
        )
        if is_slow and state.options.settles_for_shortage and state.shortage_in_hand:
            return


def _largest_share_first(state: State) -> list[int]:
    """If large demands go first, the sum is left short by little, and each witness has room."""
    assert state.shortage
    from qxcnf.solvers.counting.multipliers import (
        with_sides,  # an easy formula never pays for the import
    )

    demands = with_sides(state.shortage).demands
    shares = {owner: each.multiplier * each.limit for each in demands for owner in each.owners}
    return sorted(state.working.undecided(), key=lambda member: (-shares.get(member, 0), -member))
