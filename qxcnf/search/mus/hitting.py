"""Hitting sets: settle a batch of members with many models and a single refutation.

Every model falsifies a set of members, and every MUS holds one of those. So keep such correction
sets, and a *chosen* set that meets them all. While the chosen members have a model, it gives a new
correction set, and one of its members is chosen too. A member stays chosen only while it is the
only chosen one in some correction set.

The model of that set satisfies all chosen members but this one, so each has a witness. Once the
solver refutes the chosen members, the others of the batch can go, and all that stay are necessary.
It is the implicit hitting set method, with minimal sets in place of minimum ones.

On some formulas, such as random ones, the sets are very many. Past a budget QuickXPlain takes over.
"""

from collections.abc import Collection
from functools import partial
from itertools import chain, compress

from qxcnf import tuning
from qxcnf.errors import SearchError
from qxcnf.search.ladder import Ladder
from qxcnf.search.mus.hitting_set import MinimalHittingSet
from qxcnf.search.rotation import rotate
from qxcnf.search.state import State
from qxcnf.search.working import DROPPED
from qxcnf.solvers.sat.solver import SelectorSolver

# Members with a selector in one batch. Higher keeps lemmas for longer, and makes them longer.
BATCH = 250
# The last batch takes all undecided members, if they fill at most this many batches.
LAST_BATCH = 1.5
# What each correction set adds to HITTING_CONFLICTS.
HITTING_GROWTH = 0.1
# The next batch is twice as large if under this share of one stays. Higher means fewer refutations,
# and more correction sets.
SPARSE_BATCH = 0.12


def settle_with_hitting_sets(state: State) -> None:
    """Decide batch after batch, from the least used members, until one passes its budget."""
    size = BATCH
    while undecided := state.usage.most_used_first(state.working.undecided()):
        batch = undecided if len(undecided) <= LAST_BATCH * size else undecided[-size:]
        is_settled = settle_by_hitting(state, batch)
        if not is_settled and size == BATCH:
            return
        # Where little stays, a batch costs little more than its refutation, so take a larger one.
        kept = sum(state.working.status[member] != DROPPED for member in batch)
        size = 2 * size if kept < SPARSE_BATCH * size else BATCH


def settle_by_hitting(state: State, batch: list[int]) -> bool:
    """Decide a batch, given from its most used member. False if the budget ran out first."""
    assert state.working.holds
    state.compact()
    models = _Models(state, batch)
    hitting = MinimalHittingSet(batch)
    budget: float = state.refutation_conflicts  # for making correction sets smaller
    effort: float = tuning.HITTING_CONFLICTS  # on one of them
    while len(hitting.chosen) < len(batch) and models.exists(hitting.chosen):
        correction = models.improved(int(effort))
        if len(correction) == 1:
            necessary = rotate(state, correction[0], models.last())
            for member in sorted(set(necessary).intersection(batch)):
                hitting.meet([member])
            budget += effort  # this much is gained even if the rest fails
            continue
        hitting.meet(correction)
        budget -= effort
        if budget < 0:
            return False
        # The more sets it takes, the more it pays to have them small.
        effort += HITTING_GROWTH
    state.working.keep_only(hitting.chosen, among=batch)
    for member in hitting.chosen:
        state.working.mark_necessary(member)
    return True


class _Models:
    """A solver with selectors for the batch. The rest of the working set is hard."""

    def __init__(self, state: State, batch: list[int]) -> None:
        self._working = state.working
        self._ladder = Ladder(state, partial(SelectorSolver, state, batch), tuning.FOR_SWEEPING)
        clauses_of = state.part.clauses_of
        self._clauses = [clause for member in batch for clause in clauses_of[member]]
        self._owners = [member for member in batch for _ in clauses_of[member]]
        self._literals = set(chain.from_iterable(self._clauses))

    def exists(self, members: Collection[int]) -> bool:
        def call(solver: SelectorSolver, conflicts: int | None) -> bool | None:
            self._working.fix_decided(solver)
            solver.prefer_present()
            return solver.solve(filter(solver.selectors.__contains__, members), conflicts)

        return self._ladder.ask(call)

    def improved(self, conflicts: int) -> list[int]:
        """What the last model falsifies, after cheap calls that each satisfy more."""
        solver = self._ladder.solver
        while True:
            true = solver.true_among(self._literals)
            falsified = dict.fromkeys(compress(self._owners, map(true.isdisjoint, self._clauses)))
            if not falsified:
                raise SearchError("a working set that was refuted has a model")
            if len(falsified) == 1:
                return list(falsified)
            satisfied = [member for member in solver.selectors if member not in falsified]
            if not solver.solve(satisfied, conflicts, solver.one_of(falsified)):
                return list(falsified)

    def last(self) -> set[int]:
        """The model behind a correction set of one member, after which no call has been made."""
        return self._ladder.solver.model()
