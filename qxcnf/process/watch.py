"""When to stop."""

import math
import time
import warnings
from collections.abc import Callable

from qxcnf.errors import UsageError
from qxcnf.support import log

POLL_SECONDS = 0.05


class Watch:
    """A deadline that can be brought forward, and who is told how the search goes.

    `on_tick` gets the members settled and the members left. `on_log` gets a line for each phase.
    """

    def __init__(
        self, timeout: float | None = None, on_warning: Callable[[str], None] = warnings.warn
    ) -> None:
        if timeout is not None and not (isinstance(timeout, int | float) and timeout >= 0):
            raise UsageError(f"the timeout is a number of seconds, not {timeout!r}")
        self._deadline = math.inf if timeout is None else time.monotonic() + timeout
        self.on_tick: Callable[[int, int], None] | None = None
        self.on_log: Callable[[str], None] | None = None
        self._on_warning = on_warning
        self._warned: set[str] = set()
        self._outer: Watch | None = None
        self.effort: float | None = None  # of each search, in propagations

    def warn(self, message: str) -> None:
        """Pass on a warning, once."""
        if message not in self._warned:
            self._warned.add(message)
            self._on_warning(message)

    def log(self, phase: str, started: float, outcome: str = "") -> None:
        """Log a phase that began at this reading of `time.perf_counter`."""
        if self.on_log:
            self.on_log(log.line(phase, time.perf_counter() - started, outcome))

    def within(self, seconds: float) -> "Watch":
        """A watch for a side task, which expires after so long, or with this one."""
        inner = Watch(seconds, self.warn)
        inner.on_log = self.on_log
        inner.effort = self.effort
        inner._outer = self
        return inner

    def limited(self, effort: float) -> "Watch":
        """A watch under which each search also stops after so much work."""
        inner = self.within(math.inf)
        inner.on_tick = self.on_tick
        inner.effort = effort
        return inner

    @property
    def expired(self) -> bool:
        return time.monotonic() >= self._deadline or bool(self._outer and self._outer.expired)

    def expire(self) -> None:
        self._deadline = -math.inf
