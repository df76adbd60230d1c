"""The closing of a conflict: what it takes to make the formula satisfiable."""

from collections.abc import Collection

from qxcnf.formula import Formula
from qxcnf.kinds import by_kind, folded
from qxcnf.labels import Labels
from qxcnf.messages import listed
from qxcnf.report.clauses import located
from qxcnf.report.members import ROOM, in_sentence, noun_for
from qxcnf.results import Context

MAX_EXAMPLES = 4


def closing(
    formula: Formula, members: Collection[int], context: Context, more: str, is_brief: bool
) -> str:
    """`more` is the command or option that gives further conflicts."""
    noun = noun_for(formula, members)
    these = f"this {noun}" if len(members) == 1 else f"these {noun}s"
    if context.rest_satisfiable is None:
        return f"It is not known whether the rest is satisfiable without {these}."
    if not context.rest_satisfiable:
        alone = "" if len(members) == 1 else ", so removing one is not enough"
        return (
            f"The rest is still unsatisfiable without {these}{alone}: {more} gives more conflicts."
        )
    if len(members) == 1:
        return f"Removing {these} is enough: the rest is satisfiable."
    if len(context.enough) == len(members):
        return f"Removing any one of {these} is enough: there is no other conflict."
    if context.enough:
        return _some_are_enough(formula, context, noun, is_brief)
    if context.is_enough_complete:
        return (
            f"Removing just one of {these} is not enough, since other conflicts overlap this one. "
            "The rest is satisfiable without all of them."
        )
    return (
        f"The rest is satisfiable without {these}. It is not known whether removing one is enough."
    )


def _some_are_enough(formula: Formula, context: Context, noun: str, is_brief: bool) -> str:
    labels = Labels(formula)
    names = [in_sentence(formula, member, labels) for member in context.enough]
    others = f"no other {noun} is" if context.is_enough_complete else f"another {noun} may be too"
    outcome = f"is enough to make the formula satisfiable; {others}."
    if len(names) == 1:
        return f"Removing {names[0]} {outcome}"
    if not is_brief or folded(names, ROOM) == names:
        return f"Removing any one of {listed(names, 'and')} {outcome}"
    places = {located(formula, formula.first_clause(member)) for member in context.enough}
    named = [name for name in names if name not in places] or names
    examples = listed([kind[0] for kind in by_kind(named)[:MAX_EXAMPLES]], "or")
    which = f"any one of {len(names)} {noun}s, such as {examples},"
    return f"Removing {which} {outcome} --full lists them."
