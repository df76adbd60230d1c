"""When to stop."""

import math
import time
from collections.abc import Callable

from qxcnf.errors import UsageError

POLL_SECONDS = 0.05


class Watch:
    """A deadline that can be brought forward. `on_tick` gets the members settled and left."""

    def __init__(self, timeout: float | None = None) -> None:
        if timeout is not None and not (isinstance(timeout, int | float) and timeout >= 0):
            raise UsageError(f"the timeout is a number of seconds, not {timeout!r}")
        self._deadline = math.inf if timeout is None else time.monotonic() + timeout
        self.on_tick: Callable[[int, int], None] | None = None

    @property
    def expired(self) -> bool:
        return time.monotonic() >= self._deadline

    def expire(self) -> None:
        self._deadline = -math.inf
