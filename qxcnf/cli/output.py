"""Where text goes: results to standard output or a file, all else to standard error."""

import os
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from errno import EINVAL
from itertools import islice
from typing import BinaryIO, NamedTuple

from qxcnf.cli.exits import PipeClosed
from qxcnf.errors import Keyword, QxcnfError, UsageError
from qxcnf.report.terminal import SYMBOLS, Style
from qxcnf.support.messages import printable
from qxcnf.support.saving import Target, cannot_write

_BATCH = 4096
_WAIT_SECONDS = 0.002


def say(message: str) -> None:
    if sys.stderr:
        with suppress(OSError):
            print(f"qxcnf: {printable(message)}", file=sys.stderr, flush=True)


def in_flags(parts: Iterable[str]) -> str:
    """A message, with its options spelled as on the command line."""
    return "".join(f"--{p.replace('_', '-')}" if isinstance(p, Keyword) else p for p in parts)


def _write_all(stream: BinaryIO, data: memoryview) -> None:
    """Write every byte, though unbuffered or non-blocking output may take only a part."""
    while True:
        try:
            if not data:
                return stream.flush()
            written = stream.write(data)
        except BlockingIOError as error:
            written = getattr(error, "characters_written", 0)
        if not written:
            time.sleep(_WAIT_SECONDS)
        data = data[written or 0 :]


def _terminal_width() -> int:
    from shutil import get_terminal_size  # slow to import

    return get_terminal_size().columns


def _colour_wanted() -> bool:
    # Of Windows's consoles, only Windows Terminal is sure to understand the codes.
    capable = os.environ.get("TERM") != "dumb" and (os.name != "nt" or "WT_SESSION" in os.environ)
    return capable and not os.environ.get("NO_COLOR")


class Output:
    """Standard output or a file. A regular file is replaced at `commit`, by a complete one."""

    def __init__(self, path: str | None) -> None:
        self._name = "standard output"
        self._target: Target | None = None
        self._encoding = "utf-8"
        try:
            if path is not None and path != "-":
                self._name = path
                self._target = Target(path)
            elif sys.stdout is None:
                raise ValueError("it is closed")
        except (OSError, ValueError) as error:
            raise UsageError(cannot_write(self._name, error)) from None

    @property
    def is_standard(self) -> bool:
        return self._target is None

    @property
    def is_terminal(self) -> bool:
        return self.is_standard and sys.stdout.isatty()

    def is_file(self, path: str) -> bool:
        return self._target is not None and self._target.replaces(path)

    def is_same(self, other: "Output") -> bool:
        if self._target and other._target:
            return self._target.is_same(other._target)
        return self.is_standard and other.is_standard

    def for_people(self) -> Style:
        """Switch from UTF-8 to the encoding of standard output, and say what it can show."""
        if self._target:
            return Style()
        self._encoding = sys.stdout.encoding or "ascii"
        return Style(
            colour=self.is_terminal and _colour_wanted(),
            unicode=SYMBOLS.encode(self._encoding, "ignore").decode(self._encoding) == SYMBOLS,
            width=_terminal_width() if self.is_terminal else 80,
        )

    def write(self, pieces: Iterable[str]) -> None:
        remaining = iter(pieces)
        while batch := list(islice(remaining, _BATCH)):
            self.send("".join(batch))

    def send(self, text: str) -> None:
        """Write at once, for a reader who is waiting."""
        self.send_bytes(text.encode(self._encoding, "backslashreplace"))

    def send_bytes(self, data: bytes) -> None:
        with self._writing():
            stream = self._target.stream() if self._target else sys.stdout.buffer
            _write_all(stream, memoryview(data))

    def commit(self) -> None:
        if self._target:
            with self._writing():
                self._target.commit()

    def close(self) -> None:
        if self._target:
            self._target.close()

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            # Windows reports a closed pipe as an invalid argument.
            if isinstance(error, BrokenPipeError) or (os.name == "nt" and error.errno == EINVAL):
                raise PipeClosed from None
            raise QxcnfError(cannot_write(self._name, error)) from None


STDIN = "<stdin>"

# The parameters whose file a result can stand in for.
FORMULA = "file"
CHOICES = "choices"


class Input(NamedTuple):
    parameter: str  # the argument or option that names it
    path: str


def name_of(path: str) -> str:
    return STDIN if path == "-" else path


def replaces_input(
    output: Output, flag: str, inputs: Iterable[Input], allowed: str | None = None
) -> bool:
    """Whether the output is the input of the `allowed` parameter. Any other input is refused."""
    replaced = [each for each in inputs if output.is_file(each.path)]
    for parameter, path in replaced:
        if parameter != allowed:
            raise UsageError(f"{flag} would replace the input {name_of(path)}: name another file")
    return bool(replaced)
