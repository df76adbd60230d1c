"""Running a task in child processes while the parent watches the clock."""

import atexit
import signal
import threading
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, suppress
from functools import cache, partial
from itertools import islice
from queue import Empty, Queue
from typing import Generic, TypeVar

from qxcnf.errors import SearchError
from qxcnf.process.child import (
    DONE,
    FAILED,
    ITEM,
    LOGGED,
    REMEDY,
    SPENT,
    Message,
    Task,
    Verbose,
    receive,
)
from qxcnf.process.launch import Child, launch, signals_blocked, wait_until_gone
from qxcnf.process.watch import POLL_SECONDS, Watch
from qxcnf.search.board import Board
from qxcnf.search.working import DROPPED, NECESSARY
from qxcnf.solvers.sat import start
from qxcnf.solvers.tally import Count
from qxcnf.support.effort import meter
from qxcnf.support.messages import counted
from qxcnf.support.recovery import Remedy

T = TypeVar("T")

_CLOSED = -1
_NO_PROOF = (
    "warning: the solver's proof could not be written or read, so trimming used slower cores; "
    "check the temporary folder and the version of python-sat"
)
_PUBLIC_CLASSES = (
    "warning: python-sat {} has changed calls that qxcnf makes for speed, so the search runs on "
    "its public classes, and slower"
)
_PROBE_SECONDS = 10
_BACKLOG = 16  # reads from a pipe; a slow reader then holds the search back
# Waking up costs more than an item does. So in a long stream, items are left to gather in the pipe.
_PROMPT_READS = 100
_FEW_MESSAGES = 50
_GATHER_SECONDS = 0.005


class _Crash(Exception):
    """A child has died without a word."""


class Supervisor(Generic[T]):
    """A task in child processes. Iterate once, for what it gives until the watch expires.

    Afterwards no child is left, `finished` tells whether the task ran to its end, and `board`
    shows how far it got. `workers` only write to the board. `rivals` do the same job as the task:
    their items count too, and the first to reach its end finishes it.
    """

    def __init__(
        self,
        name: str,
        task: Callable[[Board], T | Iterator[T]],
        size: int,
        watch: Watch,
        workers: Sequence[Task] = (),
        rivals: Sequence[Task] = (),
    ) -> None:
        self._name = name
        self._tasks: list[Task] = [task, *rivals, *workers]
        self._senders = 1 + len(rivals)
        self._size = size
        self._watch = watch
        self._ticked = time.monotonic()
        self.board = Board.private(size)
        self.finished = False
        self.may_repeat = False  # after a crash, the items that have come may come again
        self._remedy: Remedy | None = None

    def last(self) -> T | None:
        self.may_repeat = True
        latest = None
        for item in self:
            latest = item
        return latest

    def __iter__(self) -> Generator[T, None, None]:
        if self._watch.expired:
            return
        tasks = self._tasks
        is_trusted = start.VERSION in start.TESTED_VERSIONS or tasks[0] is _probe
        needs_public_classes = not (is_trusted or _private_calls_work())
        if needs_public_classes:
            self._watch.warn(_PUBLIC_CLASSES.format(start.VERSION))
            tasks = [partial(_on_public_classes, task) for task in tasks]
        if self._watch.effort is not None:
            tasks = [partial(_within, self._watch.effort, task) for task in tasks]
        if self._watch.on_log:
            tasks = [Verbose(tasks[0]), *tasks[1:]]
        started = time.perf_counter()
        try:
            yield from self._run_or_recover(tasks)
        finally:
            if self._watch.on_log:
                self._watch.log(self._name, started, self._outcome())
        if self.board.total(Count.PROOF_FAILURES) and not needs_public_classes:
            self._watch.warn(_NO_PROOF)

    def _run_or_recover(self, tasks: list[Task]) -> Iterator[T]:
        """After a crash for which the child has offered a remedy, the tasks start once more."""
        given = 0
        try:
            for item in self._run(tasks):
                given += 1
                yield item
        except _Crash as crash:
            if self._remedy is None:
                raise SearchError(*crash.args) from None
            try:
                again = self._run([partial(_after, self._remedy, task) for task in tasks])
                yield from islice(again, 0 if self.may_repeat else given, None)
            except _Crash as second:
                raise SearchError(*second.args) from None

    def _outcome(self) -> str:
        calls = counted(self.board.total(Count.SOLVER_CALLS), "solver call")
        return calls if self.finished else f"{calls}, ended early"

    def _run(self, tasks: list[Task]) -> Iterator[T]:
        inbox: Queue[list[Message]] = Queue(_BACKLOG)
        with ExitStack() as cleanup:
            # An iterator left open must be closed while the interpreter and its threads still run.
            atexit.register(cleanup.close)
            cleanup.callback(atexit.unregister, cleanup.close)
            with signals_blocked():
                try:
                    self.board, children = launch(tasks, self._size, cleanup)
                    senders = children[: self._senders]
                    for child in senders:
                        reader = threading.Thread(target=_relay, args=(child, inbox), daemon=True)
                        reader.start()
                        cleanup.callback(_drain, reader, inbox)
                        cleanup.callback(child.end)
                except (OSError, RuntimeError) as error:
                    raise SearchError(f"cannot start the search: {error}") from None
            yield from self._receive(inbox, senders)

    def _receive(self, inbox: Queue[list[Message]], senders: list[Child]) -> Iterator[T]:
        stopped = False
        open_pipes = len(senders)
        while open_pipes:
            if self._watch.expired and not stopped:
                stopped = True
                for child in senders:
                    child.end()  # what it has sent so far still arrives
            self._tick()
            try:
                messages = inbox.get(timeout=POLL_SECONDS)
            except Empty:
                continue
            for tag, payload in messages:
                if tag == ITEM:
                    yield payload
                elif tag == LOGGED:
                    assert self._watch.on_log
                    self._watch.on_log(f"  {payload}")
                elif tag == REMEDY:
                    self._remedy = payload
                elif tag == FAILED:
                    raise payload
                elif tag in (DONE, SPENT):
                    self.finished = tag == DONE
                    return
                elif stopped:
                    open_pipes -= 1
                else:
                    cause = _cause(payload.end())
                    raise _Crash(f"the solver crashed ({cause}); memory may have run out")

    def _tick(self) -> None:
        if self._watch.on_tick and time.monotonic() - self._ticked >= POLL_SECONDS:
            self._ticked = time.monotonic()
            working = self.board.working
            self._watch.on_tick(working.count(NECESSARY), self._size - working.count(DROPPED))


