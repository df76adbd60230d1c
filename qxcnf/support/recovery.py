"""What a child process can try if it crashes. It tells its parent beforehand."""

from collections.abc import Callable

Remedy = Callable[[], None]  # run in a new child, before the task starts again

_listeners: list[Callable[[Remedy], None]] = []


def send_to(listener: Callable[[Remedy], None]) -> None:
    _listeners[:] = [listener]


def offer(remedy: Remedy) -> None:
    """The first offer of a process counts."""
    if _listeners:
        _listeners.pop()(remedy)
