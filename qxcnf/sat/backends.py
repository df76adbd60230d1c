"""The SAT solvers on offer, and which of them `auto` uses for which kind of call."""

from typing import NamedTuple

# The back ends that pass tests/test_solvers.py, by their PySAT names.
SOLVERS = ("cadical195", "cadical153", "glucose3", "glucose4", "glucose42", "minisat22")
AUTO = "auto"


class Backend(NamedTuple):
    name: str
    options: dict[str, int]


# CaDiCaL's defaults suit one long call. These cost it time between short ones.
INCREMENTAL = {"lucky": 0, "walk": 0, "rephase": 0, "stabilize": 0, "chrono": 0, "shrink": 0}

# MiniSat's calls cost least, but its refutations can take a hundred times as long as CaDiCaL's.
FOR_EASY_CALLS = Backend("minisat22", {})
FOR_REFUTING = Backend("cadical195", INCREMENTAL)
FOR_RETRYING = Backend("cadical195", {**INCREMENTAL, "rephase": 1, "stabilize": 1})
# Every model would have to undo CaDiCaL's simplifications.
FOR_SWEEPING = Backend("cadical195", {**INCREMENTAL, "inprocessing": 0})
FOR_CORRECTING = Backend("glucose4", {})


def backend(choice: str, automatic: Backend) -> Backend:
    """The user's choice, if there is one."""
    if choice in (AUTO, automatic.name):
        return automatic
    return Backend(choice, INCREMENTAL if choice.startswith("cadical") else {})
