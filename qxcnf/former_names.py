"""The module names that pickles of earlier releases hold, each leading to today's module."""

import sys
from collections.abc import Callable, Container
from importlib import import_module
from types import ModuleType

_MOVED = {
    "qxcnf.derivation": "qxcnf.answers.derivation",
    "qxcnf.model.formula": "qxcnf.formula.formula",
    "qxcnf.model.linear": "qxcnf.formula.linear",
    "qxcnf.model.provenance": "qxcnf.formula.provenance",
    "qxcnf.printing": "qxcnf.answers.printing",
    "qxcnf.results": "qxcnf.answers.results",
    "qxcnf.shortage": "qxcnf.answers.shortage",
    "qxcnf.state.options": "qxcnf.options",
}


def register() -> None:
    for former, present in _MOVED.items():
        stand_in = ModuleType(former)
        vars(stand_in)["__getattr__"] = forwarding_to(present)
        sys.modules[former] = stand_in


def forwarding_to(module: str, only: Container[str] | None = None) -> Callable[[str], object]:
    """A module's `__getattr__`, which finds its names in another."""

    def attribute(name: str) -> object:
        is_special = name.startswith("__")  # tools that scan all modules must not cause imports
        if is_special or (only is not None and name not in only):
            raise AttributeError(name)
        return getattr(import_module(module), name)

    return attribute
