"""A solve as plain data, with the turns of its constraints and all that may name its variables."""

import gc
import pickle
import re
import sys
from collections.abc import Iterator
from enum import Enum
from itertools import islice
from numbers import Integral
from typing import Any

from . import places
from .data import Call, Names, Recording, Turn, Value
from .hooks import MAX_NAMES, NameSource
from .places import UNBOUND, LiveCall, LiveTurn
from .rewriting import roles
from .solves import Solve

MAX_VALUE = 40  # characters
MAX_DEPTH = 6  # of containers in containers


def write(solve: Solve, path: str) -> None:
    gc.disable()
    turns = _Turns()
    snapshot = solve.snapshot
    names = list(_names(solve, turns)) if snapshot.library == "pysat" else []
    content = snapshot.content(turns.number_of)
    if snapshot.library != "pysat":
        content["names"] = list(_object_names(solve))
    numbers = list(map(turns.number_of, snapshot.turns()))
    solved_in = turns.number_of(solve.turn)
    sites: list[Any] = [tuple(place.site) for place in places.places]
    recording = Recording(
        snapshot.library, content, numbers, solved_in, list(turns.numbers), sites, names
    )
    with open(path, "wb") as stream:
        pickle.dump(tuple(recording), stream, protocol=4)


class _Turns:
    """Equal turns get one number."""

    def __init__(self) -> None:
        self.numbers: dict[Turn, int] = {}
        self._callers: dict[int, tuple[object, Turn]] = {}  # by the id of their list
        self._objects: dict[int, Value] = {}
        self._pairs: dict[tuple[str, Value], tuple[str, Value]] = {}  # shared, to save memory

    def number_of(self, turn: LiveTurn) -> int:
        return self.numbers.setdefault(self.plain(turn), len(self.numbers))

    def plain(self, turn: LiveTurn) -> Turn:
        callers = turn[1]
        if id(callers) not in self._callers:
            self._callers[id(callers)] = (callers, tuple(map(self._call, callers[0])))
        return (*self._callers[id(callers)][1], self._call((turn[0], turn[2:])))

    def _call(self, call: LiveCall) -> Call:
        number, values = call
        pairs = []
        for name, value in zip(places.places[number].loop_variables, values, strict=True):
            if value is not UNBOUND:
                pair = (name, value if type(value) is int else self._value(value))
                pairs.append(self._pairs.setdefault(pair, pair))
        return number, tuple(pairs)

    def _value(self, value: object) -> Value:
        if id(value) not in self._objects:
            text = _text(value)
            is_shown = text is not None and len(text) <= MAX_VALUE
            self._objects[id(value)] = text if text and is_shown else (len(self._objects),)
        return self._objects[id(value)]


def _text(value: object, is_quoted: bool = False) -> str | None:
    """None for what may have changed since, or has only an address to show."""
    if isinstance(value, Enum):
        return value.name
    if isinstance(value, str):
        return repr(str(value)) if is_quoted or not re.fullmatch(r"[\w.-]+", value) else value
    if value is None or isinstance(value, Integral | float | range):
        return str(value)
    if isinstance(value, tuple | frozenset):
        parts = [_text(part, is_quoted) for part in value]
        known = [part for part in parts if part is not None]
        if len(known) < len(parts):
            return None
        return f"({', '.join(known if isinstance(value, tuple) else sorted(known))})"
    name = getattr(value, "__dict__", {}).get("name")
    return _text(name, is_quoted) if isinstance(name, str) else None


def _names(solve: Solve, turns: _Turns) -> Iterator[Any]:
    """Tuples of the fields of `Names`."""
    pools = set()
    for name, numbering, content, renewed_in in _numberings(solve):
        if hasattr(content, "obj2id") and id(content) not in pools:
            pools.add(id(content))
            source, entries = "pool", list(_in_pool(content))
        elif name not in roles.listed:
            continue
        elif numbering.is_function:
            source, entries = "function", list(_of_function(name, content))
        else:
            source, entries = "container", _in_container(name, content)
        turn = turns.plain(renewed_in) if renewed_in else None
        if entries:
            yield tuple(
                Names(
                    source,
                    entries,
                    name in roles.negated,
                    name in roles.computed,
                    turn,
                    numbering.place,
                )
            )
    atoms = getattr(getattr(sys.modules.get("pysat.formula"), "Formula", None), "_vpool", {})
    for pool in atoms.values():
        yield tuple(Names("pool", list(_in_pool(pool)), True, False, None, 0))
    constants: list[Entry] = [
        (value, name, ())
        for name, value in solve.variables.items()
        if name in roles.listed and name not in _loop_variables() and type(value) is int
    ]
    yield tuple(Names("container", constants, False, False, None, 0))


