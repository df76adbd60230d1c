"""Which solver answers QuickXPlain's tests, and within what budget of conflicts.

Under `auto` the easy solver goes first, unless refuting is known to be hard, and gives way for good
when a call passes its budget. The strong one can lose itself in a call that other settings answer
at once, so it too has a budget, after which it starts afresh with those and a larger one.
On a small formula it starts with stable search, which suits random and crafted ones.
"""

from qxcnf import tuning
from qxcnf.sat.backends import backend
from qxcnf.state.options import AUTO
from qxcnf.state.state import State


class Ladder:
    def __init__(self, state: State) -> None:
        choice = state.options.solver
        self._hard = tuning.HARD_CONFLICTS + tuning.HARD_REFUTATIONS * state.refutation_conflicts
        is_small = len(state.part.clauses) <= tuning.SMALL_FORMULA
        self._strong = tuning.FOR_SMALL_REFUTING if is_small else tuning.FOR_REFUTING
        self.backend = backend(choice, self._strong)
        self.conflicts = self._hard if choice == AUTO else None
        if choice == AUTO and state.refutation_conflicts < tuning.EASY_REFUTATION:
            self.backend = tuning.FOR_EASY_CALLS
            self.conflicts = tuning.EASY_CONFLICTS

    def answered(self) -> None:
        if self.conflicts and self.backend is tuning.FOR_EASY_CALLS:
            self.conflicts += tuning.EASY_CONFLICTS_PER_CALL

    def climb(self) -> None:
        """After a call that passed its budget."""
        if self.backend is not tuning.FOR_EASY_CALLS:
            self._hard = min(tuning.HARD_GROWTH * self._hard, tuning.MAX_CONFLICTS)
        was_strong = self.backend is self._strong
        self.backend = tuning.FOR_RETRYING if was_strong else self._strong
        self.conflicts = self._hard
