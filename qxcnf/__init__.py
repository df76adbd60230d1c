"""Explain why a CNF formula is unsatisfiable.

The names in `__all__` are the public interface. The submodules are not.
"""

from typing import TYPE_CHECKING

from qxcnf.errors import InputError, QxcnfError, SearchError, UsageError
from qxcnf.formula import Formula
from qxcnf.quickxplain import quickxplain
from qxcnf.results import Result, Stats, Summary, Verdict

if TYPE_CHECKING:
    from qxcnf.api import (
        Enumeration,
        Explanation,
        Step,
        enumerate_sets,
        explain,
        find_mcs,
        find_mus,
        read_formula,
        verify_answer,
    )

__version__ = "0.1.0"

__all__ = [
    "Enumeration",
    "Explanation",
    "Formula",
    "InputError",
    "QxcnfError",
    "Result",
    "SearchError",
    "Stats",
    "Step",
    "Summary",
    "UsageError",
    "Verdict",
    "enumerate_sets",
    "explain",
    "find_mcs",
    "find_mus",
    "quickxplain",
    "read_formula",
    "verify_answer",
]


def __getattr__(name: str) -> object:
    # Loaded on demand, so that a command pays only for the searches that it runs.
    if name in __all__:
        from qxcnf import api

        return getattr(api, name)
    raise AttributeError(f"module 'qxcnf' has no attribute {name!r}")
