"""Starting child processes that share a board: by fork where that is safe, else afresh."""

import mmap
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import pairwise
from typing import IO, TYPE_CHECKING, NamedTuple

from qxcnf.process import lifeline
from qxcnf.process.child import Task, pickled, serve
from qxcnf.search.board import Board

if TYPE_CHECKING:
    from subprocess import Popen

_THREAD_EXIT_SECONDS = 1
_SPIN_SECONDS = 0.25  # for which a pool may spin after its work, before it sleeps
_BOOTSTRAP = "import sys; sys.path[:] = sys.argv[4:]; from qxcnf.process.child import main; main()"


class Child(NamedTuple):
    pipe: IO[bytes]  # unbuffered: a buffer's lock in a reading thread aborts the interpreter's exit
    end: Callable[[], int]  # kills it, waits for it and gives its exit code; may be repeated


def can_fork() -> bool:
    # macOS's system libraries do not survive a fork, and nor do other threads' locks.
    if sys.platform != "linux" or not hasattr(os, "fork") or threading.active_count() > 1:
        return False
    # NumPy and OR-Tools start threads that Python does not count. An idle pool holds no lock.
    deadline = time.monotonic() + _SPIN_SECONDS
    while _has_busy_thread():
        if time.monotonic() > deadline:
            return False
        time.sleep(_SPIN_SECONDS / 100)
    return True


def _has_busy_thread() -> bool:
    with suppress(OSError):  # without /proc
        for thread in set(os.listdir("/proc/self/task")) - {str(threading.get_native_id())}:
            with suppress(OSError), open(f"/proc/self/task/{thread}/stat", "rb") as stat:
                state = stat.read().rpartition(b")")[2].split()[0]
                if state != b"S":
                    return True
    return False


def wait_until_gone(thread: threading.Thread) -> None:
    """Wait until Linux has ended a thread that Python has joined, so that a fork finds none."""
    deadline = time.monotonic() + _THREAD_EXIT_SECONDS
    while os.path.exists(f"/proc/self/task/{thread.native_id}") and time.monotonic() < deadline:
        time.sleep(0)


def launch(tasks: list[Task], size: int, cleanup: ExitStack) -> tuple[Board, list[Child]]:
    """Start a child for each task. Closing `cleanup` ends them all."""
    length = Board.bytes_for(size, len(tasks))
    jobs = len(tasks)
    if can_fork():
        shared = mmap.mmap(-1, length)
        children = [
            _fork(task, Board(shared, size, jobs, rank), cleanup) for rank, task in enumerate(tasks)
        ]
    else:
        from tempfile import TemporaryFile

        file = cleanup.enter_context(TemporaryFile())  # noqa: SIM115
        file.write(bytes(length))
        file.write(pickled(tasks))
        file.flush()
        shared = mmap.mmap(file.fileno(), length)
        children = _spawn(file, size, jobs, cleanup)
    return Board(shared, size, jobs), children


@contextmanager
def signals_blocked() -> Iterator[None]:
    """Block the stop signals. Children inherit that, so a signal to the group reaches only us."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(
        signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}
    )
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _fork(task: Task, board: Board, cleanup: ExitStack) -> Child:
    parent = os.getpid()
    with ExitStack() as childs_ends:
        read, write = os.pipe()
        pipe = cleanup.enter_context(open(read, "rb", buffering=0))
        childs_ends.callback(os.close, write)
        watched, held = os.pipe()
        cleanup.enter_context(lifeline.hold(open(held, "wb", buffering=0)))  # noqa: SIM115
        childs_ends.callback(os.close, watched)
        pid = os.fork()
        if not pid:
            try:
                signal.set_wakeup_fd(-1)
                write, watched = _keep_only(write, watched)
                lifeline.die_with(parent, watched)
                serve(task, board, write)
            finally:
                os._exit(1)
    codes: list[int] = []

    def end() -> int:
        if not codes:
            codes.append(0)
            with suppress(ProcessLookupError, ChildProcessError):  # if SIGCHLD is ignored
                if os.getpid() == parent:  # else this is a copy, in a fork of the caller's
                    os.kill(pid, signal.SIGKILL)
                    codes[0] = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        return codes[0]

    cleanup.callback(end)
    return Child(pipe, end)


def _keep_only(*descriptors: int) -> list[int]:
    """Close the caller's descriptors. Ours move above 2, in case the caller had closed those."""
    import fcntl

    kept = [fcntl.fcntl(descriptor, fcntl.F_DUPFD, 3) for descriptor in descriptors]
    try:
        highest = max(map(int, os.listdir("/proc/self/fd")))
    except OSError:
        highest = os.sysconf("SC_OPEN_MAX")
    for low, high in pairwise([-1, *kept, highest + 1]):
        if low + 1 < high:
            os.closerange(low + 1, high)
    return kept


def _spawn(file: IO[bytes], size: int, jobs: int, cleanup: ExitStack) -> list[Child]:
    from subprocess import DEVNULL, PIPE

    if not sys.executable or getattr(sys, "frozen", False):
        raise OSError("there is no Python interpreter to start")
    guard, end_guard = _start(lifeline.GUARD_COMMAND, PIPE, DEVNULL, cleanup)
    assert guard.stdin
    lifeline.hold(guard.stdin)
    children = []
    for rank in range(jobs):
        arguments = map(str, [size, jobs, rank, *sys.path])
        process, end = _start([sys.executable, "-c", _BOOTSTRAP, *arguments], file, PIPE, cleanup)
        guard.stdin.write(b"%d\n" % process.pid)
        assert process.stdout
        children.append(Child(process.stdout, end))
    cleanup.callback(end_guard)  # first, while the ids that it holds are still the children's
    return children


def _start(
    command: list[str], stdin: IO[bytes] | int, stdout: int, cleanup: ExitStack
) -> tuple["Popen[bytes]", Callable[[], int]]:
    import subprocess

    process = subprocess.Popen(
        command,
        bufsize=0,
        stdin=stdin,
        stdout=stdout,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )
    for pipe in filter(None, (process.stdin, process.stdout)):
        cleanup.enter_context(pipe)

    def end() -> int:
        process.kill()
        return process.wait()

    cleanup.callback(end)
    return process, end
