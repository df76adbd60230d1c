"""The places in the user's source that the recorder knows, and the calls that lead to one."""

import os
import sysconfig
from functools import cache
from itertools import islice
from types import CodeType, FrameType
from typing import Any, NamedTuple

from .data import Site

MAX_CALLERS = 30
UNBOUND = object()  # the value of a loop variable that a frame does not have

# A place's number, and the values of its loop variables.
LiveCall = tuple[int, tuple[object, ...]]
# A place's number, a list whose one item is its function's callers, and then the loop values. It is
# flat because rewritten code builds one for every clause.
LiveTurn = tuple[Any, ...]

_HERE = os.path.dirname(__file__)
LIBRARIES = {"pysat", "cpmpy", "ortools", "qxcnf"}  # even where they are not installed as packages
_STANDARD = tuple(sysconfig.get_path(name) + os.sep for name in ("stdlib", "platstdlib"))


class Place(NamedTuple):
    site: Site
    loop_variables: tuple[str, ...] = ()


class FilePlaces(NamedTuple):
    """The numbers of a file's places."""

    by_line: dict[int, int]
    by_end: dict[tuple[int | None, int | None], int]  # an expression's last line and column


places: list[Place] = []
sources: dict[str, FilePlaces] = {}
_of_instruction: dict[tuple[int, int], int | None] = {}
_codes: list[CodeType] = []  # kept, so that no other takes their ids


def add(place: Place) -> int:
    places.append(place)
    return len(places) - 1


@cache
def is_users(path: str) -> bool:
    if path in sources:
        return True
    folder = os.path.dirname(path)
    if folder == _HERE or path.startswith(_STANDARD) or not os.path.isfile(path):
        return False
    return "site-packages" not in folder and "dist-packages" not in folder


def is_ours(frame: FrameType) -> bool:
    return os.path.dirname(frame.f_code.co_filename) == _HERE


def calls_from(frame: FrameType | None) -> tuple[LiveCall, ...]:
    """This frame and its callers, from the outermost, as far as they are the user's."""
    calls: list[LiveCall] = []
    while frame and len(calls) < MAX_CALLERS:
        key = (id(frame.f_code), frame.f_lasti)
        if key not in _of_instruction:
            _codes.append(frame.f_code)
            _of_instruction[key] = _place_of(frame)
        number = _of_instruction[key]
        if number is not None:
            values: tuple[object, ...] = ()
            if names := places[number].loop_variables:
                variables = frame.f_locals
                values = tuple([variables.get(name, UNBOUND) for name in names])
            calls.append((number, values))
        frame = frame.f_back
    return tuple(reversed(calls))


def turn_at(frame: FrameType | None, is_handover: bool = False) -> LiveTurn:
    """The turn that a frame of a library or of the recorder works for."""
    *callers, (number, values) = calls_from(frame) or [(_NOWHERE, ())]
    return (_as_handover(number) if is_handover else number, [tuple(callers)], *values)


@cache
def _as_handover(number: int) -> int:
    site, loop_variables = places[number]
    return add(Place(site._replace(is_handover=True), loop_variables))


def _place_of(frame: FrameType) -> int | None:
    code = frame.f_code
    path = code.co_filename
    if not is_users(path) or _package_of(frame) in LIBRARIES:
        return None
    source = sources.get(path) or FilePlaces({}, {})
    if hasattr(code, "co_positions"):  # from Python 3.11
        _, line, _, column = next(islice(code.co_positions(), frame.f_lasti // 2, None))
        if (line, column) in source.by_end:
            return source.by_end[line, column]
    if frame.f_lineno in source.by_line:
        return source.by_line[frame.f_lineno]
    return add(Place(_bare_site(path, frame.f_lineno)))  # such as a file that `exec` runs


def _package_of(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__")).partition(".")[0]


def _bare_site(path: str, line: int) -> Site:
    return Site(path, line, "", "", False, False, False, False)


_NOWHERE = add(Place(_bare_site("", 0)._replace(is_handover=True)))
