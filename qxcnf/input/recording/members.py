"""Which statement each constraint is from, and which constraints are one turn of its loops.

The statement is the innermost one that is not in a helper. A helper, such as `exactly_one`, works
on literals that its caller chose, so the caller's line says more.
"""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import count
from typing import NamedTuple

from qxcnf.formula.provenance import Origin
from qxcnf.recorder.data import Recording, Site, Turn, Value

MAX_HELPER_STATEMENTS = 2  # of a function that takes literals, and is called only once
MIN_HELPER_CALLERS = 3  # statements, for a function that takes no literals

Pair = tuple[str, Value]  # a loop variable with its value
Statement = tuple[str, int]  # a file and a line


class Members(NamedTuple):
    """By the positions of the constraints. A kind and an origin stand at a member's first."""

    groups: dict[int, int | str]
    kinds: dict[int, str]
    origins: dict[int, Origin]
    comments: dict[int, str]  # the line in a helper that built a constraint


class _Route(NamedTuple):
    """What all turns with the same calls have in common."""

    depth: int  # the calls up to the statement, with it
    kind: str
    origin: Origin
    callers: tuple[Statement, ...]
    is_single: bool
    through: Site | None  # the innermost, if that is in a helper


def statement_of(site: Site) -> Statement:
    return site.file, site.line


def shown_path(path: str) -> str:
    """As short as the working folder allows."""
    with suppress(ValueError):  # it is on another drive
        return min(os.path.relpath(path), path, key=len) if path else path
    return path


def pairs_of(turn: Turn) -> list[Pair]:
    return [pair for _, pairs in turn for pair in pairs]


