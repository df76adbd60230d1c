"""What a solver is made from."""

from typing import Protocol

from qxcnf.formula.subformula import Subformula
from qxcnf.options import Options
from qxcnf.solvers.counting.state import Counting
from qxcnf.solvers.tally import Tally


class Setup(Protocol):
    """The part of a search's `State` that solvers may see."""

    part: Subformula
    tally: Tally
    options: Options
    counting: Counting
    patience: int | None  # conflicts, past which a call raises `GaveUp`
    seeks_cores: bool
