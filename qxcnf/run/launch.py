"""Starting child processes that share a board: by fork where that is safe, else afresh."""

import mmap
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO, NamedTuple

from qxcnf.run.child import Task, serve
from qxcnf.sat.board import Board

_BOOTSTRAP = "import sys; sys.path[:] = sys.argv[4:]; from qxcnf.run.child import main; main()"


class Child(NamedTuple):
    pipe: IO[bytes]
    end: Callable[[], int]  # kills it, waits for it and gives its exit code; may be repeated


def can_fork() -> bool:
    # macOS's system libraries do not survive a fork, and nor do other threads' locks.
    return sys.platform == "linux" and hasattr(os, "fork") and threading.active_count() == 1


def launch(tasks: list[Task], size: int, cleanup: ExitStack) -> tuple[Board, list[Child]]:
    """Start a child for each task. Closing `cleanup` ends them all."""
    length, jobs = Board.bytes_for(size, len(tasks)), len(tasks)
    if can_fork():
        shared = mmap.mmap(-1, length)
        children = [
            _fork(task, Board(shared, size, jobs, rank), cleanup) for rank, task in enumerate(tasks)
        ]
    else:
        from tempfile import TemporaryFile

        file = cleanup.enter_context(TemporaryFile())  # noqa: SIM115
        file.write(bytes(length))
        pickle.dump(tasks, file)
        file.flush()
        shared = mmap.mmap(file.fileno(), length)
        children = [_spawn(file, (size, jobs, rank), cleanup) for rank in range(jobs)]
    return Board(shared, size, jobs), children


@contextmanager
def signals_blocked() -> Iterator[None]:
    """What starts in here inherits the block, so a signal to the whole group reaches only us."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _fork(task: Task, board: Board, cleanup: ExitStack) -> Child:
    (read, write), (lifeline, held) = os.pipe(), os.pipe()
    pipe = cleanup.enter_context(open(read, "rb"))  # noqa: SIM115
    cleanup.callback(os.close, held)
    try:
        pid = os.fork()
        if not pid:
            try:
                os.close(read)
                os.close(held)
                _die_when_closed(lifeline)
                serve(task, board, write)
            finally:
                os._exit(1)
    finally:
        os.close(write)
        os.close(lifeline)
    codes: list[int] = []

    def end() -> int:
        if not codes:
            codes.append(0)
            with suppress(ProcessLookupError, ChildProcessError):  # if SIGCHLD is ignored
                os.kill(pid, signal.SIGKILL)
                codes[0] = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        return codes[0]

    cleanup.callback(end)
    return Child(pipe, end)


def _die_when_closed(lifeline: int) -> None:
    """If the parent is killed outright, Linux ends us with SIGIO, even inside a solver call."""
    import fcntl

    signal.signal(signal.SIGIO, signal.SIG_DFL)
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


def _spawn(file: IO[bytes], place: tuple[int, int, int], cleanup: ExitStack) -> Child:
    import subprocess

    process = subprocess.Popen(
        [sys.executable, "-c", _BOOTSTRAP, *map(str, place), *map(str, sys.path)],
        stdin=file,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )
    assert process.stdout
    cleanup.enter_context(process.stdout)

    def end() -> int:
        process.kill()
        return process.wait()

    cleanup.callback(end)
    return Child(process.stdout, end)
