"""Starting a solver: through PySAT's private calls where they are known to work."""

import sys
from collections.abc import Callable

import pysat

from qxcnf import tuning
from qxcnf.options import AUTO, CP_SAT
from qxcnf.solvers.sat.native import Native
from qxcnf.tuning import Backend

VERSION: str = pysat.__version__
# The releases on which `tests/sat` has passed. On any other, `sat/probe.py` runs first.
TESTED_VERSIONS = ("1.9.dev16", "1.9.dev17", "1.9.dev21", "1.9.dev22", "1.9.dev24", "1.9.dev27")

LOSES_BUDGETS = sys.platform == "win32"
_kind: Callable[[Backend], Native] = Native


def new_solver(backend: Backend) -> Native:
    if LOSES_BUDGETS and not backend.name.startswith("cadical"):
        from qxcnf.solvers.sat.budgets import BudgetedByCadical

        return BudgetedByCadical(backend, _kind)
    return _kind(backend)


def use_public_classes() -> None:
    """From now on, in this process."""
    global _kind
    from qxcnf.solvers.sat.public import Public

    _kind = Public


def uses_public_classes() -> bool:
    return _kind is not Native


def backend(choice: str, automatic: Backend) -> Backend:
    """The solver that the user chose, or `automatic` if there was no choice."""
    if choice in (AUTO, CP_SAT, automatic.name):
        return automatic
    if choice.startswith("cadical"):
        return Backend(choice, automatic.options or tuning.INCREMENTAL)
    return Backend(choice, {})
