"""What repairing a choice file means in its own terms: which values may replace which."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from qxcnf.errors import InputError, Keyword, UsageError
from qxcnf.formula.constraints import Label
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels
from qxcnf.input.background import move_to_background
from qxcnf.input.choices import kconfig
from qxcnf.input.choices.entries import Setting
from qxcnf.input.choices.formats import Format, format_of
from qxcnf.input.choices.lines import is_kconfig_file
from qxcnf.input.choices.members import CHOSEN, Choice, Given, choices_in
from qxcnf.input.choices.options import Option, absent_options
from qxcnf.input.choices.rewriting import is_taken_out, rewritten
from qxcnf.input.source import InputFile
from qxcnf.support.messages import quoted

Value = tuple[int, ...]  # the literals that it stands for
# A module is nearer to either other value than they are to each other.
_NO_VALUES = ("n", "nonempty", "")  # kconfigreader's names that no line can state
_NEAREST = {"y": "mn", "m": "yn", "n": "my"}


class Rewritten(NamedTuple):
    data: bytes
    changed: tuple[int, ...]  # the numbers of lines
    added: tuple[int, ...]


class ChoiceFile:
    """The one file among the `given` choices of a formula. Only its lines may be dropped.

    Kconfig drops a setting whose dependencies the file lacks, so a Kconfig file gets those too.
    """

    def __init__(self, formula: Formula, given: Sequence[Given]) -> None:
        self.file = file = _the_one_file(given)
        self._given = given
        self._labels = labels = Labels(formula)
        form = format_of(file, labels)
        if form is not Format.LINES:
            problem = f"this is {form.value}: only a Kconfig file or a plain list is rewritten"
            raise InputError(file.name, None, problem)
        self._choices = choices_in(formula, given).choices
        self._label_of: dict[Value, str] = {}
        for choice in self._choices:
            self._label_of.setdefault(choice.literals, choice.label)
        wishes = [choice for choice in self._choices if choice.entry.source == CHOSEN]
        self.formula = move_to_background(formula, [self._label_of[w.literals] for w in wishes])
        is_kconfig = is_kconfig_file(file.short_lines(), labels)
        self.wishes_to_write = wishes if is_kconfig else []
        self._absent = absent_options(formula, labels, file) if is_kconfig else []
        self._wished = _wished_values(wishes, self._absent)

    def alternatives(self, dropped: Collection[Label]) -> dict[Value, list[Value]]:
        """For each choice with one of these labels, its other values from the nearest."""
        choices = (c for c in self._choices if self._label_of[c.literals] in dropped)
        return {choice.literals: _alternatives(choice) for choice in choices}

    def preferences(self) -> list[list[Value]]:
        """For each option that the file lacks, its values from the most wanted."""
        return [_preferences(option, self._wished.get(option.spelling)) for option in self._absent]

    def rewritten(self, values: dict[Value, Value], of_absent: list[Value]) -> Rewritten:
        """The file with these new values, once it is known to read back as them."""
        changes = [(c, values[c.literals]) for c in self._choices if c.literals in values]
        added = _settings_to_add(self._absent, of_absent, self._wished)
        added |= self._wished_numbers_and_strings(values)
        repaired = rewritten(self.file, changes, list(added), self._labels)
        given = [repaired if item is self.file else item for item in self._given]
        reread = choices_in(self.formula, given).choices
        meant = {values.get(choice.literals, choice.literals) for choice in self._choices}
        meant -= {new for choice, new in changes if is_taken_out(choice, new)}
        if {choice.literals for choice in reread} != meant.union(added.values()):
            problem = "its changed lines would not read back as the repair"
            raise InputError(self.file.name, None, problem)
        lines = [choice for choice in reread if choice.entry.source != CHOSEN]
        written = {abs(x) for line in lines for value in line.values.values() for x in value}
        for wish in self.wishes_to_write:
            if abs(wish.literals[0]) not in written:
                problem = f": no line of Kconfig can set {quoted(wish.label)}; give it with "
                raise UsageError(Keyword("choose"), problem, Keyword("assume"))
        return Rewritten(
            repaired.data,
            tuple(choice.entry.line for choice, _ in changes),
            tuple(line.entry.line for line in lines[len(lines) - len(added) :]),
        )

    def _wished_numbers_and_strings(self, values: dict[Value, Value]) -> dict[Setting, Value]:
        """Settings for the wishes such as `HZ=1000` that no line of the file states."""
        lines = [choice for choice in self._choices if choice.entry.source != CHOSEN]
        stated = {values.get(line.literals, line.literals) for line in lines}
        prefix = kconfig.PREFIX if kconfig.PREFIX in self.file.text() else ""
        settings = {}
        for wish in self.wishes_to_write:
            option, _, value = wish.label.removeprefix(kconfig.PREFIX).partition("=")
            is_valued = isinstance(wish.entry.wish, int) and value not in _NO_VALUES
            if is_valued and wish.literals[0] > 0 and wish.literals not in stated:
                setting = Setting(prefix + option, kconfig.spelled(value), is_tristate=False)
                settings[setting] = wish.literals
        return settings


def _the_one_file(given: Sequence[Given]) -> InputFile:
    files = [item for item in given if isinstance(item, InputFile)]
    if len(files) != 1:
        advice = ["join them into one first"] if files else ["give it with ", Keyword("choices")]
        raise UsageError(f"a repair rewrites one choice file, not {len(files)}: ", *advice)
    return files[0]


def _alternatives(choice: Choice) -> list[Value]:
    if isinstance(choice.entry.wish, int):
        return [(-choice.entry.wish,)]
    if not choice.entry.wish.is_tristate:
        others = (own for value, own in choice.values.items() if value not in _NO_VALUES)
        return [*(own for own in others if own != choice.literals), (-choice.literals[0],)]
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
