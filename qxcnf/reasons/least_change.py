"""The search for the least change of some bounds that leaves a solution.

A larger change allows all that a smaller one does. So a refutation of one change holds for all
below it, and a model for all above. The search gallops up to a model, and then bisects.
"""

from typing import NamedTuple, Protocol

from qxcnf.answers.explanation import AmountStatus

# The most values of one kind's bound that are tried. Higher shows more amounts to be smallest.
AMOUNT_TRIES = 12
# The most tries for one kind that may end undecided.
AMOUNT_DOUBTS = 2


class Trial(NamedTuple):
    has_model: bool | None  # None if that was left undecided
    refuted: int = 0  # the largest change that its refutation rules out
    is_by_sum: bool = False  # then the next change to try is the first that the sum leaves


class Changes(Protocol):
    """The changes of one kind's bounds."""

    @property
    def largest(self) -> int:
        """With it, the bounds say nothing."""

    def after(self, change: int) -> int:
        """The least change above this one that makes a difference."""

    def attempt(self, change: int) -> Trial: ...


class LeastChange:
    def __init__(self, changes: Changes, refuted: int = 0, tries: int | None = None) -> None:
        self._changes = changes
        self._refuted = refuted  # the largest change that is shown not to do
        self._failed = refuted  # the largest that was refuted or left undecided
        self._enough: int | None = None  # the smallest that has a model
        self._doubts = 0
        self._tries_left = AMOUNT_TRIES if tries is None else tries

    def run(self) -> tuple[AmountStatus, int | None]:
        self._gallop()
        self._bisect()
        least = self._changes.after(self._refuted)
        if self._enough is not None:
            return "smallest" if self._enough == least else "enough", self._enough
        if self._refuted >= self._changes.largest:
            return "other-conflicts", None
        return "at-least", least

    def _gallop(self) -> None:
        """Try ever larger changes, until one has a model."""
        stride = 0
        while self._enough is None and self._failed < self._changes.largest and self._may_try():
            change = min(self._changes.after(self._failed + stride), self._changes.largest)
            if not self._try(change).is_by_sum:
                stride = 2 * stride + 1

    def _bisect(self) -> None:
        """Halve the gap between the largest change that failed and the smallest with a model."""
        while self._enough is not None and self._may_try():
            change = self._changes.after((self._failed + self._enough) // 2)
            if change >= self._enough:
                change = self._changes.after(self._failed)
            if change >= self._enough:
                return
            self._try(change)

    def _may_try(self) -> bool:
        return self._tries_left > 0 and self._doubts <= AMOUNT_DOUBTS

    def _try(self, change: int) -> Trial:
        self._tries_left -= 1
        trial = self._changes.attempt(change)
        if trial.has_model:
            self._enough = change
        elif trial.has_model is None:
            self._doubts += 1
            self._failed = change
        else:
            self._refuted = trial.refuted
            self._failed = trial.refuted
        return trial
