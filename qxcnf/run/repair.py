"""The user's choice file, repaired, under a watch."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from qxcnf.errors import InputError, UsageError
from qxcnf.formula import Formula
from qxcnf.input.background import move_to_background
from qxcnf.input.choices.formats import Format, format_of
from qxcnf.input.choices.members import CHOSEN, Choice, Given, choices_in
from qxcnf.input.choices.rewriting import rewritten
from qxcnf.input.source import InputFile
from qxcnf.labels import Labels
from qxcnf.results import Repair, Result, members_of
from qxcnf.run.supervisor import Search
from qxcnf.run.watch import Watch
from qxcnf.search.repair import Value, find_values
from qxcnf.state.options import Options

# A module is nearer to either other value than they are to each other.
_NEAREST = {"y": "mn", "m": "yn", "n": "my"}


def ask_repair(
    formula: Formula,
    given: Sequence[Given],
    find_mcs: Callable[[Formula], Result],
    options: Options,
    watch: Watch,
) -> Repair:
    """`formula` has the `given` choices. Only lines of their one file may be dropped."""
    file = the_one_file(given)
    labels = Labels(formula)
    form = format_of(file, labels)
    if form is not Format.LINES:
        problem = f"this is {form.value}: only a Kconfig file or a plain list is rewritten"
        raise InputError(file.name, None, problem)
    choices, _ = choices_in(formula, given)
    label_of: dict[Value, str] = {}
    for choice in choices:
        label_of.setdefault(choice.literals, choice.label)
    held = [label_of[choice.literals] for choice in choices if choice.entry.source == CHOSEN]
    formula = move_to_background(formula, held)

    result = find_mcs(formula)
    if result.status == "satisfiable":
        return Repair(result, file.data)
    if result.status != "minimal":
        return Repair(result)
    dropped = {c.literals: c for c in choices if label_of[c.literals] in result.groups}
    alternatives = list(map(_alternatives, dropped.values()))
    task = partial(find_values, formula.without(members_of(formula, result)), alternatives, options)
    search: Search[list[Value]] = Search(task, 0, watch)
    found = search.last()
    if found is None:
        return Repair(replace(result, status="stopped"))

    values = dict(zip(dropped, found, strict=True))
    changes = [(choice, values[choice.literals]) for choice in choices if choice.literals in values]
    repaired = rewritten(file, changes, labels)
    reread, _ = choices_in(formula, [repaired if item is file else item for item in given])
    if {c.literals for c in reread} != {values.get(c.literals, c.literals) for c in choices}:
        raise InputError(file.name, None, "its changed lines would not read back as the repair")
    return Repair(result, repaired.data, tuple(choice.entry.line for choice, _ in changes))


def the_one_file(given: Sequence[Given]) -> InputFile:
    files = [item for item in given if isinstance(item, InputFile)]
    if len(files) != 1:
        advice = "join them into one first" if files else "give it with --choices"
        raise UsageError(f"a repair rewrites one choice file, not {len(files)}: {advice}")
    return files[0]


def _alternatives(choice: Choice) -> list[Value]:
    if isinstance(choice.entry.wish, int):
        return [(-choice.entry.wish,)]
    values = (choice.values[value] for value in _NEAREST[choice.entry.wish.value])
    return [value for value in dict.fromkeys(values) if value != choice.literals]
