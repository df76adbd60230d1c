"""Asking for the members that add nothing."""

from functools import partial

from qxcnf.answers.results import Result, Status, result_of
from qxcnf.formula.formula import Formula
from qxcnf.options import Options, checked
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.questions.incomplete import require_whole
from qxcnf.search.redundant.find import find_redundant


def ask_redundant(formula: Formula, options: Options, watch: Watch) -> Result:
    require_whole(formula)
    task = partial(find_redundant, formula, checked(options))
    supervisor: Supervisor[Result] = Supervisor(
        "finding what is redundant", task, formula.size, watch
    )
    if result := supervisor.last():
        return result
    dropped = supervisor.board.working.dropped()
    status: Status = "stopped" if dropped else "unknown"
    return result_of(formula, "redundant", status, dropped, supervisor.board.stats(), necessary=0)
