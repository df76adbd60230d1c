"""Asking for the variables that have only one possible value."""

from functools import partial

from qxcnf.answers.outcomes import Forced
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels, is_helper
from qxcnf.formula.subformula import used_variables
from qxcnf.options import Options, checked
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.questions.incomplete import require_whole
from qxcnf.search.backbone import find_backbone
from qxcnf.search.working import NECESSARY


def ask_forced(
    formula: Formula, options: Options, watch: Watch, with_helpers: bool = False
) -> Forced:
    require_whole(formula)
    variables = _not_chosen(formula)
    task = partial(find_backbone, formula, variables, checked(options))
    supervisor: Supervisor[list[int] | None] = Supervisor(
        "finding forced variables", task, len(variables), watch
    )
    answers = list(supervisor)
    stats = supervisor.board.stats()
    if not answers:
        return Forced("unknown", stats=stats)
    if answers[0] is None:
        blames_choices = formula.has_choices and _holds_without_choices(formula, options, watch)
        return Forced("unsatisfiable", stats=stats, blames_choices=blames_choices)
    status = supervisor.board.working.status
    forced = [literal for place, literal in enumerate(answers[0]) if status[place] == NECESSARY]
    listed = [x for x in forced if with_helpers or not is_helper(formula, abs(x))]
    label = Labels(formula).label
    return Forced(
        "complete" if supervisor.finished else "stopped",
        on=tuple(label(literal) for literal in listed if literal > 0),
        off=tuple(label(-literal) for literal in listed if literal < 0),
        stats=stats,
        hidden_helpers=len(forced) - len(listed),
    )


def _not_chosen(formula: Formula) -> list[int]:
    chosen: set[int] = set()
    for position in formula.positions(range(formula.size)) if formula.has_choices else ():
        if literal := formula.literal_at(position):
            chosen.add(abs(literal))
        else:  # such as `start=6`
            chosen.update(map(abs, Labels(formula).candidates(str(formula.groups[position]))))
    used = used_variables(formula.clauses)
    own = (v for v in used if v <= formula.variables or v in formula.naming.values)
    return [variable for variable in own if variable not in chosen]


def _holds_without_choices(formula: Formula, options: Options, watch: Watch) -> bool:
    """Whether the background alone is shown to have a model."""
    task = partial(find_backbone, formula.only(formula.background).encoded(), [], options)
    supervisor: Supervisor[list[int] | None] = Supervisor(
        "solving without the choices", task, 0, watch
    )
    return supervisor.last() is not None
