"""No child outlives its parent, even one that is killed outright.

A lifeline is a pipe whose writing end only the parent holds, so the system closes it when the
parent dies. A child cannot watch it: a solver call holds the interpreter's lock for minutes.
"""

import os
import signal
import sys
from typing import IO
from weakref import WeakSet

# For systems without fork: a process that reads ids until the lifeline closes, then kills those.
_GUARD = """
import os, sys
for pid in sys.stdin.read().split():
    try:
        os.kill(int(pid), 9)
    except OSError:
        pass
"""
GUARD_COMMAND = [sys.executable, "-I", "-S", "-c", _GUARD]

_held: WeakSet[IO[bytes]] = WeakSet()


def hold(end: IO[bytes]) -> IO[bytes]:
    """Keep a lifeline's unbuffered writing end from every fork, the caller's own included."""
    _held.add(end)
    return end


def _let_go() -> None:
    for end in list(_held):
        end.close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_let_go)


def die_with(parent: int, lifeline: int) -> None:
    """Have Linux end this process with SIGIO when the lifeline closes."""
    import fcntl

    signal.signal(signal.SIGIO, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGIO})
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
    if os.getppid() != parent:  # it has closed already
        os._exit(1)
