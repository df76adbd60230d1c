"""The C stream that a solver writes its proof to.

PySAT has it flushed after every line, which costs a system call each.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache

from qxcnf.sat.native import pysolvers

# The modes of `setvbuf`.
_FULL = 0
_BY_LINE = 1


@contextmanager
def buffered(stream: object) -> Iterator[None]:
    """Buffer the stream for a while. It outlives its file, so it is flushed afterwards."""
    set_mode = _mode_setter()
    set_mode(stream, _FULL)
    try:
        yield
    finally:
        set_mode(stream, _BY_LINE)
        pysolvers.flushpr(stream)


@cache
def _mode_setter() -> Callable[[object, int], object]:
    """A call of `setvbuf`, on Linux only: elsewhere a process may have several C libraries."""
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError):
            from ctypes import CDLL, PYFUNCTYPE, c_char_p, c_size_t, c_void_p, py_object, pythonapi

            opened = PYFUNCTYPE(c_void_p, py_object, c_char_p)(("PyCapsule_GetPointer", pythonapi))
            setvbuf = CDLL(None).setvbuf
            return lambda stream, mode: setvbuf(
                c_void_p(opened(stream, None)), None, mode, c_size_t(0)
            )
    return lambda _stream, _mode: None
