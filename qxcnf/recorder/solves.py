"""The script's solves: each is told to qxcnf as it happens, and one is written out at the end."""

import json
import os
import sys
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from itertools import count
from typing import Any, NamedTuple, TypeVar

from . import hooks, places
from .data import EVENTS, RECORDING, Request
from .places import LiveTurn

T = TypeVar("T")


class Snapshot(ABC):
    """A solver's constraints at the time of one solve."""

    library: str

    @abstractmethod
    def turns(self) -> Iterator[LiveTurn]:
        """That of each constraint."""

    @abstractmethod
    def content(self, number_of: Callable[[LiveTurn], int]) -> dict[str, Any]:
        """The constraints as plain data."""

    @abstractmethod
    def only_blocks(self, earlier: "Snapshot", is_same_call: bool) -> bool:
        """Whether it adds to an earlier one just what rules out the solution of that."""

    def owns(self, variable: Any) -> bool:
        """Whether a variable that is known by its index belongs to this model."""
        return False


class Solve(NamedTuple):
    snapshot: Snapshot
    turn: LiveTurn
    numberings: list[tuple[hooks.NameSource, Any, LiveTurn | None]]  # as they were then
    variables: dict[str, object]  # the script's global ones
    verdict: bool | None = None


class _Activity(threading.local):
    is_in_library = False


activity = _Activity()
_request: Request
_events: int
_process = os.getpid()
_numbers = count(1)
_last: Solve | None = None
_before_last: Solve | None = None
_exit_at_once = os._exit


def start(request: Request) -> None:
    global _request, _events
    _request = request
    _events = os.open(os.path.join(request.folder, EVENTS), os.O_WRONLY | os.O_APPEND)


def tell(*event: object) -> None:
    if os.getpid() == _process:  # and not one that the script has forked
        with suppress(OSError):  # the script may have closed every descriptor
            os.write(_events, _line(event))


@cache
def _line(event: tuple[object, ...]) -> bytes:
    return json.dumps(event, default=str).encode() + b"\n"


@contextmanager
def in_library() -> Iterator[None]:
    """What a library does for one call of the script's is not recorded again."""
    was_in_library, activity.is_in_library = activity.is_in_library, True
    try:
        yield
    finally:
        activity.is_in_library = was_in_library


def recorded(
    snapshot: Snapshot, solve: Callable[[], T], verdict_of: Callable[[T], bool | None]
) -> T:
    """Make a solve, unless the script is to stop here."""
    global _last, _before_last
    if os.getpid() != _process:
        return solve()
    turn = places.turn_at(sys._getframe(1))
    site = places.places[turn[0]].site
    numberings = [(each, each.content, each.renewed_in) for each in hooks.numberings]
    own = Solve(snapshot, turn, numberings, dict(vars(sys.modules["__main__"])))
    tell("solve", site.file, site.line)
    if next(_numbers) == _request.solve:
        _write(own)
        for stream in (sys.stdout, sys.stderr):
            with suppress(Exception):
                stream.flush()
        _exit_at_once(0)
    with in_library():
        outcome = solve()
    own = own._replace(verdict=verdict_of(outcome))
    _before_last, _last = _last, own
    tell("verdict", own.verdict)
    return outcome


def finish() -> None:
    global _last, _before_last
    _write_last()
    _last = _before_last = None
    hooks.release()


def _write_last() -> None:
    if os.getpid() != _process or _last is None or _request.solve:
        return
    is_wanted = _last.verdict is False
    if is_wanted and _before_last and _before_last.verdict:
        is_same_call = _last.turn[0] == _before_last.turn[0]
        if _last.snapshot.only_blocks(_before_last.snapshot, is_same_call):
            tell("enumeration")
            is_wanted = False
    if is_wanted or _request.wants_satisfiable:
        _write(_last)


def _write(solve: Solve) -> None:
    from .export import write

    try:
        with in_library():
            write(solve, os.path.join(_request.folder, RECORDING))
    except Exception as error:  # such as a constraint that cannot be pickled
        tell("unwritten", f"{type(error).__name__}: {error}")
    else:
        tell("written")
