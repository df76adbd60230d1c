"""Batches: deciding a few hundred members at a time, with all the others as background.

Every selector lengthens the solver's lemmas, so thousands of them make each test slow. A member
that is necessary among its batch is necessary in the working set, and stays so as that shrinks.
"""

from qxcnf import tuning
from qxcnf.search.mus.hitting import settle_by_hitting
from qxcnf.search.oracle import Oracle
from qxcnf.search.predicates import Unsatisfiable
from qxcnf.search.state import State
from qxcnf.search.working import DROPPED, UNDECIDED


def has_several_batches(state: State) -> bool:
    return state.working.count(UNDECIDED) > tuning.LAST_BATCH * tuning.BATCH


def settle_in_batches(state: State) -> None:
    """QuickXPlain on the least used members of a confirmed working set, until one batch is left."""
    while has_several_batches(state):
        batch = _next_batch(state, tuning.BATCH)
        Oracle(state, Unsatisfiable(state, batch), batch).run_on_part()


def settle_with_hitting_sets(state: State) -> None:
    """Decide batch after batch, until one passes its budget. It pays where refuting is hard."""
    size = tuning.BATCH
    while batch := _next_batch(state, size):
        is_settled = settle_by_hitting(state, batch)
        if not is_settled and size == tuning.BATCH:
            return
        # Where little stays, a batch costs little more than its refutation, so take a larger one.
        kept = sum(state.working.status[member] != DROPPED for member in batch)
        size = 2 * size if kept < tuning.SPARSE_BATCH * size else tuning.BATCH


def _next_batch(state: State, size: int) -> list[int]:
    """The least used of the undecided members, or all of them if few more are left."""
    undecided = state.usage.most_used_first(state.working.undecided())
    return undecided if len(undecided) <= tuning.LAST_BATCH * size else undecided[-size:]
