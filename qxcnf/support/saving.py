"""Writing a file so that it is never seen in part: beside it first, and then in its place."""

import os
import stat
import sys
from contextlib import suppress
from typing import IO, BinaryIO


class Target:
    """A path to write to. A regular file is replaced at `commit`, and a device is written at once.

    Making one checks that the path can be written. Everything raises OSError or ValueError.
    """

    def __init__(self, path: str) -> None:
        self._path = path
        self._stream: BinaryIO | None = None
        self._temporary = ""  # none for a device
        self._ignores_case = False
        is_special = os.path.exists(path) and not stat.S_ISREG(os.stat(path).st_mode)
        if is_special or path.startswith(("/dev/std", "/dev/fd/")):
            self._stream = open(path, "ab")  # noqa: SIM115
            return
        if not os.path.basename(path):
            raise ValueError("it is not a file name")
        self._path = os.path.realpath(path)
        with suppress(FileNotFoundError):
            os.close(os.open(self._path, os.O_WRONLY))
        folder = os.path.dirname(self._path)
        name = f".qxcnf-{os.urandom(6).hex()}.tmp"
        self._temporary = os.path.join(folder, name)
        # Only a trial: a run that is killed during its search leaves nothing behind.
        open(self._temporary, "xb").close()
        self._ignores_case = os.path.exists(os.path.join(folder, name.upper()))
        os.remove(self._temporary)

    def replaces(self, path: str) -> bool:
        """Whether committing would replace this input, where "-" is standard input."""
        with suppress(OSError, ValueError):
            source = os.fstat(0) if path == "-" else os.stat(path)
            return bool(self._temporary) and os.path.samestat(os.stat(self._path), source)
        return False

    def is_same(self, other: "Target") -> bool:
        if self._ignores_case:
            return self._path.casefold() == other._path.casefold()
        return self._path == other._path

    def stream(self) -> BinaryIO:
        if self._stream is None:
            self._stream = open(self._temporary, "xb")  # noqa: SIM115
            with suppress(OSError):
                os.chmod(self._temporary, stat.S_IMODE(os.stat(self._path).st_mode))
        return self._stream

    def commit(self) -> None:
        self.stream().close()
        if self._temporary:
            os.replace(self._temporary, self._path)

    def close(self) -> None:
        """Throw away what has not been committed."""
        with suppress(OSError):
            if self._stream:
                self._stream.close()
        with suppress(OSError):
            os.remove(self._temporary)


def cannot_write(name: str, error: Exception) -> str:
    return f"{name}: cannot write: {getattr(error, 'strerror', None) or error}"


def unnamed_file() -> IO[bytes]:
    """A temporary file. Where Linux can make one, that saves the slow import of `tempfile`."""
    if "tempfile" not in sys.modules:  # else the program may have told it another folder
        with suppress(AttributeError, OSError):
            folder = os.environ.get("TMPDIR") or os.environ.get("TEMP") or os.environ.get("TMP")
            return open(os.open(folder or "/tmp", os.O_TMPFILE | os.O_RDWR, 0o600), "w+b")
    import tempfile

    return tempfile.TemporaryFile()
