"""What rewritten code calls. Each hook returns its first argument, and notes where that is from."""

import sys
from collections.abc import Iterable, Iterator
from itertools import combinations, permutations, product
from typing import Any, TypeVar

from .places import LiveTurn, calls_from, turn_at

T = TypeVar("T")

MAX_NAMES = 3_000_000  # of one function
CLAUSE_TYPES: frozenset[Any] = frozenset([list, tuple, set, frozenset])
_GENERATING = frozenset([combinations, permutations, product, map, zip])
_CALLERS = 1  # their place in a turn
_FIRST_SWEEP = 300_000
_MAX_ASSUMPTION_LISTS = 100
_OWN_REFERENCES = 3  # from the list, the loop and the call

origins: dict[int, LiveTurn] = {}  # by the id of a constraint
_kept: list[object] = []  # those constraints, so that no other object takes their ids
_sweep_at = _FIRST_SWEEP
_assumptions: dict[int, tuple[object, dict[int, LiveTurn]]] = {}  # by the id of their list
# The clause that a statement is passing on right now, with the turn of that statement.
passing: list[Any] = [(None, None)]


class NameSource:
    """The results of a function, or the container under a name."""

    def __init__(self, names: list[str], place: int, is_function: bool) -> None:
        self.names = names  # several if its value is unpacked
        self.place = place
        self.is_function = is_function
        self.content: Any = {} if is_function else None
        self.renewed_in: LiveTurn | None = None


numberings: list[NameSource] = []


def remember(constraint: object, turn: LiveTurn) -> None:
    origins[id(constraint)] = turn
    _kept.append(constraint)
    if len(_kept) > _sweep_at:
        _sweep()


def release() -> None:
    """Python must be free to finalise the script's objects in its usual order."""
    origins.clear()
    _kept.clear()
    passing[0] = (None, None)
    for numbering in numberings:
        numbering.content = {} if numbering.is_function else None
        numbering.renewed_in = None


def _sweep() -> None:
    """Let go of what the script has let go of."""
    global _sweep_at
    alive = []
    for each in _kept:
        if sys.getrefcount(each) > _OWN_REFERENCES:
            alive.append(each)
        else:
            origins.pop(id(each), None)
    _kept[:] = alive
    _sweep_at = max(_FIRST_SWEEP, 4 * len(alive))


def origin_of(constraint: object) -> LiveTurn:
    """For a library that is given a constraint, and copies it."""
    passed, turn = passing[0]
    if passed is constraint:
        passing[0] = (None, None)  # the script may fill the same list anew
    elif id(constraint) not in origins:
        return turn_at(sys._getframe(1), is_handover=True)
    return origins.get(id(constraint), turn)


def entered(iterable: T, callers: list[Any]) -> T:
    """A comprehension may have a frame of its own, so the callers are looked up before it."""
    if not callers:
        callers.append(calls_from(sys._getframe(1).f_back))
    return iterable


def _note_callers(turn: LiveTurn) -> None:
    """Record who called the script's function. Hooks call this only once for each such call."""
    turn[_CALLERS].append(calls_from(sys._getframe(2).f_back))


def built(clause: T, turn: LiveTurn) -> T:
    if type(clause) in CLAUSE_TYPES and id(clause) not in origins:
        if not turn[_CALLERS]:
            _note_callers(turn)
        remember(clause, turn)
    return clause


def copied(clause: T, turn: LiveTurn, original: object) -> T:
    """A clause that is made from another, and is the same clause if it has the same literals."""
    if type(clause) in CLAUSE_TYPES:
        if not turn[_CALLERS]:
            _note_callers(turn)
        known = origins.get(id(original))
        remember(clause, known if known and _is_same(clause, original) else turn)
    return clause


def _is_same(clause: Any, original: Any) -> bool:
    try:
        return type(original) in CLAUSE_TYPES and set(clause) == set(original)
    except TypeError:  # they are no clauses
        return False


def passed(clause: T, turn: LiveTurn) -> T:
    """The argument of `add_clause`. A solver takes it at once, so it need not be kept."""
    if not turn[_CALLERS]:
        _note_callers(turn)
    passing[0] = (clause, turn)
    return clause


def appended(clause: T, turn: LiveTurn, receiver: object) -> T:
    """The argument of `append`. PySAT's formulas take a copy, and a list keeps the object."""
    if type(clause) in CLAUSE_TYPES and id(clause) not in origins:
        if not turn[_CALLERS]:
            _note_callers(turn)
        if type(receiver) is not list and hasattr(type(receiver), "to_file"):
            passing[0] = (clause, turn)
        else:
            remember(clause, turn)
    return clause


def assumed(literal: Any, turn: LiveTurn, receiver: object) -> Any:
    """The argument of `append`, for a list that goes by the name of some assumptions."""
    if not turn[_CALLERS]:
        _note_callers(turn)
    if type(literal) is int:
        _assumptions.setdefault(id(receiver), (receiver, {}))[1][literal] = turn
        if len(_assumptions) > _MAX_ASSUMPTION_LISTS:
            del _assumptions[next(iter(_assumptions))]
    return appended(literal, turn, receiver)


def assumed_in(literals: object) -> dict[int, LiveTurn]:
    """The turns that appended to this list."""
    return dict(_assumptions.get(id(literals), (None, {}))[1])


def reused(literals: T, turn: LiveTurn) -> T:
    """Literals that a helper such as `exactly_one` makes a clause of, whatever they were before."""
    if type(literals) in CLAUSE_TYPES:
        if not turn[_CALLERS]:
            _note_callers(turn)
        if id(literals) in origins:
            origins[id(literals)] = turn
        else:
            remember(literals, turn)
    return literals


def built_all(clauses: Any, turn: LiveTurn) -> Any:
    """Several clauses at once, of which some may have no origin yet."""
    is_generating = type(clauses) in _GENERATING
    if is_generating or (type(clauses) is list and clauses and type(clauses[0]) in CLAUSE_TYPES):
        if not turn[_CALLERS]:
            _note_callers(turn)
        if is_generating:
            return _each_built(clauses, turn)
        for clause in clauses:
            built(clause, turn)
    return clauses


def _each_built(clauses: Iterable[T], turn: LiveTurn) -> Iterator[T]:
    return (built(clause, turn) for clause in clauses)


def returned(value: T, number: int, arguments: tuple[object, ...]) -> T:
    """The result of a function that may number variables."""
    if type(value) is int:
        numbering = numberings[number]
        results = numbering.content
        try:
            if results.setdefault(arguments, value) != value or len(results) > MAX_NAMES:
                numbering.content = {arguments: value}
                numbering.renewed_in = turn_at(sys._getframe(1))
        except TypeError:  # an argument is a list
            pass
    return value


def assigned(value: T, turn: LiveTurn, number: int) -> T:
    """A value that gets a name, and may hold variables."""
    if isinstance(value, list | dict | tuple) or type(value).__name__ in _HOLDING_VARIABLES:
        numbering = numberings[number]
        if numbering.content is not None:
            if not turn[_CALLERS]:
                _note_callers(turn)
            numbering.renewed_in = turn
        numbering.content = value
    return value


_HOLDING_VARIABLES = {"IDPool", "ndarray", "NDVarArray", "_IntVarImpl", "_BoolVarImpl", "IntVar"}
