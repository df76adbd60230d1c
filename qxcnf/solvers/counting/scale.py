"""How long a turn of counting is, beside a turn of the SAT solver."""

from qxcnf import tuning
from qxcnf.formula.subformula import Subformula


def scale_of(conflicts: int, part: Subformula) -> int:
    """By how much each budget of counting is multiplied, beside so many conflicts.

    A conflict costs more in a large formula, where it takes more propagations.
    """
    cost = max(1, len(part.clauses) / tuning.CLAUSES_PER_CONFLICT_COST)
    return max(1, int(conflicts * cost) // tuning.CONFLICTS_PER_SCALE)
