"""Recording OR-Tools' CP-SAT. The older spelling of each method calls the newer one."""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import wraps
from types import ModuleType
from typing import Any

from .places import LiveTurn, turn_at
from .solves import Snapshot, activity, in_library, recorded

_LOG = "_qxcnf_log"  # the attribute of a model
_VERDICTS = {"OPTIMAL": True, "FEASIBLE": True, "INFEASIBLE": False}
_PARTS = ("constraints", "variables", "assumptions")


def _log_of(model: Any, is_handover: bool) -> dict[str, list[LiveTurn]]:
    """The turn of each of its parts. What is new in the model gets the present turn."""
    log: dict[str, list[LiveTurn]] = vars(model).setdefault(_LOG, {part: [] for part in _PARTS})
    turn = None
    for part, turns in log.items():
        size = len(getattr(model.proto, part))
        del turns[size:]
        if len(turns) < size:
            turn = turn or turn_at(sys._getframe(1), is_handover)
            turns += [turn] * (size - len(turns))
    return log


class _Model(Snapshot):
    library = "ortools"

    def __init__(self, model: Any) -> None:
        self.model = model
        with in_library():
            self._copy = model.clone()  # the script may change the model after this solve
        self.log = {part: list(turns) for part, turns in _log_of(model, True).items()}

    def turns(self) -> Iterator[LiveTurn]:
        return iter(self.log["constraints"] + self.log["assumptions"])

    def content(self, number_of: Callable[[LiveTurn], int]) -> dict[str, Any]:
        with tempfile.TemporaryDirectory() as folder:
            path = os.path.join(folder, "model.pb")
            self._copy.export_to_file(path)
            with open(path, "rb") as stream:
                data = stream.read()
        return {"model": data, "variables": list(map(number_of, self.log["variables"]))}

    def only_blocks(self, earlier: Snapshot, is_same_call: bool) -> bool:
        if not (is_same_call and isinstance(earlier, _Model) and earlier.model is self.model):
            return False
        return len(self.log["constraints"]) > len(earlier.log["constraints"])

    def owns(self, variable: Any) -> bool:
        return getattr(variable, "model_proto", None) is self.model.proto


def patch(module: ModuleType) -> None:
    for name, original in list(vars(module.CpModel).items()):
        if name.startswith(("add", "new_", "Add", "New", "clear_assumptions")):
            setattr(module.CpModel, name, wraps(original)(_adding(original)))
    module.CpModel.clone = wraps(module.CpModel.clone)(_clone(module.CpModel.clone))
    for name in ("solve", "Solve"):
        original = getattr(module.CpSolver, name)
        setattr(module.CpSolver, name, wraps(original)(_solve(original)))


def _adding(original: Any) -> Any:
    def method(self: Any, *arguments: Any, **keywords: Any) -> Any:
        if activity.is_in_library:
            return original(self, *arguments, **keywords)
        _log_of(self, is_handover=True)  # of what was put into the proto directly
        outcome = original(self, *arguments, **keywords)
        _log_of(self, is_handover=False)
        return outcome

    return method


def _clone(original: Any) -> Any:
    def clone(self: Any) -> Any:
        copy = original(self)
        vars(copy)[_LOG] = {part: list(turns) for part, turns in _log_of(self, True).items()}
        return copy

    return clone


def _solve(original: Any) -> Any:
    def solve(self: Any, model: Any, *arguments: Any, **keywords: Any) -> Any:
        def call() -> Any:
            return original(self, model, *arguments, **keywords)

        if activity.is_in_library:
            return call()
        return recorded(_Model(model), call, lambda status: _VERDICTS.get(self.status_name(status)))

    return solve
