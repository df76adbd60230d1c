"""Choices as members, against the whole formula as background."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from qxcnf.errors import Doubt, InputError, Keyword, UsageError
from qxcnf.formula.formula import Formula, formula_of
from qxcnf.formula.labels import Labels
from qxcnf.input.choices import kconfig
from qxcnf.input.choices.entries import ChoiceList, Entry, Setting
from qxcnf.input.choices.formats import read_choices
from qxcnf.input.source import InputFile
from qxcnf.support.messages import counted, printable, quoted

CHOSEN = "--choose"
MAX_LISTED = 100  # options in one warning

Given = int | str | InputFile


class Choice(NamedTuple):
    """An entry, as the model reads it."""

    literals: tuple[int, ...]
    label: str
    entry: Entry
    values: dict[str, tuple[int, ...]]  # for a setting: the literals of each value, such as y


class Chosen(NamedTuple):
    choices: list[Choice]
    options: frozenset[str]  # the model's names for all that are set to y, m or n
    doubts: list[Doubt]


def with_choices(formula: Formula, choices: list[Choice]) -> Formula:
    """The formula as background, with a member for each choice. A repeated choice counts once."""
    distinct: dict[tuple[int, ...], Choice] = {}
    for choice in choices:
        distinct.setdefault(choice.literals, choice)
    # Second literals come last, so that the index of the nth choice does not depend on them.
    units = [(choice.literals[0], choice) for choice in distinct.values()]
    units += [(literal, choice) for choice in distinct.values() for literal in choice.literals[1:]]

    first = len(formula.constraints)
    formula = formula.in_background(range(first))
    groups = dict(formula.groups)
    additions = list(formula.provenance.additions)
    for position, (_, choice) in enumerate(units, first):
        groups[position] = choice.label
        if position == first or choice.entry.source != additions[-1][1]:
            additions.append((position, choice.entry.source))
    formula = formula.with_content(
        constraints=[*formula.constraints, *((literal,) for literal, _ in units)],
        highest_variable=max(
            [formula.content.highest_variable, *(abs(literal) for literal, _ in units)]
        ),
        groups=groups,
        has_choices=True,
    )
    lines = [*formula.provenance.lines, *(choice.entry.line for _, choice in units)]
    return formula.with_provenance(lines=lines, additions=tuple(additions))


def with_assumed(formula: Formula, choices: list[Choice]) -> Formula:
    """The formula with the literals of these entries as background."""
    for source, run in groupby(choices, key=lambda choice: choice.entry.source):
        units = [(literal, choice.entry.line) for choice in run for literal in choice.literals]
        added = formula_of([(literal,) for literal, _ in units])
        formula = formula.with_background(
            added.with_provenance(lines=[line for _, line in units]), source
        )
    return formula


def choices_in(formula: Formula, given: Sequence[Given], skip_unknown: bool = False) -> Chosen:
    """Every choice in order, repeats included, but for settings that a later one overrides.

    With `skip_unknown`, the formula is only a part of the model, and may lack some of its names.
    """
    labels = Labels(formula)
    entries: list[Entry] = []
    doubts: list[Doubt] = []
    readings: list[tuple[str, ChoiceList]] = []
    for item in given:
        if isinstance(item, InputFile):
            reading = read_choices(item, labels, skip_unknown)
            readings.append((item.name, reading))
            entries += reading.entries
            doubts += reading.doubts
            if reading.unknown and not skip_unknown:
                doubts.append(_unknown_options(item.name, reading.unknown))
        else:
            entries += _on_command_line(str(item), labels, doubts, skip_unknown)
    entries = [e for e in _without_overridden(entries, labels, doubts) if _has_variable(e, labels)]
    if not skip_unknown:
        _require_choices(readings, bool(entries), formula)
    options = {_option_of(entry, labels) for entry in entries if _is_tristate(entry)}
    options.update(formula.naming.set_options)
    return Chosen(
        [_choice(entry, labels, options) for entry in entries], frozenset(options), doubts
    )


def _on_command_line(
    text: str, labels: Labels, doubts: list[Doubt], skip_unknown: bool
) -> list[Entry]:
    try:
        wish = kconfig.wish_in(text, labels)
    except UsageError as problem:
        if skip_unknown:
            return []
        raise UsageError(Keyword("choose"), f": {problem}") from None
    if doubt := labels.doubt(text):
        doubts.append(Doubt(Keyword("choose"), None, doubt))
    return [Entry(wish, CHOSEN, 0)]


def _require_choices(readings: list[tuple[str, ChoiceList]], has_any: bool, model: Formula) -> None:
    """Refuse a file that sets nothing, and a run in which the model knows no choice."""
    for source, reading in readings:
        if reading.is_blank and not reading.may_be_blank:
            raise InputError(source, None, "it holds no choice")
    if has_any:
        return
    for source, reading in readings:
        if reading.unknown:
            option, line = next(iter(reading.unknown.items()))
            if model.naming.names:
                why = [f"its names are like {quoted(next(iter(model.naming.names.values())))}"]
            else:
                why = ["it names no variable, so give ", Keyword("names")]
            total = counted(len(reading.unknown), "option")
            problem = f"the model knows none of the choices ({total}, such as {quoted(option)})"
            raise InputError(source, line, f"{problem}: ", *why)
    for source, reading in readings:
        if reading.entries:
            raise InputError(source, None, "it holds no choice, only numbers and strings")


def _option_of(entry: Entry, labels: Labels) -> str:
    assert isinstance(entry.wish, Setting)
    if not entry.wish.is_tristate:
        return entry.wish.option.removeprefix(kconfig.PREFIX)
    return kconfig.known_name(entry.wish, labels)


def _is_tristate(entry: Entry) -> bool:
    return isinstance(entry.wish, Setting) and entry.wish.is_tristate


def _has_variable(entry: Entry, labels: Labels) -> bool:
    """A model has variables only for those numbers and strings that its rules speak of."""
    if isinstance(entry.wish, int) or entry.wish.is_tristate:
        return True
    return kconfig.literal_for_value(entry.wish, labels) is not None


def _without_overridden(entries: list[Entry], labels: Labels, doubts: list[Doubt]) -> list[Entry]:
    """The entries that count: in files, a setting ends the earlier ones with another value."""
    standing: dict[str, list[int]] = {}  # for each option, where its current value was set
    values: dict[str, str] = {}
    overridden: set[int] = set()
    overriding: dict[str, Entry] = {}
    for at, entry in enumerate(entries):
        if not isinstance(entry.wish, Setting) or entry.source == CHOSEN:
            continue
        option = _option_of(entry, labels)
        if values.get(option, entry.wish.value) != entry.wish.value:
            overridden.update(standing.pop(option))
            overriding.setdefault(entry.wish.option, entry)
        values[option] = entry.wish.value
        standing.setdefault(option, []).append(at)
    if overriding:
        first = next(iter(overriding.values()))
        total = counted(len(overriding), "option")
        problem = f"a later setting overrides an earlier one for {total}: {_listing(overriding)}"
        doubts.append(Doubt(first.source, first.line, problem))
    return [entry for at, entry in enumerate(entries) if at not in overridden]


def _choice(entry: Entry, labels: Labels, options: set[str]) -> Choice:
    if not isinstance(entry.wish, Setting):
        return Choice((entry.wish,), labels.label(entry.wish), entry, {})
    if not entry.wish.is_tristate:
        literal = kconfig.literal_for_value(entry.wish, labels)
        assert literal
        variables = kconfig.variables_for_values(entry.wish.option, labels)
        values: dict[str, tuple[int, ...]] = {value: (x,) for value, x in variables.items()}
        return Choice((literal,), labels.label(literal), entry, values)
    option = _option_of(entry, labels)
    try:
        values = kconfig.values_of(option, labels, options)
    except UsageError as problem:
        raise InputError(entry.source, entry.line or None, str(problem)) from None
    literals = values[entry.wish.value]
    if len(literals) == 1:
        return Choice(literals, labels.label(literals[0]), entry, values)
    label = f"{option}={entry.wish.value}"
    while labels.with_name(label):  # kconfigreader names variables so, too
        label = kconfig.PREFIX + label
    return Choice(literals, label, entry, values)


def _unknown_options(source: str, unknown: dict[str, int]) -> Doubt:
    problem = f"ignored {counted(len(unknown), 'option')} that the model does not know"
    return Doubt(source, min(unknown.values()), f"{problem}: {_listing(unknown)}")


def _listing(options: Iterable[str]) -> str:
    names = list(options)
    text = printable(", ".join(names[:MAX_LISTED]))
    if len(names) > MAX_LISTED:
        text += f", and {len(names) - MAX_LISTED} more"
    return text
