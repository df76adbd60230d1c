"""Asking for one MCS, in any mode."""

from functools import partial

from qxcnf.answers.results import Result
from qxcnf.model.formula import Formula
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.questions.answers import finished, so_far
from qxcnf.searches.mcs import find_mcs
from qxcnf.state.options import ALL_MODES, OPTIMAL_MODES, Options, checked


def ask_mcs(formula: Formula, options: Options, watch: Watch) -> Result:
    if checked(options, ALL_MODES).mode in OPTIMAL_MODES:
        from qxcnf.questions.optimal import ask_optimal
        from qxcnf.searches.cheapest_mcs import find_cheapest_mcs

        result, _ = ask_optimal("mcs", find_cheapest_mcs, formula, options, watch)
    else:
        task = partial(find_mcs, formula, options)
        supervisor = Supervisor[Result]("finding an MCS", task, formula.size, watch)
        result = supervisor.last() or so_far(formula, "mcs", supervisor.board)
    return finished(formula, result, options, watch)
