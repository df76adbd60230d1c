"""Recording PySAT: its solvers, the formulas that copy clauses, its encoders, and RC2."""

import sys
from array import array
from collections.abc import Callable, Iterable, Iterator
from functools import wraps
from types import ModuleType
from typing import Any

from .hooks import CLAUSE_TYPES, assumed_in, origin_of, origins, passing, remember
from .places import LiveTurn, places, turn_at
from .solves import Snapshot, activity, in_library, recorded

_LOG = "_qxcnf_log"  # the attribute of a solver
_UNRECORDED = {"add_xor_clause": "XOR constraints", "connect_propagator": "a propagator"}

_helpers: dict[int, tuple[LiveTurn, list[int]]] = {}  # of each call of an encoder, by its callers


class _Log:
    """What one solver has been given. It only grows."""

    def __init__(self) -> None:
        self.literals = array("i")  # each constraint ends in 0
        self.turns: list[Any] = []  # one after another, which takes half the memory of tuples
        self.at_most: dict[int, tuple[int, list[int]]] = {}  # by its start: bound and weights
        self.model: list[int] | None = None  # the last that the script has asked for
        self.unrecorded = ""

    def add(self, literals: Iterable[int], turn: LiveTurn) -> None:
        self.literals.extend(literals)
        self.literals.append(0)
        self.turns += turn

    def add_at_most(self, literals: list[int], bound: int, weights: Any, turn: LiveTurn) -> None:
        if isinstance(weights, dict):  # CaDiCaL's propagator takes them by literal
            weights = [weights.get(literal, 1) for literal in literals] if weights else []
        self.at_most[len(self.literals)] = (int(bound), list(map(int, weights or [])))
        self.add(literals, turn)


def _log_of(solver: object) -> _Log:
    if _LOG not in vars(solver):
        setattr(solver, _LOG, _Log())
    return vars(solver)[_LOG]  # type: ignore[no-any-return]


class _Clauses(Snapshot):
    library = "pysat"

    def __init__(self, log: _Log, assumptions: list[int], assumed_in: list[LiveTurn]) -> None:
        self.log = log
        self.end = len(log.literals)
        self._turns_end = len(log.turns)
        self.assumptions = assumptions
        self._assumed_in = assumed_in

    def turns(self) -> Iterator[LiveTurn]:
        flat = self.log.turns
        start = 0
        while start < self._turns_end:
            stop = start + 2 + len(places[flat[start]].loop_variables)
            yield tuple(flat[start:stop])
            start = stop

    def content(self, number_of: Callable[[LiveTurn], int]) -> dict[str, Any]:
        used = set(map(id, self.log.turns[: self._turns_end])) & _helpers.keys()
        encodings = (each for key, each in _helpers.items() if key in used)
        return {
            "literals": self.log.literals[: self.end],
            "at_most": self.log.at_most,
            "assumptions": self.assumptions,
            "assumed_in": list(map(number_of, self._assumed_in)),
            "helpers": [(number_of(turn), helpers) for turn, helpers in encodings],
            "unrecorded": self.log.unrecorded,
        }

    def only_blocks(self, earlier: Snapshot, is_same_call: bool) -> bool:
        if not isinstance(earlier, _Clauses) or earlier.assumptions != self.assumptions:
            return False
        literals = self.log.literals
        if (
            self.end <= earlier.end
            or literals[: earlier.end] != earlier.log.literals[: earlier.end]
        ):
            return False
        added = [literal for literal in literals[earlier.end : self.end] if literal]
        model = earlier.log.model
        if model is None or not set(model).isdisjoint(added):
            return False
        return is_same_call or len(added) > literals[earlier.end : self.end].count(0)


def _patch(kind: type, name: str, wrapper: Callable[[Any], Any]) -> None:
    if name in vars(kind):
        original = vars(kind)[name]
        setattr(kind, name, wraps(original)(wrapper(original)))


def patch_solvers(module: ModuleType) -> None:
    """`Solver` only passes each call on to one of the other classes."""
    for kind in {each for each in vars(module).values() if isinstance(each, type)}:
        if kind.__module__ != module.__name__ or kind.__name__ == "Solver":
            continue
        _patch(kind, "add_clause", _add_clause)
        _patch(kind, "add_atmost", _add_at_most)
        _patch(kind, "solve", _solve)
        _patch(kind, "solve_limited", _solve)
        _patch(kind, "get_model", _get_model)
        _patch(kind, "delete", _delete)
        for name in _UNRECORDED:
            _patch(kind, name, _unrecorded)


