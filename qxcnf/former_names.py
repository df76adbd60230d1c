"""The names that pickles of release 0.2.0 and earlier hold, each leading to what opens it today."""

import sys
from collections.abc import Callable, Mapping
from importlib import import_module
from types import ModuleType

_GONE = "qxcnf.storage.former:Record"
_OUTCOMES = dict.fromkeys(
    ["Forced", "Frequency", "Repair", "Summary", "Verdict"], "qxcnf.answers.outcomes"
)
_DERIVATION = {
    **dict.fromkeys(["Claim", "Explanation"], "qxcnf.answers.explanation"),
    **dict.fromkeys(["EarlierStep", "InputClause", "Step"], "qxcnf.answers.steps"),
    "*": _GONE,
}
_PRINTING = {"Printers": "qxcnf.storage.former"}

# For each former module, the module that has each of its names; after a colon, under another name.
_MOVED: dict[str, Mapping[str, str]] = {
    "qxcnf.answers.amount": {"Amount": "qxcnf.answers.explanation"},
    "qxcnf.answers.constraint": {"*": _GONE},
    "qxcnf.answers.derivation": _DERIVATION,
    "qxcnf.answers.integers": {"*": _GONE},
    "qxcnf.answers.printing": _PRINTING,
    "qxcnf.api.printers": {"Printer": "qxcnf.storage.former:FormerPrinter"},
    "qxcnf.derivation": _DERIVATION,
    "qxcnf.formula.expression": {"*": _GONE},
    "qxcnf.formula.lazy": {"LazyFormula": "qxcnf.storage.former"},
    "qxcnf.input.cpmpy.encoding": {"with_clauses": _GONE},
    "qxcnf.model.formula": {"*": "qxcnf.formula.formula"},
    "qxcnf.model.linear": {"*": "qxcnf.formula.linear"},
    "qxcnf.model.provenance": {"*": "qxcnf.formula.provenance"},
    "qxcnf.printing": _PRINTING,
    "qxcnf.results": {**_OUTCOMES, "*": "qxcnf.answers.results"},
    "qxcnf.shortage": {"*": "qxcnf.answers.shortage"},
    "qxcnf.state.options": {"*": "qxcnf.options"},
}


def register() -> None:
    for former, homes in _MOVED.items():
        stand_in = ModuleType(former)
        vars(stand_in)["__getattr__"] = forwarding_to(homes)
        sys.modules[former] = stand_in


def forwarding_to(homes: Mapping[str, str]) -> Callable[[str], object]:
    """A module's `__getattr__`, which finds its names elsewhere. `*` stands for any other name."""

    def attribute(name: str) -> object:
        home = homes.get(name) or homes.get("*")
        # Tools that scan all modules ask for private names, and must not cause imports.
        if home is None or name.startswith("_"):
            raise AttributeError(name)
        module, _, other_name = home.partition(":")
        return getattr(import_module(module), other_name or name)

    return attribute
