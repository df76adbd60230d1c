"""`--format gcnf`: the set as a formula with numbered groups."""

from collections.abc import Iterable, Iterator
from itertools import count

from qxcnf.answers.results import Result, members_of
from qxcnf.formula.constraints import BACKGROUND, BACKGROUND_LABEL
from qxcnf.formula.formula import Formula
from qxcnf.report.formula import clause_lines
from qxcnf.report.sets.dimacs import highest_in, listed_positions, name_lines, summary
from qxcnf.support.messages import printable


def gcnf(formula: Formula, result: Result) -> Iterator[str]:
    yield from summary(result)
    if not result.has_set:
        return
    positions = listed_positions(formula, result)
    numbers = _group_numbers(formula, members_of(formula, result))
    for member, number in numbers.items():
        if formula.groups and formula.label(member) != number:
            yield f"c group {number} is the input's {printable(formula.describe(member))}\n"
    yield from name_lines(formula, result, positions)
    last = max(numbers.values(), default=0)
    clauses = len(formula.clauses_at(positions))
    yield f"p gcnf {highest_in(formula, result, positions)} {clauses} {last}\n"
    numbers[BACKGROUND] = BACKGROUND_LABEL
    for position in positions:
        for clause in formula.clauses_at([position]):
            yield f"{{{numbers[formula.owners[position]]}}} {clause_lines([clause])}"


def _group_numbers(formula: Formula, members: Iterable[int]) -> dict[int, int]:
    """Each member's group number: its own, else its first clause's index, else a fresh one."""
    labels = {member: formula.label(member) for member in members}
    taken = {label for label in labels.values() if isinstance(label, int)}
    spare = count(max([len(formula.clauses), *taken]) + 1)
    numbers = {}
    for member, label in labels.items():
        index = formula.first_position(member) + 1
        if isinstance(label, int):
            numbers[member] = label
        elif index not in taken:
            numbers[member] = index
        else:
            numbers[member] = next(spare)
    return numbers
