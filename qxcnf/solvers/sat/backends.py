"""Which solver to start, given the user's choice."""

from qxcnf import tuning
from qxcnf.options import AUTO, CP_SAT
from qxcnf.tuning import Backend


def backend(choice: str, automatic: Backend) -> Backend:
    """The solver that the user chose, or `automatic` if there was no choice."""
    if choice in (AUTO, CP_SAT, automatic.name):
        return automatic
    if choice.startswith("cadical"):
        return Backend(choice, automatic.options or tuning.INCREMENTAL)
    return Backend(choice, {})
