"""The user's choice file, repaired: an MCS of its choices, and new values that fit."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from qxcnf.answers.outcomes import Repair
from qxcnf.answers.results import members_of
from qxcnf.formula.formula import Formula
from qxcnf.input.choices.members import Given
from qxcnf.input.choices.repair import ChoiceFile
from qxcnf.options import Options
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.questions.mcs import ask_mcs
from qxcnf.search.mcs.values import Values, find_values


def ask_repair(formula: Formula, given: Sequence[Given], options: Options, watch: Watch) -> Repair:
    """`formula` has the `given` choices."""
    choices = ChoiceFile(formula, given)
    result = ask_mcs(choices.formula, options, watch)
    if result.status == "satisfiable" and not choices.wishes_to_write:
        return Repair(result, choices.file.data)
    if result.status not in ("minimal", "satisfiable"):
        return Repair(result)
    rest = choices.formula.without(members_of(choices.formula, result))
    dropped = choices.alternatives(set(result.groups))
    task = partial(find_values, rest, list(dropped.values()), choices.preferences(), options)
    found = Supervisor[Values]("finding new values", task, 0, watch).last()
    if found is None:
        return Repair(replace(result, status="stopped" if result.size else "unknown"))
    file = choices.rewritten(dict(zip(dropped, found.of_dropped, strict=True)), found.of_absent)
    return Repair(result, file.data, file.changed, file.added)
