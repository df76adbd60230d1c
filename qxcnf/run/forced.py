"""The forced variables, under a watch."""

from functools import partial

from qxcnf.formula import Formula
from qxcnf.labels import Labels, is_helper
from qxcnf.results import Forced
from qxcnf.run.supervisor import Search
from qxcnf.run.watch import Watch
from qxcnf.search.forced import find_backbone
from qxcnf.state.options import Options, checked
from qxcnf.state.subformula import used_variables
from qxcnf.state.working import NECESSARY


def ask_forced(formula: Formula, options: Options, watch: Watch) -> Forced:
    variables = _of_interest(formula)
    task = partial(find_backbone, formula, variables, checked(options))
    search: Search[list[int] | None] = Search(task, len(variables), watch)
    answers = list(search)
    stats = search.board.stats()
    if not answers:
        return Forced("unknown", stats=stats)
    if answers[0] is None:
        return Forced("unsatisfiable", stats=stats)
    status = search.board.working.status
    forced = [literal for place, literal in enumerate(answers[0]) if status[place] == NECESSARY]
    label = Labels(formula).label
    return Forced(
        "complete" if search.finished else "stopped",
        on=tuple(label(literal) for literal in forced if literal > 0),
        off=tuple(label(-literal) for literal in forced if literal < 0),
        stats=stats,
    )


def _of_interest(formula: Formula) -> list[int]:
    """The variables that are neither helpers nor chosen."""
    chosen: set[int] = set()
    if formula.has_choices:
        chosen = {abs(formula.clauses[at][0]) for at in formula.positions(range(formula.size))}
    variables = sorted(formula.names) or used_variables(formula.clauses)
    return [v for v in variables if v not in chosen and not is_helper(formula, v)]