def _add_clause(original: Any) -> Any:
    def add_clause(self: Any, clause: Any, no_return: bool = True) -> Any:
        """It runs for every clause, so it calls as little as it can."""
        if activity.is_in_library:
            return original(self, clause, no_return)
        turn = origins.get(id(clause)) or origin_of(clause)
        if type(clause) is not list and isinstance(clause, Iterable):
            clause = list(clause)
        outcome = original(self, clause, no_return)
        log: _Log = self.__dict__.get(_LOG) or _log_of(self)
        log.literals.fromlist(clause)
        log.literals.append(0)
        log.turns += turn
        return outcome

    return add_clause


def _add_at_most(original: Any) -> Any:
    def add_atmost(self: Any, lits: Any, k: int, *more: Any, **keywords: Any) -> Any:
        turn = origin_of(lits)
        lits = list(lits)
        outcome = original(self, lits, k, *more, **keywords)
        weights = keywords.get("weights", more[0] if more else None)
        if not activity.is_in_library:
            _log_of(self).add_at_most(lits, k, weights if weights is not True else None, turn)
        return outcome

    return add_atmost


def _solve(original: Any) -> Any:
    def solve(self: Any, assumptions: Any = (), *more: Any, **keywords: Any) -> Any:
        if activity.is_in_library or _is_called_by_a_tool():
            return original(self, assumptions, *more, **keywords)
        assumed = list(assumptions)
        known = assumed_in(assumptions)
        whole = (origins.get(id(assumptions)) or turn_at(sys._getframe(1))) if assumed else ()
        snapshot = _Clauses(_log_of(self), assumed, [known.get(x, whole) for x in assumed])
        given = assumed if isinstance(assumptions, Iterator | tuple) else assumptions
        return recorded(snapshot, lambda: original(self, given, *more, **keywords), _as_it_is)

    return solve


def _as_it_is(verdict: bool | None) -> bool | None:
    return verdict


def _is_called_by_a_tool() -> bool:
    """PySAT's extractors and MaxSAT solvers expect unsatisfiable calls, on clauses of their own."""
    frame = sys._getframe(2)
    while frame.f_back and frame.f_globals.get("__name__") == "pysat.solvers":
        frame = frame.f_back
    module = str(frame.f_globals.get("__name__"))
    return module.startswith("pysat.examples.") and module != "pysat.examples.models"


def _get_model(original: Any) -> Any:
    def get_model(self: Any) -> Any:
        model = original(self)
        if model is not None:
            _log_of(self).model = list(model)
        return model

    return get_model


def _delete(original: Any) -> Any:
    def delete(self: Any) -> Any:
        vars(self).pop(_LOG, None)
        return original(self)

    return delete


def _unrecorded(original: Any) -> Any:
    def method(self: Any, *arguments: Any, **keywords: Any) -> Any:
        if sys._getframe(1).f_code.co_name != "activate_atmost":
            _log_of(self).unrecorded = _UNRECORDED[original.__name__]
        return original(self, *arguments, **keywords)

    return method


def patch_formulas(module: ModuleType) -> None:
    """They copy each clause, so its origin must go with the copy."""
    for name in ("CNF", "CNFPlus", "WCNF", "WCNFPlus"):
        kind = getattr(module, name)
        _patch(kind, "append", _append)
        _patch(kind, "from_clauses", _from_clauses)
        _patch(kind, "copy", _copy)


def _hard_clauses(formula: Any) -> Any:
    return formula.hard if hasattr(formula, "hard") else formula.clauses


def _append(original: Any) -> Any:
    def append(self: Any, clause: Any, *more: Any, **keywords: Any) -> Any:
        if activity.is_in_library:
            return original(self, clause, *more, **keywords)
        is_at_most = type(clause) in (list, tuple) and clause and type(clause[0]) in CLAUSE_TYPES
        is_known = passing[0][0] is clause or id(clause) in origins
        turn = origin_of(clause[0] if is_at_most and not is_known else clause)
        clauses = _hard_clauses(self)
        before = len(clauses)
        outcome = original(self, clause, *more, **keywords)
        if len(clauses) > before:
            remember(clauses[-1], turn)
        elif is_at_most:  # a solver gets only its literals
            remember(clause[0], turn)
        return outcome

    return append


