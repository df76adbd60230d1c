"""Which solver answers QuickXPlain's tests, and within what budget of conflicts.

Under `auto` the easy solver goes first, unless refuting is known to be hard, and gives way for good
when a call passes its budget. The strong one can lose itself in a call that other settings answer
at once, so it too has a budget, after which it starts afresh with those and a larger one.
On a small formula it starts with stable search, which suits random and crafted ones.
"""

from collections.abc import Callable
from typing import Generic, TypeVar

from qxcnf import tuning
from qxcnf.options import AUTO, CP_SAT
from qxcnf.search.state import State
from qxcnf.solvers.sat.start import backend
from qxcnf.tuning import Backend

# Conflicts that the first solver gets for one call. Higher changes to a stronger one later.
EASY_CONFLICTS = 20_000
# What is added to HARD_CONFLICTS, in refutations. Higher starts CaDiCaL afresh less often.
RETRY_REFUTATIONS = 2
# The factor by which CaDiCaL's budget grows at each fresh start. Higher means fewer of them.
HARD_GROWTH = 4

S = TypeVar("S")


class Ladder(Generic[S]):
    """`load` makes a solver of some back end. It is called when one is first needed.

    `first` takes the place of the easy solver, for a caller that mostly asks for models. It is
    used if a refutation fits well into its budget.
    """

    def __init__(
        self, state: State, load: Callable[[Backend], S], first: Backend | None = None
    ) -> None:
        choice = state.options.solver if state.part.has_clauses else CP_SAT
        self._load = load
        self._solver: S | None = None
        spare = RETRY_REFUTATIONS * state.refutation_conflicts
        self._hard = tuning.HARD_CONFLICTS + spare
        is_small = len(state.part.clauses) <= tuning.SMALL_FORMULA
        self._strong = tuning.FOR_SMALL_REFUTING if is_small else tuning.FOR_REFUTING
        self.backend = backend(choice, self._strong)
        self.conflicts = self._hard if choice == AUTO else None
        if first:
            is_easy = state.refutation_conflicts + spare < EASY_CONFLICTS
        else:
            is_easy = state.refutation_conflicts < tuning.EASY_REFUTATION
        if choice == AUTO and is_easy:
            self.backend = first or tuning.FOR_EASY_CALLS
            self.conflicts = EASY_CONFLICTS

    @property
    def solver(self) -> S:
        if self._solver is None:
            self._solver = self._load(self.backend)
        return self._solver

    def reload(self) -> None:
        self._solver = None

    def ask(self, call: Callable[[S, int | None], bool | None]) -> bool:
        """Make a call with a budget of conflicts, on one solver after another until it ends."""
        while (verdict := call(self.solver, self.conflicts)) is None:
            self._climb()
        return verdict

    def _climb(self) -> None:
        if self.backend in (self._strong, tuning.FOR_RETRYING):
            self._hard = min(HARD_GROWTH * self._hard, tuning.MAX_CONFLICTS)
        was_strong = self.backend is self._strong
        self.backend = tuning.FOR_RETRYING if was_strong else self._strong
        self.conflicts = self._hard
        self.reload()