@cache
def _private_calls_work() -> bool:
    from qxcnf.solvers.sat import probed

    if (works := probed.recall()) is not None:
        return works
    try:
        works = Supervisor[bool]("probing python-sat", _probe, 0, Watch(_PROBE_SECONDS)).last()
    except SearchError:
        works = False
    if works is not None:  # else the machine was too busy to tell
        probed.remember(works)
    return bool(works)


def _probe(_board: Board) -> bool:
    from qxcnf.solvers.sat.probe import private_calls_work

    return private_calls_work()


def _within(effort: float, task: Task, board: Board) -> object:
    meter.start(effort)
    return task(board)


def _after(remedy: Remedy, task: Task, board: Board) -> object:
    remedy()
    return task(board)


def _on_public_classes(task: Task, board: Board) -> object:
    start.use_public_classes()
    return task(board)


def _relay(child: Child, inbox: Queue[list[Message]]) -> None:
    """Move messages from the pipe to the queue. Windows cannot read a pipe with a timeout."""
    with suppress(Exception):  # the pipe was closed, or a message is damaged
        for reads, messages in enumerate(receive(child.pipe)):
            inbox.put(messages)
            if reads > _PROMPT_READS and len(messages) < _FEW_MESSAGES:
                time.sleep(_GATHER_SECONDS)
    inbox.put([(_CLOSED, child)])


def _drain(reader: threading.Thread, inbox: Queue[list[Message]]) -> None:
    while reader.is_alive():
        with suppress(Empty):
            while True:
                inbox.get_nowait()
        reader.join(0.001)
    wait_until_gone(reader)


def _cause(exit_code: int) -> str:
    with suppress(ValueError):
        return signal.Signals(-exit_code).name
    return f"exit code {exit_code}"
