"""The SAT solvers on offer."""

from typing import NamedTuple

from qxcnf.state.search import AUTO

# The back ends that pass tests/sat/test_solvers.py, by their PySAT names.
SOLVERS = (
    "cadical300",
    "cadical195",
    "cadical153",
    "glucose3",
    "glucose4",
    "glucose42",
    "minisat22",
)


class Backend(NamedTuple):
    name: str
    options: dict[str, int]


# CaDiCaL's defaults suit one long call. These cost it time between short ones.
INCREMENTAL = {"lucky": 0, "walk": 0, "rephase": 0, "stabilize": 0, "chrono": 0, "shrink": 0}
# For a proof, hunting for models is wasted, and most simplifications cost more than they save.
ONE_REFUTATION = dict.fromkeys(
    ["lucky", "walk", "stabilize", "chrono", "shrink", "vivify", "probe", "ternary", "transred"], 0
)
# Few restarts and slowly changing scores, on the clauses as they are.
STABLE = {"stabilize": 1, "stabilizeonly": 1, "inprocessing": 0}


def backend(choice: str, automatic: Backend) -> Backend:
    """The user's choice, if there is one."""
    if choice in (AUTO, automatic.name):
        return automatic
    options = (automatic.options or INCREMENTAL) if choice.startswith("cadical") else {}
    return Backend(choice, options)