class Turns:
    def __init__(self, recording: Recording) -> None:
        self.sites = recording.sites
        self._recording = recording
        self.used = [recording.turns[n] for n in dict.fromkeys(recording.turn_numbers)]
        self.common = _common_pairs(self.used)
        self._shared = _shared_calls(self.used)
        self._routes: dict[tuple[int, ...], _Route] = {}
        self._statements: dict[tuple[str, str], set[Statement]] = {}  # of each function
        self._callers: dict[tuple[str, str], set[Statement]] = {}
        self._calls: dict[tuple[str, str], set[Turn]] = {}  # two at most
        for turn in self.used:
            for depth in range(1, len(turn)):
                self._count_call(turn, depth)
        files = {site.file for site in self.sites}
        self._namesakes = Counter(map(os.path.basename, files))

    def _count_call(self, turn: Turn, depth: int) -> None:
        caller, site = self.sites[turn[depth - 1][0]], self.sites[turn[depth][0]]
        if statement_of(caller) == statement_of(site):  # a comprehension
            return
        function = (site.file, site.function)
        self._statements.setdefault(function, set()).add(statement_of(site))
        self._callers.setdefault(function, set()).add(statement_of(caller))
        if len(calls := self._calls.setdefault(function, set())) < 2:
            calls.add(turn[:depth])

    def _is_helper(self, site: Site) -> bool:
        function = (site.file, site.function)
        if not site.function or function not in self._callers:
            return False
        is_reused = len(self._calls[function]) > 1
        is_short = len(self._statements[function]) <= MAX_HELPER_STATEMENTS
        if site.only_forwards or (site.takes_literals and (is_reused or is_short)):
            return True
        return len(self._callers[function]) >= MIN_HELPER_CALLERS

    def _route(self, turn: Turn) -> _Route:
        numbers = tuple([number for number, _ in turn])
        if numbers not in self._routes:
            self._routes[numbers] = self._new_route([self.sites[number] for number in numbers])
        return self._routes[numbers]

    def _new_route(self, sites: list[Site]) -> _Route:
        depth = len(sites)
        while depth > self._shared + 1 and self._is_helper(sites[depth - 1]):
            depth -= 1
        site, inner = sites[depth - 1], sites[depth:]
        is_handover = sites[-1].is_handover
        if inner:
            is_passed_on = all(each.only_forwards and not each.takes_literals for each in inner)
            is_handover = is_passed_on and (is_handover or site.passes_an_item)
        return _Route(
            depth,
            self.place(statement_of(site)),
            Origin(shown_path(site.file), site.line, site.text, is_handover=is_handover),
            tuple(map(statement_of, sites[: depth - 1])),
            is_single=not inner and site.is_single,
            through=inner[-1] if inner else None,
        )

    def place(self, statement: Statement) -> str:
        """Such as `rules.py:24`. A file has its folders only if another has its name."""
        path, line = statement
        if not path:
            return "elsewhere"
        name = os.path.basename(path)
        return f"{name if self._namesakes[name] == 1 else shown_path(path)}:{line}"

    def origin(self, number: int) -> Origin:
        """That of the statement which a turn is put down to."""
        return self._route(self._recording.turns[number]).origin

    def label_of(self, number: int) -> str:
        return self._label(self._key(number, are_clauses=False)[0], has_callers=False)

    def place_of(self, number: int) -> str:
        """That of the statement which a turn is put down to."""
        return self._route(self._recording.turns[number]).kind

    def members(self, numbers: Sequence[int], are_clauses: bool) -> Members:
        """`numbers` has the turn of each constraint. Clauses are joined more readily."""
        keys = {number: self._key(number, are_clauses) for number in dict.fromkeys(numbers)}
        positions: dict[tuple[_Key, int | None], list[int]] = {}
        routes: dict[str, dict[_Route, None]] = {}  # of each kind
        for position, number in enumerate(numbers):
            key, route = keys[number]
            stands_alone = route.is_single or not are_clauses
            is_alone = route.origin.is_handover or (stands_alone and not key.pairs)
            positions.setdefault((key, position if is_alone else None), []).append(position)
        for key, route in keys.values():
            routes.setdefault(key.kind, {})[route] = None
        origins = {kind: self._joined(own) for kind, own in routes.items()}
        has_callers = {kind: len({r.callers for r in own}) > 1 for kind, own in routes.items()}
        labels = [self._label(key, has_callers[key.kind]) for key, _ in positions]
        inner = {route.through for own in routes.values() for route in own if route.through}
        remarks = {site: f"{self.place(statement_of(site))}: {site.text}" for site in inner}
        helpers = {n: remarks[route.through] for n, (_, route) in keys.items() if route.through}
        comments = {at: helpers[number] for at, number in enumerate(numbers) if number in helpers}
        members = Members({}, {}, {}, comments)
        for label, ((key, _), own) in zip(numbered(labels), positions.items(), strict=True):
            members.groups.update(dict.fromkeys(own, label))
            members.kinds[own[0]] = key.kind
            members.origins[own[0]] = origins[key.kind]
        return members

    def _key(self, number: int, are_clauses: bool) -> tuple["_Key", _Route]:
        turn = self._recording.turns[number]
        route = self._route(turn)
        pairs = dict.fromkeys(pairs_of(turn[: route.depth]))
        own = tuple([pair for pair in pairs if pair not in self.common])
        site = self.sites[turn[route.depth - 1][0]]
        if are_clauses and site.own_variables:  # a comprehension counts only outside any loop
            own = tuple([pair for pair in own if pair[0] not in site.own_variables]) or own
        return _Key(route.kind, own, route.callers), route

    def _joined(self, routes: Iterable[_Route]) -> Origin:
        origins = [route.origin for route in routes]
        through = sorted({statement_of(route.through) for route in routes if route.through})
        is_handover = any(origin.is_handover for origin in origins)
        return origins[0]._replace(through=tuple(map(self.place, through)), is_handover=is_handover)

    def _label(self, key: "_Key", has_callers: bool) -> str:
        shown = (f"{name}={value}" for name, value in key.pairs if not isinstance(value, tuple))
        caller = [f"from={self.place(key.callers[-1])}"] if has_callers and key.callers else []
        return " ".join([key.kind, *shown, *caller])


class _Key(NamedTuple):
    kind: str
    pairs: tuple[Pair, ...]
    callers: tuple[Statement, ...]


def numbered(labels: list[str]) -> list[str]:
    """The labels, of which equal ones get `#1`, `#2` and so on."""
    numbers = {label: count(1) for label, uses in Counter(labels).items() if uses > 1}
    return [f"{label} #{next(numbers[label])}" if label in numbers else label for label in labels]


def _common_pairs(turns: list[Turn]) -> set[Pair]:
    """Those of the loops around the whole formula, such as one over horizons."""
    common = set(pairs_of(turns[0])) if len(turns) > 1 else set()
    for turn in turns:
        if common:
            common.intersection_update(pairs_of(turn))
    return common


def _shared_calls(turns: list[Turn]) -> int:
    """How many of the outermost calls are the same for all, and are not the last of any."""
    shared = min(map(len, turns), default=1) - 1
    for turn in turns:
        while turn[:shared] != turns[0][:shared]:
            shared -= 1
    return shared
