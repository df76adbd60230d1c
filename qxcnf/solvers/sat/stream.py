"""The C stream that a solver writes its proof to.

PySAT has it flushed after every line, which costs a system call each. And it never closes it,
though Windows allows a process only 512 streams.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import IO, Any

from qxcnf.solvers.sat.native import Native, pysolvers

# The modes of `setvbuf` on Linux.
_FULL = 0
_BY_LINE = 1


@contextmanager
def tracing(solver: Native, file: IO[bytes]) -> Iterator[object]:
    """The stream on which the solver writes to the file. Both stream and solver end with it."""
    descriptor = os.dup(file.fileno())  # closing a stream closes its descriptor
    stream = None
    try:
        solver.proof = descriptor
        stream = solver.bound("tracepr")(descriptor)
        yield stream
    finally:
        solver.close()
        if stream is not None and (library := _c_library()):
            library.fclose(_pointer(stream))
        else:
            os.close(descriptor)


@contextmanager
def buffered(stream: object) -> Iterator[None]:
    """Buffer the stream for a while, on Linux. Trimming gets up to a quarter faster."""
    _set_mode(stream, _FULL)
    try:
        yield
    finally:
        _set_mode(stream, _BY_LINE)
        pysolvers.flushpr(stream)


def _set_mode(stream: object, mode: int) -> None:
    if sys.platform == "linux" and (library := _c_library()):
        from ctypes import c_size_t

        library.setvbuf(_pointer(stream), None, mode, c_size_t(0))


@cache
def _c_library() -> Any:
    """The C library of Python and its extensions, or None if it cannot be called."""
    with suppress(ImportError, OSError):
        from ctypes import CDLL

        return CDLL("ucrtbase" if sys.platform == "win32" else None)
    return None


def _pointer(stream: object) -> object:
    from ctypes import PYFUNCTYPE, c_char_p, c_void_p, py_object, pythonapi

    opened = PYFUNCTYPE(c_void_p, py_object, c_char_p)(("PyCapsule_GetPointer", pythonapi))
    return c_void_p(opened(stream, None))
