"""Batches: deciding a few hundred members at a time, with all the others as background.

Every selector lengthens the solver's lemmas, so thousands of them make each test slow. A member
that is necessary among its batch is necessary in the working set, and stays so as that shrinks.
"""

from qxcnf import tuning
from qxcnf.shrink.hitting import settle_by_hitting
from qxcnf.shrink.oracle import Oracle
from qxcnf.shrink.predicates import Unsatisfiable
from qxcnf.state.state import State
from qxcnf.state.working import DROPPED


def settle_in_batches(state: State) -> None:
    """QuickXPlain on the least used members of a confirmed working set, until one batch is left."""
    while True:
        undecided = state.usage.most_used_first(state.working.undecided())
        batch = _last_batch(undecided, tuning.BATCH)
        if len(batch) == len(undecided):
            return
        Oracle(state, Unsatisfiable(state, batch), batch).run_on_part()


def settle_with_hitting_sets(state: State) -> None:
    """Decide batch after batch, until one passes its budget. It pays where refuting is hard."""
    if state.refutation_conflicts < tuning.HARD_REFUTATION:
        return
    size = tuning.BATCH
    while batch := _last_batch(state.working.undecided(), size):
        is_settled = settle_by_hitting(state, batch)
        if not is_settled and size == tuning.BATCH:
            return
        # Where little stays, a batch costs little more than its refutation, so take a larger one.
        kept = sum(state.working.status[member] != DROPPED for member in batch)
        size = 2 * size if kept < tuning.SPARSE_BATCH * size else tuning.BATCH


def _last_batch(members: list[int], size: int) -> list[int]:
    """The last members, or all of them if few more are left."""
    return members if len(members) <= tuning.LAST_BATCH * size else members[-size:]
