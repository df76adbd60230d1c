"""Asking why each member of a correction set must go."""

from dataclasses import replace
from functools import partial

from qxcnf.answers.results import Conflict, Result
from qxcnf.formula.formula import Formula
from qxcnf.options import Options
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.search.mcs.conflicts import find_conflicts


def with_conflicts(formula: Formula, mcs: Result, options: Options, watch: Watch) -> Result:
    """If time runs out, the later members have none."""
    if mcs.status != "minimal":
        return replace(mcs, conflicts=())
    fast = Options(solver=options.solver, settles_for_shortage=not formula.translated_owners)
    task = partial(find_conflicts, formula, mcs, fast)
    return replace(mcs, conflicts=tuple(Supervisor[Conflict]("finding conflicts", task, 0, watch)))
