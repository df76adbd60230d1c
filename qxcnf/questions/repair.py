"""The user's choice file, repaired: an MCS of its choices, and new values that fit."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.answers.results import Repair, members_of
from qxcnf.errors import SearchError
from qxcnf.input.choices.members import Given
from qxcnf.input.choices.repair import ChoiceFile, Value
from qxcnf.model.constraints import BACKGROUND
from qxcnf.model.formula import Formula
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.questions.mcs import ask_mcs
from qxcnf.sat.backends import backend
from qxcnf.sat.solver import SelectorSolver
from qxcnf.state.board import Board
from qxcnf.state.options import Options
from qxcnf.state.state import State
from qxcnf.state.subformula import Subformula
from qxcnf.support.messages import quoted


class Values(NamedTuple):
    of_dropped: list[Value]
    of_absent: list[Value]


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
    for label in file.unwritten:
        watch.warn(f"warning: {quoted(label)} is no setting to y, m or n: write it yourself")
    return Repair(result, file.data, file.changed, file.added)


def find_values(
    rest: Formula,
    dropped: list[list[Value]],
    absent: list[list[Value]],
    options: Options,
    board: Board,
) -> Values:
    """For each dropped choice and then each absent option, the first of its values that fits.

    `rest` is satisfiable. Each of its models agrees with some value of every option, and of every
    choice, or the choice itself would have stayed. So one always fits. An option misses its first
    value only if it must, given those before it, so the set of such options is minimal.
    """
    alternatives = dropped + absent
    values = [value for own in alternatives for value in own]
    part = Subformula.renumbered([*rest.clauses, *values], ())
    renumbered = dict(zip(values, part.clauses[len(rest.clauses) :], strict=True))
    clauses = part.clauses[: len(rest.clauses)]
    part = Subformula(clauses, [BACKGROUND] * len(clauses), part.variables)
    state = State(part, board.working, board.tally, options)
    solver = SelectorSolver(state, (), backend(options.solver, tuning.FOR_CORRECTING))
    solver.set_phases([literal for own in absent for literal in renumbered[own[0]]])
    true: set[int] = set()  # the last model, which agrees with all that is settled

    def fits(value: Value) -> bool:
        nonlocal true
        if true.issuperset(renumbered[value]):
            return True
        if not solver.solve(literals=renumbered[value]):
            return False
        true = solver.model()
        return True

    chosen = []
    for own in alternatives:
        fitting = next(filter(fits, own), None)
        if fitting is None:
            raise SearchError("internal fault: no value fits a dropped choice")
        for literal in renumbered[fitting]:
            solver.add_clause([literal])
        chosen.append(fitting)
    return Values(chosen[: len(dropped)], chosen[len(dropped) :])
