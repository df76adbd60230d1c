"""The user's choice file, repaired, under a watch."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from qxcnf.errors import InputError, UsageError
from qxcnf.formula import Formula
from qxcnf.input.background import move_to_background
from qxcnf.input.choices.entries import Setting
from qxcnf.input.choices.formats import Format, format_of
from qxcnf.input.choices.lines import is_kconfig_file
from qxcnf.input.choices.members import CHOSEN, Choice, Given, choices_in
from qxcnf.input.choices.options import Option, absent_options
from qxcnf.input.choices.rewriting import rewritten
from qxcnf.input.source import InputFile
from qxcnf.labels import Labels
from qxcnf.messages import quoted
from qxcnf.results import Repair, Result, members_of
from qxcnf.run.supervisor import Search
from qxcnf.run.watch import Watch
from qxcnf.search.repair import Value, Values, find_values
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
    """`formula` has the `given` choices. Only lines of their one file may be dropped.

    Kconfig drops a setting whose dependencies the file lacks, so a Kconfig file gets those too.
    """
    file = the_one_file(given)
    labels = Labels(formula)
    form = format_of(file, labels)
    if form is not Format.LINES:
        problem = f"this is {form.value}: only a Kconfig file or a plain list is rewritten"
        raise InputError(file.name, None, problem)
    choices = choices_in(formula, given).choices
    label_of: dict[Value, str] = {}
    for choice in choices:
        label_of.setdefault(choice.literals, choice.label)
    wishes = [choice for choice in choices if choice.entry.source == CHOSEN]
    formula = move_to_background(formula, [label_of[wish.literals] for wish in wishes])
    is_kconfig = is_kconfig_file(file.short_lines(), labels)

    result = find_mcs(formula)
    if result.status == "satisfiable" and not (wishes and is_kconfig):
        return Repair(result, file.data)
    if result.status not in ("minimal", "satisfiable"):
        return Repair(result)
    dropped_labels = set(result.groups)
    dropped = {c.literals: c for c in choices if label_of[c.literals] in dropped_labels}
    absent = absent_options(formula, labels, file) if is_kconfig else []
    wished = _wished_values(wishes, absent)
    task = partial(
        find_values,
        formula.without(members_of(formula, result)),
        list(map(_alternatives, dropped.values())),
        [_preferences(option, wished.get(option.spelling)) for option in absent],
        options,
    )
    search: Search[Values] = Search("finding new values", task, 0, watch)
    found = search.last()
    if found is None:
        return Repair(replace(result, status="stopped" if result.size else "unknown"))

    values = dict(zip(dropped, found.of_dropped, strict=True))
    changes = [(choice, values[choice.literals]) for choice in choices if choice.literals in values]
    added = _settings_to_add(absent, found.of_absent, wished)
    repaired = rewritten(file, changes, list(added), labels)
    reread = choices_in(formula, [repaired if item is file else item for item in given]).choices
    meant = {values.get(choice.literals, choice.literals) for choice in choices}
    if {choice.literals for choice in reread} != meant.union(added.values()):
        raise InputError(file.name, None, "its changed lines would not read back as the repair")
    if is_kconfig:
        _warn_of_unwritten(wishes, reread, watch)
    in_file = [choice.entry.line for choice in reread if choice.entry.source != CHOSEN]
    added_lines = tuple(in_file[len(in_file) - len(added) :])
    return Repair(result, repaired.data, tuple(c.entry.line for c, _ in changes), added_lines)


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


def _wished_values(wishes: list[Choice], absent: list[Option]) -> dict[str, str]:
    """For each absent option that a wish is about, its values from the most fitting."""
    option_of = {variable: option for option in absent for variable in option.variables}
    wished = {}
    for wish in wishes:
        if option := option_of.get(abs(wish.literals[0])):
            if isinstance(wish.entry.wish, Setting):
                first = wish.entry.wish.value
            else:
                first = "y" if wish.literals[0] > 0 else "n"
            wished[option.spelling] = first + _NEAREST[first]
    return wished


def _preferences(option: Option, wished: str | None) -> list[Value]:
    return list(dict.fromkeys(option.values[value] for value in wished or "n" + _NEAREST["n"]))


def _settings_to_add(
    absent: list[Option], values: list[Value], wished: dict[str, str]
) -> dict[Setting, Value]:
    """The wishes and the options that are on, each with its literals."""
    added = {}
    for option, literals in zip(absent, values, strict=True):
        order = wished.get(option.spelling, "ymn")
        value = next(value for value in order if option.values[value] == literals)
        if value != "n" or option.spelling in wished:
            added[Setting(option.spelling, value)] = literals
    return added


def _warn_of_unwritten(wishes: list[Choice], reread: list[Choice], watch: Watch) -> None:
    lines = [choice for choice in reread if choice.entry.source != CHOSEN]
    written = {abs(x) for line in lines for value in line.values.values() for x in value}
    for wish in wishes:
        if abs(wish.literals[0]) not in written:
            watch.warn(
                f"warning: {quoted(wish.label)} is no setting to y, m or n: write it yourself"
            )
