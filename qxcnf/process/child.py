"""The life of a child process: run one task, and send what it yields down a pipe."""

import gc
import io
import mmap
import os
import pickle
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import IO, Any, BinaryIO, NoReturn

from qxcnf.errors import QxcnfError, SearchError
from qxcnf.search.board import Board
from qxcnf.support import log, recovery
from qxcnf.support.effort import OutOfEffort

Task = Callable[[Board], object]

ITEM, DONE, FAILED, LOGGED, REMEDY, SPENT = range(6)
_LENGTH_BYTES = 8
_READ_BYTES = 1 << 16

Message = tuple[int, Any]  # a tag, and the item or the error


@dataclass
class Verbose:
    """A task whose phases are logged."""

    task: Task

    def __call__(self, board: Board, /) -> object:
        return self.task(board)


def serve(task: Task, board: Board, pipe_fd: int) -> NoReturn:
    """Run the task and exit. `pipe_fd` is none of the standard descriptors, which are silenced."""
    try:
        gc.disable()  # searches make no cycles, and collecting would walk every clause
        pipe = open(pipe_fd, "wb")  # noqa: SIM115
        silence = os.open(os.devnull, os.O_RDWR)
        for standard in (0, 1, 2):  # a dying solver prints; the parent says it in one line
            os.dup2(silence, standard)
        _send(pipe, *_run(task, board, pipe))
    finally:
        os._exit(0)


def _run(task: Task, board: Board, pipe: BinaryIO) -> tuple[int, object]:
    if isinstance(task, Verbose):
        log.send_to(lambda line: _send(pipe, LOGGED, line))
    recovery.send_to(lambda remedy: _send(pipe, REMEDY, remedy))
    try:
        outcome = task(board)
        items = outcome if isinstance(outcome, Iterator) else [outcome]
        for item in items:
            _send(pipe, ITEM, item)
    except OutOfEffort:
        return SPENT, None
    except SearchError as error:
        return FAILED, _with_traceback(error)
    except QxcnfError as error:
        return FAILED, error
    except MemoryError:
        return FAILED, SearchError("out of memory")
    except Exception as error:
        return FAILED, _with_traceback(
            SearchError(f"internal fault: {type(error).__name__}: {error}")
        )
    return DONE, None


def _with_traceback(error: SearchError) -> SearchError:
    """The error with the traceback of what is being handled, which pickling would lose."""
    from traceback import format_exc

    error.child_traceback = format_exc()
    return error


def pickled(value: object) -> bytes:
    """For another process of this release, so without the slower form that `storage/` gives."""
    buffer = io.BytesIO()
    pickler = pickle.Pickler(buffer)
    pickler.dispatch_table = {}
    pickler.dump(value)
    return buffer.getvalue()


def _send(pipe: BinaryIO, tag: int, payload: object) -> None:
    message = pickled((tag, payload))
    pipe.write(len(message).to_bytes(_LENGTH_BYTES, "little") + message)
    pipe.flush()


def receive(pipe: IO[bytes]) -> Iterator[list[Message]]:
    """The messages from an unbuffered pipe, as many at a time as have arrived whole."""
    data = bytearray()
    while more := pipe.read(_READ_BYTES):
        data += more
        messages = []
        while len(data) >= _LENGTH_BYTES:
            end = _LENGTH_BYTES + int.from_bytes(data[:_LENGTH_BYTES], "little")
            if len(data) < end:
                break
            messages.append(pickle.loads(data[_LENGTH_BYTES:end]))
            del data[:end]
        if messages:
            yield messages


def main() -> NoReturn:
    """The start of a spawned child. Its standard input is a file: the board, then the tasks."""
    size, jobs, rank = map(int, sys.argv[1:4])
    shared = mmap.mmap(os.dup(0), 0)  # Windows takes descriptor 0 for anonymous memory
    gc.disable()
    tasks = pickle.loads(shared[Board.bytes_for(size, jobs) :])
    serve(tasks[rank], Board(shared, size, jobs, rank), os.dup(1))