def _carry_over(originals: Any, copies: Any) -> None:
    if isinstance(originals, list | tuple) and len(originals) == len(copies):
        for original, copy in zip(originals, copies, strict=True):
            if id(original) in origins and copy is not original:
                remember(copy, origins[id(original)])


def _from_clauses(original: Any) -> Any:
    def from_clauses(self: Any, clauses: Any, *more: Any, **keywords: Any) -> Any:
        outcome = original(self, clauses, *more, **keywords)
        _carry_over(clauses, self.clauses)
        return outcome

    return from_clauses


def _copy(original: Any) -> Any:
    def copy(self: Any) -> Any:
        copied = original(self)
        _carry_over(_hard_clauses(self), _hard_clauses(copied))
        return copied

    return copy


def patch_encoders(module: ModuleType) -> None:
    kind = getattr(module, "PBEnc", None) or module.CardEnc
    for name in {"atmost", "atleast", "equals", "leq", "geq"} & vars(kind).keys():
        original = vars(kind)[name].__func__
        setattr(kind, name, classmethod(wraps(original)(_encode(original))))


def _encode(original: Any) -> Any:
    def encode(cls: type, lits: Any, *more: Any, **keywords: Any) -> Any:
        if activity.is_in_library:
            return original(cls, lits, *more, **keywords)
        lits = list(lits) if isinstance(lits, Iterator) else lits
        with in_library():
            formula = original(cls, lits, *more, **keywords)
        turn = turn_at(sys._getframe(1))
        at_most = (each[0] for each in getattr(formula, "atmosts", ()))
        for clause in [*formula.clauses, *at_most]:
            remember(clause, turn)
        given = [*lits, *(keywords.get("conditionals") or ())]
        own = {abs(each[0] if isinstance(each, list | tuple) else each) for each in given}
        if helpers := {abs(literal) for clause in formula.clauses for literal in clause} - own:
            _helpers[id(turn[1])] = (turn, sorted(helpers))
        return formula

    return encode


def patch_rc2(module: ModuleType) -> None:
    """A MaxSAT solve has no solution exactly if its hard clauses have none."""
    _patch(module.RC2, "init", _init_rc2)
    _patch(module.RC2, "add_clause", _add_to_rc2)
    for kind in (module.RC2, module.RC2Stratified):
        _patch(kind, "compute", _compute)


def _init_rc2(original: Any) -> Any:
    def init(self: Any, formula: Any, *more: Any, **keywords: Any) -> Any:
        log = _log_of(self)
        for clause in formula.hard:
            log.add(clause, origin_of(clause))
        for literals, bound, *weights in getattr(formula, "atms", ()):
            log.add_at_most(literals, bound, weights and weights[0], origin_of(literals))
        with in_library():
            return original(self, formula, *more, **keywords)

    return init


def _add_to_rc2(original: Any) -> Any:
    def add_clause(self: Any, clause: Any, weight: Any = None) -> Any:
        turn = origin_of(clause)
        passing[0] = (None, None)
        with in_library():
            outcome = original(self, clause, weight)
        if weight is None and len(clause) == 2 and type(next(iter(clause))) in CLAUSE_TYPES:
            _log_of(self).add_at_most(list(clause[0]), clause[1], None, turn)
        elif weight is None:
            _log_of(self).add(iter(clause), turn)
        return outcome

    return add_clause


def _compute(original: Any) -> Any:
    def compute(self: Any, *arguments: Any, **keywords: Any) -> Any:
        def solve() -> Any:
            return original(self, *arguments, **keywords)

        def verdict_of(model: list[int] | None) -> bool | None:
            if model is not None:
                log.model = list(model)
                return True
            return None if getattr(self, "interrupted", False) else False

        log = _log_of(self)
        is_enumerating = sys._getframe(1).f_code.co_name == "enumerate"
        if activity.is_in_library or (is_enumerating and log.model is not None):
            with in_library():
                return solve()
        if _is_called_by_a_tool() and not is_enumerating:
            return solve()
        return recorded(_Clauses(log, [], []), solve, verdict_of)

    return compute
