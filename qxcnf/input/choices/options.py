"""The Kconfig options of a model that a file has no line for."""

import re
from typing import NamedTuple

from qxcnf.errors import UsageError
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels, is_helper
from qxcnf.input.choices import kconfig
from qxcnf.input.source import InputFile

_SYMBOL = re.compile(r"[\w-]+")
_CHOICE_BLOCK = re.compile(r"CHOICE_[0-9]+(_MODULE)?")  # kconfigreader's name for a `choice`
_SECOND_HALF = re.compile(r"(.+)_(MODULE|m)")


class Option(NamedTuple):
    spelling: str  # with the prefix that the file uses
    values: dict[str, tuple[int, ...]]  # the literals of y, m and n

    @property
    def variables(self) -> set[int]:
        return {abs(literal) for value in self.values.values() for literal in value}


def absent_options(formula: Formula, labels: Labels, file: InputFile) -> list[Option]:
    """The options that take y, m or n and that the file does not mention, in the model's order."""
    written = set()
    for _, text in file.short_lines():
        if assigned := kconfig.assignment(text):
            written.add(assigned.option)
        elif option := kconfig.unset_option(text, labels, in_kconfig_file=True):
            written.add(option)
    has_prefix = any(option.startswith(kconfig.PREFIX) for option in written)
    present = {kconfig.name_in_model(option, labels) for option in written}

    options = []
    for variable, name in sorted(formula.naming.names.items()):
        if name in present or not _is_option(formula, variable, labels):
            continue
        try:
            values = kconfig.values_of(name, labels, formula.naming.set_options)
        except UsageError:  # several variables have the name, so no line can set it
            continue
        bare = name.removeprefix(kconfig.PREFIX)
        options.append(Option(kconfig.PREFIX + bare if has_prefix else bare, values))
    return options


def _is_option(formula: Formula, variable: int, labels: Labels) -> bool:
    name = formula.naming.names[variable]
    if not _SYMBOL.fullmatch(name) or _CHOICE_BLOCK.fullmatch(name):
        return False
    if variable in formula.naming.valued_options or is_helper(formula, variable):
        return False
    half = _SECOND_HALF.fullmatch(name)
    return not (half and labels.with_name(half[1])) or name in formula.naming.set_options
