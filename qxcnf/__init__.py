"""Explain why a CNF formula is unsatisfiable.

The names in `__all__` are the public interface. The submodules are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from qxcnf import former_names
from qxcnf.errors import InputError, QxcnfError, SearchError, UsageError
from qxcnf.quickxplain import quickxplain

if TYPE_CHECKING:
    from qxcnf.answers.explanation import Amount, Explanation
    from qxcnf.answers.outcomes import Forced, Repair, Summary, Verdict
    from qxcnf.answers.results import Conflict, Result, Stats
    from qxcnf.answers.steps import Step
    from qxcnf.api.formulas import build_formula, read_formula, write_formula
    from qxcnf.api.questions import (
        assert_satisfiable,
        enumerate_sets,
        explain,
        explain_all,
        explain_redundant,
        find_forced,
        find_mcs,
        find_mus,
        find_redundant,
        repair_choices,
        verify_answer,
    )
    from qxcnf.formula.formula import Formula
    from qxcnf.questions.enumeration import Enumeration

__version__ = "0.3.0"

former_names.register()

__all__ = [
    "Amount",
    "Conflict",
    "Enumeration",
    "Explanation",
    "Forced",
    "Formula",
    "InputError",
    "QxcnfError",
    "Repair",
    "Result",
    "SearchError",
    "Stats",
    "Step",
    "Summary",
    "UsageError",
    "Verdict",
    "assert_satisfiable",
    "build_formula",
    "enumerate_sets",
    "explain",
    "explain_all",
    "explain_redundant",
    "find_forced",
    "find_mcs",
    "find_mus",
    "find_redundant",
    "quickxplain",
    "read_formula",
    "repair_choices",
    "verify_answer",
    "write_formula",
]


_HOMES = (
    "qxcnf.answers.results",
    "qxcnf.answers.outcomes",
    "qxcnf.answers.explanation",
    "qxcnf.answers.steps",
    "qxcnf.api.formulas",
    "qxcnf.api.questions",
)


def __getattr__(name: str) -> object:
    # Loaded on demand, so that a command pays only for the searches that it runs.
    if name in __all__:
        modules = map(import_module, _HOMES)
        return next(getattr(module, name) for module in modules if hasattr(module, name))
    raise AttributeError(f"module 'qxcnf' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
