"""Recording CPMpy, where a model hands its constraints to the interface of a solver."""

import pickle
import sys
from collections.abc import Callable, Iterator
from functools import wraps
from types import ModuleType
from typing import Any

from .hooks import origins, remember
from .places import LiveTurn, turn_at
from .solves import Snapshot, activity, in_library, recorded

_LOG = "_qxcnf_log"  # the attribute of a solver's interface
_OBJECTIVE = "_qxcnf_objective"
_VERDICTS = {"OPTIMAL": True, "FEASIBLE": True, "UNSATISFIABLE": False}

Entry = tuple[Any, LiveTurn]


class _Expressions(Snapshot):
    library = "cpmpy"

    def __init__(self, entries: list[Entry], objective: object) -> None:
        self.entries = entries
        self._objective = objective

    def turns(self) -> Iterator[LiveTurn]:
        return (turn for _, turn in self.entries)

    def content(self, number_of: Callable[[LiveTurn], int]) -> dict[str, Any]:
        sys.setrecursionlimit(max(sys.getrecursionlimit(), 20_000))
        constraints = [constraint for constraint, _ in self.entries]
        data = pickle.dumps((constraints, self._objective))
        return {"pickle": data, "version": sys.modules["cpmpy"].__version__}

    def only_blocks(self, earlier: Snapshot, is_same_call: bool) -> bool:
        if not (is_same_call and isinstance(earlier, _Expressions)):
            return False
        pairs = zip(earlier.entries, self.entries, strict=False)
        has_grown = len(self.entries) > len(earlier.entries)
        return has_grown and all(old is new for (old, _), (new, _) in pairs)


def patch(cpmpy: ModuleType) -> None:
    _note_creation(cpmpy.expressions.core.Expression)
    _note_additions(cpmpy.Model)
    wrappers = {
        "add": _add,
        "__add__": _add,
        "objective": _objective,
        "solve": _solve,
        "solveAll": _solve,
    }
    waiting = [cpmpy.solvers.solver_interface.SolverInterface]
    while waiting:
        kind = waiting.pop()
        waiting += kind.__subclasses__()
        for name in wrappers.keys() & vars(kind).keys():
            original = vars(kind)[name]
            setattr(kind, name, wraps(original)(wrappers[name](original)))


def _note_creation(kind: Any) -> None:
    original = kind.__init__

    @wraps(original)
    def init(self: Any, name: str, *more: Any, **keywords: Any) -> None:
        original(self, name, *more, **keywords)
        if not activity.is_in_library and name not in ("sum", "wsum", "mul", "sub", "-"):
            remember(self, turn_at(sys._getframe(1)))

    kind.__init__ = init


def _note_additions(kind: Any) -> None:
    """A bare variable, or what Python has found to be false, is built where it is added."""
    original = kind.add

    @wraps(original)
    def add(self: Any, con: Any) -> Any:
        before = len(self.constraints)
        outcome = original(self, con)
        turn = None
        for at in range(before, len(self.constraints)):
            for constraint in _flat(self.constraints[at]):
                if id(constraint) not in origins:
                    turn = turn or turn_at(sys._getframe(1))
                    _added.setdefault(id(self.constraints), (self.constraints, {}))[1][at] = turn
        return outcome

    kind.add = kind.__add__ = add


_added: dict[int, tuple[object, dict[int, LiveTurn]]] = {}  # by a model's list, and a place in it


def _flat(thing: Any) -> Iterator[Any]:
    if isinstance(thing, list | tuple) or getattr(thing, "ndim", 0) > 0:
        for part in thing:
            yield from _flat(part)
    else:
        yield thing


def _add(original: Any) -> Any:
    def add(self: Any, cpm_expr: Any) -> Any:
        if activity.is_in_library:
            return original(self, cpm_expr)
        given = list(cpm_expr) if isinstance(cpm_expr, Iterator) else cpm_expr
        is_list = isinstance(given, list)
        _, added = _added.get(id(given), (None, {}))
        here = turn_at(sys._getframe(1), is_handover=is_list)
        log = vars(self).setdefault(_LOG, [])
        for at, part in enumerate(given if is_list else [given]):
            log += ((each, origins.get(id(each)) or added.get(at, here)) for each in _flat(part))
        with in_library():
            return original(self, given)

    return add


def _objective(original: Any) -> Any:
    """The constraints that CPMpy adds for it are not the script's."""

    def objective(self: Any, expr: Any, *more: Any, **keywords: Any) -> Any:
        setattr(self, _OBJECTIVE, expr)
        with in_library():
            return original(self, expr, *more, **keywords)

    return objective


def _solve(original: Any) -> Any:
    def solve(self: Any, *arguments: Any, **keywords: Any) -> Any:
        if activity.is_in_library:
            return original(self, *arguments, **keywords)

        def verdict_of(outcome: int) -> bool | None:
            return True if outcome else _VERDICTS.get(self.status().exitstatus.name)

        if keywords.get("assumptions") is not None:
            keywords["assumptions"] = list(keywords["assumptions"])
        here = turn_at(sys._getframe(1))
        assumed = [(each, here) for each in keywords.get("assumptions") or ()]
        snapshot = _Expressions([*vars(self).get(_LOG, ()), *assumed], vars(self).get(_OBJECTIVE))
        return recorded(snapshot, lambda: original(self, *arguments, **keywords), verdict_of)

    return solve