def _numberings(solve: Solve) -> Iterator[tuple[str, NameSource, Any, LiveTurn | None]]:
    """Each with its name. A value that was unpacked gives one for each of its parts."""
    for numbering, content, renewed_in in solve.numberings:
        parts = [content]
        if len(numbering.names) > 1:
            parts = list(content) if hasattr(content, "__len__") else []
        if len(parts) == len(numbering.names):
            for name, part in zip(numbering.names, parts, strict=True):
                yield name, numbering, part, renewed_in


def _loop_variables() -> set[str]:
    return {name for place in places.places for name in place.loop_variables}


Entry = tuple[int, str, tuple[str, ...]]


def _in_pool(pool: Any) -> Iterator[Entry]:
    for thing, number in pool.obj2id.items():
        if type(thing).__module__ == "pysat.formula":  # of those, only an atom is the user's
            thing = getattr(thing, "object", None)
        if thing is not None and number > 0:
            yield number, _pool_name(thing), ()


def _pool_name(thing: object) -> str:
    if isinstance(thing, tuple):
        return "_".join(map(_pool_name, thing))
    text = thing if isinstance(thing, str) else _text(thing)
    return str(thing) if text is None else text


def _of_function(name: str, results: dict[tuple[object, ...], int]) -> Iterator[Entry]:
    for arguments, number in results.items():
        texts = [_text(each, is_quoted=True) or "?" for each in arguments]
        if number > 0 and "?" not in texts:
            yield number, f"{name}({', '.join(texts)})", _sorted_indices(texts)


def _in_container(name: str, content: object) -> list[Entry]:
    """Empty unless it holds nothing but numbers. A 0 or a None may fill a place."""
    entries = []
    for indices, item in _items(content):
        if not isinstance(item, Integral | None) or isinstance(item, bool) or int(item or 0) < 0:
            return []
        if item:
            entries.append((int(item), _indexed(name, indices), _sorted_indices(indices)))
    return entries


def _sorted_indices(indices: list[str]) -> tuple[str, ...]:
    return tuple(sorted(re.findall(r"[^(), ]+", " ".join(indices))))


def _indexed(name: str, indices: list[str]) -> str:
    return name + "".join(f"[{index}]" for index in indices)


def _items(content: Any, outer: tuple[int, ...] = ()) -> Iterator[tuple[list[str], object]]:
    """The leaves of nested containers, each after its indices."""
    if hasattr(type(content), "flat") and content.ndim:
        positions = sys.modules["numpy"].ndindex(content.shape)
        for position, item in zip(positions, content.flat, strict=True):
            yield [",".join(map(str, position))], item
        return
    if (
        not isinstance(content, list | tuple | dict)
        or len(outer) > MAX_DEPTH
        or id(content) in outer
    ):
        yield [], content
        return
    for key, part in content.items() if isinstance(content, dict) else enumerate(content):
        text = _text(key, is_quoted=True)
        if text is not None:
            index = text[1:-1] if isinstance(key, tuple) else text
            yield from (
                ([index, *more], item) for more, item in _items(part, (*outer, id(content)))
            )


def _object_names(solve: Solve) -> Iterator[tuple[object, str]]:
    """Python's names for the variables of CPMpy and OR-Tools, by their library's name or index."""
    for name, numbering, content, renewed_in in _numberings(solve):
        if numbering.is_function or renewed_in:
            continue
        for indices, item in islice(_items(content), MAX_NAMES):
            if type(item).__name__ in ("_IntVarImpl", "_BoolVarImpl"):
                yield item.name, _indexed(name, indices)  # type: ignore[attr-defined]
            elif type(item).__name__ == "IntVar" and solve.snapshot.owns(item):
                yield item.index, _indexed(name, indices)  # type: ignore[attr-defined]
