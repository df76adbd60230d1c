"""The progress bar."""

import os
import sys
import time
from contextlib import suppress

_DELAY_SECONDS = 1
_BAR = 24


def members_settled(settled: int, left: int) -> str:
    if not left:
        return "searching"
    bar = "#" * (_BAR * settled // left)
    return f"[{bar:.<{_BAR}}] {settled} of {left} members settled"


class ProgressBar:
    """One line on standard error, which must be a terminal."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        self._shown = ""

    def update(self, found: str) -> None:
        seconds = time.monotonic() - self._started
        if seconds >= _DELAY_SECONDS:
            self._show(f"{found}, {seconds:.0f} s")

    def clear(self) -> None:
        self._show("")

    def _show(self, line: str) -> None:
        with suppress(OSError):
            line = line[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1]
            if line != self._shown:
                sys.stderr.write(f"\r{line:<{len(self._shown)}}\r")
                sys.stderr.flush()
                self._shown = line
