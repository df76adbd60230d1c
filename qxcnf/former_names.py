"""The module names that pickles of earlier releases hold, each leading to today's module."""

import sys
from functools import partial
from importlib import import_module
from types import ModuleType

_MOVED = {
    "qxcnf.derivation": "qxcnf.answers.derivation",
    "qxcnf.formula": "qxcnf.model.formula",
    "qxcnf.printing": "qxcnf.answers.printing",
    "qxcnf.results": "qxcnf.answers.results",
    "qxcnf.shortage": "qxcnf.answers.shortage",
}


def register() -> None:
    for former, present in _MOVED.items():
        stand_in = ModuleType(former)
        vars(stand_in)["__getattr__"] = partial(_attribute, present)
        sys.modules[former] = stand_in


def _attribute(module: str, name: str) -> object:
    if name.startswith("__"):  # tools that scan all modules must not cause imports
        raise AttributeError(name)
    return getattr(import_module(module), name)
