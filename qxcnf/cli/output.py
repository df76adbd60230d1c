"""Where text goes: results to standard output or a file, all else to standard error."""

import os
import stat
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from errno import EINVAL
from itertools import islice
from typing import BinaryIO

from qxcnf.cli.exits import PipeClosed
from qxcnf.errors import QxcnfError, UsageError
from qxcnf.messages import printable
from qxcnf.report.terminal import SYMBOLS, Style

_BATCH = 4096
_WAIT_SECONDS = 0.002


def say(message: str) -> None:
    if sys.stderr:
        with suppress(OSError):
            print(f"qxcnf: {printable(message)}", file=sys.stderr, flush=True)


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
        self._path = None if path == "-" else path
        self._stream: BinaryIO | None = None
        self._target = self._temporary = ""
        self._encoding = "utf-8"
        try:
            self._prepare()
        except (OSError, ValueError) as error:
            raise UsageError(self._cannot_write(error)) from None

    def _prepare(self) -> None:
        if self._path is None:
            if sys.stdout is None:
                raise ValueError("it is closed")
            self._stream = sys.stdout.buffer
            return
        exists = os.path.exists(self._path)
        is_special = exists and not stat.S_ISREG(os.stat(self._path).st_mode)
        if is_special or self._path.startswith(("/dev/std", "/dev/fd/")):
            self._stream = open(self._path, "ab")  # noqa: SIM115
            return
        if not os.path.basename(self._path):
            raise ValueError("it is not a file name")
        self._target = os.path.realpath(self._path)
        with suppress(FileNotFoundError):
            os.close(os.open(self._target, os.O_WRONLY))
        folder = os.path.dirname(self._target)
        self._temporary = os.path.join(folder, f".qxcnf-{os.urandom(6).hex()}.tmp")
        # Only a trial: a run that is killed during its search leaves nothing behind.
        open(self._temporary, "xb").close()
        os.remove(self._temporary)

    @property
    def is_standard(self) -> bool:
        return self._path is None

    @property
    def is_terminal(self) -> bool:
        return self.is_standard and sys.stdout.isatty()

    def is_file(self, path: str) -> bool:
        """Whether committing would replace this input, which may be standard input."""
        with suppress(OSError, ValueError):
            source = os.fstat(0) if path == "-" else os.stat(path)
            return bool(self._target) and os.path.samestat(os.stat(self._target), source)
        return False

    def is_same(self, other: "Output") -> bool:
        return (self._target or self._path) == (other._target or other._path)

    def for_people(self) -> Style:
        """Switch from UTF-8 to the encoding of standard output, and say what it can show."""
        if self._path is not None:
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
            _write_all(self._open(), memoryview(data))

    def commit(self) -> None:
        if self._temporary:
            with self._writing():
                self._open().close()
                os.replace(self._temporary, self._target)

    def close(self) -> None:
        with suppress(OSError):
            if self._stream and self._path is not None:
                self._stream.close()
        with suppress(OSError):
            os.remove(self._temporary)

    def _open(self) -> BinaryIO:
        if self._stream is None:
            self._stream = open(self._temporary, "xb")  # noqa: SIM115
            with suppress(OSError):
                os.chmod(self._temporary, stat.S_IMODE(os.stat(self._target).st_mode))
        return self._stream

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            # Windows reports a closed pipe as an invalid argument.
            if isinstance(error, BrokenPipeError) or (os.name == "nt" and error.errno == EINVAL):
                raise PipeClosed from None
            raise QxcnfError(self._cannot_write(error)) from None

    def _cannot_write(self, error: Exception) -> str:
        name = "standard output" if self._path is None else self._path
        return f"{name}: cannot write: {getattr(error, 'strerror', None) or error}"
