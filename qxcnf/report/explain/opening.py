"""What every format of a reason says before its steps."""

from qxcnf.derivation import MAX_STEPS, Explanation
from qxcnf.formula import Formula
from qxcnf.labels import Labels
from qxcnf.messages import listed
from qxcnf.report.clauses import choice_shown
from qxcnf.report.sets.text import headline, optimality
from qxcnf.results import members_of

MAX_NAMED = 8  # choices in the opening


def opening(formula: Formula, explanation: Explanation) -> str:
    result = explanation.result
    steps = explanation.steps or ()
    if formula.has_choices and result.status == "minimal" and result.size <= MAX_NAMED:
        labels = Labels(formula)
        names = listed(
            [choice_shown(formula, m, labels) for m in members_of(formula, result)], "and"
        )
        claim = (
            f"choices {names} cannot hold together"
            if result.size > 1
            else f"choice {names} cannot hold"
        )
        return f"The {claim}.{optimality(formula, result)}"
    indices = {index for step in steps for index in step.from_clauses}
    return headline(formula, result, uses_background=not steps or bool(indices - {*result.clauses}))


def lack(explanation: Explanation) -> str | None:
    """Why a MUS comes without its reason."""
    if explanation.too_long:
        return (
            f"the reason is too long to read (over {MAX_STEPS} steps): "
            "'qxcnf mus --proof FILE' writes a proof for a program to check"
        )
    if explanation.steps is None and explanation.result.is_mus:
        return "stopped before the reason was found"
    return None
