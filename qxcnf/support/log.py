"""The log of `--verbose`, inside a child process: each phase, its time, and what it left."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_sink: Callable[[str], None] | None = None


def send_to(sink: Callable[[str], None]) -> None:
    global _sink
    _sink = sink


def line(name: str, seconds: float, outcome: str = "") -> str:
    return f"{name}: {seconds:.2f} s" + (f", {outcome}" if outcome else "")


@contextmanager
def phase(name: str, outcome: Callable[[], str]) -> Iterator[None]:
    started = time.perf_counter()
    yield
    if _sink:
        _sink(line(name, time.perf_counter() - started, outcome()))
