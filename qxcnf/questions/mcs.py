"""Asking for one MCS, in any mode."""

from functools import partial

from qxcnf.answers.results import Result
from qxcnf.formula.formula import Formula
from qxcnf.options import ALL_MODES, OPTIMAL_MODES, Options, checked
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.questions.finishing import finished, so_far
from qxcnf.search.mcs.find import find_mcs


def ask_mcs(formula: Formula, options: Options, watch: Watch) -> Result:
    if checked(options, ALL_MODES).mode in OPTIMAL_MODES:
        from qxcnf.questions.optimal import ask_optimal
        from qxcnf.search.mcs.cheapest import find_cheapest_mcs

        result, _ = ask_optimal("mcs", find_cheapest_mcs, formula, options, watch)
    else:
        task = partial(find_mcs, formula, options)
        supervisor = Supervisor[Result]("finding an MCS", task, formula.size, watch)
        result = supervisor.last() or so_far(formula, "mcs", supervisor.board)
    return finished(formula, result, options, watch)
