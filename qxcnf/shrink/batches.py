"""Batches: QuickXPlain on a few hundred members at a time, with all the others as background.

Every selector lengthens the solver's lemmas, so thousands of them make each test slow. A member
that is necessary among its batch is necessary in the working set, and stays so as that shrinks.
"""

from qxcnf import tuning
from qxcnf.shrink.oracle import Oracle
from qxcnf.shrink.predicates import Unsatisfiable
from qxcnf.state.state import State


def settle_in_batches(state: State) -> None:
    """Decide the least used members of a confirmed working set, until about one batch is left."""
    while len(undecided := state.working.undecided()) > tuning.LAST_BATCH * tuning.BATCH:
        batch = state.usage.most_used_first(undecided)[-tuning.BATCH :]
        Oracle(state, Unsatisfiable(state, batch), batch).run_on_part()
