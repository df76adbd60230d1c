"""Counting beside the solvers that it cannot wrap: one that writes a proof, and Glucose."""

from collections.abc import Iterable, Iterator

from qxcnf import tuning
from qxcnf.answers.shortage import Shortage
from qxcnf.solvers.counting.budget import first_wait, scale_of
from qxcnf.solvers.counting.state import Progress
from qxcnf.solvers.sat.solver import SelectorSolver
from qxcnf.solvers.setting import Setup

# The same for the first proof, which then starts afresh. Higher wastes more on a hard formula.
COUNTING_PROOF_CONFLICTS = 1000


class Counted(Exception):
    """A shortage has refuted the members."""

    def __init__(self, shortage: Shortage) -> None:
        self.shortage = shortage


def provers_turns(setting: Setup, members: Iterable[int]) -> Iterator[int]:
    """The conflicts of each turn of a prover. Counting has its own turns in between.

    They end when counting is of no more use. Raises Counted.
    """
    counting = setting.counting
    if not setting.options.allows_counting or counting.is_futile:
        return
    conflicts = first_wait(COUNTING_PROOF_CONFLICTS, setting.part)
    progress = Progress.NOT_FINISHED
    while progress is Progress.NOT_FINISHED:
        yield conflicts
        progress = counting.take_turn(setting.part, scale_of(conflicts, setting.part))
        conflicts = min(tuning.TURN_GROWTH * conflicts, tuning.MAX_CONFLICTS)
    if shortage := counting.shortage_among(setting.part, members):
        raise Counted(shortage)


def start_if_hard(setting: Setup, members: int) -> None:
    """Have MiniSat tell whether a formula of constraints is hard, for a search by Glucose.

    Glucose looks at its budget only when it restarts, which on a shortage can take many seconds.
    """
    part = setting.part
    if not (setting.options.allows_counting and setting.counting.is_waiting):
        return
    if not part.has_clauses:
        return
    has_constraints = len(part.clauses) - len(part.background) > 2 * members
    if has_constraints:
        solver = SelectorSolver(setting, (), tuning.FOR_EASY_CALLS)
        if solver.solve(conflicts=tuning.COUNTING_CONFLICTS) is None:
            setting.counting.take_turn(part)
