"""A search that runs in child processes while the parent watches the clock."""

import atexit
import signal
import threading
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, suppress
from queue import Empty, Queue
from typing import IO, Any, Generic, TypeVar

from qxcnf.errors import SearchError
from qxcnf.run.child import DONE, FAILED, ITEM, Task, receive
from qxcnf.run.launch import launch, signals_blocked, wait_until_gone
from qxcnf.run.watch import POLL_SECONDS, Watch
from qxcnf.state.board import Board
from qxcnf.state.counters import Count
from qxcnf.state.working import DROPPED, NECESSARY

T = TypeVar("T")

_CLOSED = -1
_NO_PROOF = (
    "warning: the solver's proof could not be written or read, so trimming used slower cores; "
    "check the temporary folder and the version of python-sat"
)
_BACKLOG = 64  # items; a slow reader then holds the search back


class Search(Generic[T]):
    """A task in child processes. Iterate once, for what it gives until the watch expires.

    Afterwards no child is left, `finished` tells whether the task ran to its end, and `board`
    shows how far it got.
    """

    def __init__(
        self,
        task: Callable[[Board], T | Iterator[T]],
        size: int,
        watch: Watch,
        helpers: Sequence[Task] = (),
    ) -> None:
        self._tasks: list[Task] = [task, *helpers]
        self._size = size
        self._watch = watch
        self.board = Board.private(size)
        self.finished = False

    def last(self) -> T | None:
        latest = None
        for item in self:
            latest = item
        return latest

    def __iter__(self) -> Generator[T, None, None]:
        if self._watch.expired:
            return
        messages: Queue[tuple[int, Any]] = Queue(_BACKLOG)
        with ExitStack() as cleanup:
            # An iterator left open must be closed while the interpreter and its threads still run.
            atexit.register(cleanup.close)
            cleanup.callback(atexit.unregister, cleanup.close)
            with signals_blocked():
                try:
                    self.board, (first, *_) = launch(self._tasks, self._size, cleanup)
                    reader = threading.Thread(
                        target=_relay, args=(first.pipe, messages), daemon=True
                    )
                    reader.start()
                except (OSError, RuntimeError) as error:
                    raise SearchError(f"cannot start the search: {error}") from None
                cleanup.callback(_drain, reader, messages)
                cleanup.callback(first.end)
            yield from self._receive(messages, first.end)
        if self.board.total(Count.PROOF_FAILURES):
            self._watch.warn(_NO_PROOF)

    def _receive(self, messages: Queue[tuple[int, Any]], end: Callable[[], int]) -> Iterator[T]:
        stopped = False
        ticked = time.monotonic()
        while True:
            if self._watch.expired and not stopped:
                stopped = True
                end()  # what it has sent so far still arrives
            if self._watch.on_tick and time.monotonic() - ticked >= POLL_SECONDS:
                ticked = time.monotonic()
                working = self.board.working
                self._watch.on_tick(working.count(NECESSARY), self._size - working.count(DROPPED))
            try:
                tag, payload = messages.get(timeout=POLL_SECONDS)
            except Empty:
                continue
            if tag == ITEM:
                yield payload
            elif tag == FAILED:
                raise payload
            elif tag == DONE or stopped:
                self.finished = tag == DONE
                return
            else:
                raise SearchError(f"the solver crashed ({_cause(end())}); memory may have run out")


def _relay(pipe: IO[bytes], messages: Queue[tuple[int, Any]]) -> None:
    """Move messages from the pipe to the queue. Windows cannot read a pipe with a timeout."""
    with suppress(Exception):  # the end of the pipe, perhaps in the middle of a message
        while True:
            messages.put(receive(pipe))
    messages.put((_CLOSED, None))


def _drain(reader: threading.Thread, messages: Queue[tuple[int, Any]]) -> None:
    while reader.is_alive():
        with suppress(Empty):
            while True:
                messages.get_nowait()
        reader.join(0.001)
    wait_until_gone(reader)


def _cause(exit_code: int) -> str:
    with suppress(ValueError):
        return signal.Signals(-exit_code).name
    return f"exit code {exit_code}"
