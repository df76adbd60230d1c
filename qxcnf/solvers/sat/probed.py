"""Remembering the outcome of the probe, so that an untested PySAT costs its user only one."""

import os
import sys
from contextlib import suppress
from hashlib import sha256

from qxcnf.solvers.sat import native, start

_WORDS = {True: "private calls work", False: "private calls fail"}


def recall() -> bool | None:
    """Whether the private calls worked; None if this installation has not been probed."""
    with suppress(OSError, ValueError), open(_path(), encoding="ascii") as file:
        return {words: works for works, words in _WORDS.items()}.get(file.read())
    return None


def remember(works: bool) -> None:
    """Without a folder to write to, every run probes."""
    with suppress(OSError):
        os.makedirs(os.path.dirname(_path()), exist_ok=True)
        with open(_path(), "w", encoding="ascii") as file:
            file.write(_WORDS[works])


def _path() -> str:
    """A file for this interpreter, this build of PySAT and these calls of ours."""
    identity = [start.VERSION, sys.version]
    for module in (native.pysolvers, native):
        if path := getattr(module, "__file__", None):
            status = os.stat(path)
            identity += [path, str(status.st_size), str(status.st_mtime_ns)]
    folder = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    name = f"probe-{sha256(ascii(identity).encode()).hexdigest()[:16]}"
    return os.path.join(folder or os.path.expanduser("~/.cache"), "qxcnf", name)
