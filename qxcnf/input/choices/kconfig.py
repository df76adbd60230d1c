"""Kconfig's settings, and the variables that stand for them in a model.

The lines mean what they do in Linux's `scripts/kconfig/confdata.c`.
"""

import re
from collections.abc import Container
from enum import Enum, auto
from typing import NamedTuple

from qxcnf.formula.labels import Labels
from qxcnf.input.choices.entries import Setting

PREFIX = "CONFIG_"

_UNSET = re.compile(r"#\s*(?P<option>[^\s#]+) is not set(?P<remark>\b.*)")
_ASSIGNMENT = re.compile(r"""(?P<option>[^\s#="]+)\s*=(?P<value>.*)""")
_TRISTATE = re.compile(r"(y|yes|m|n|no)\s*(#.*)?", re.IGNORECASE)
_NUMBER_OR_STRING = re.compile(r"""["'].*|(-?[0-9]+|(0x)?[0-9a-f]+)?\s*(#.*)?""", re.IGNORECASE)
_VALUE_AND_REMARK = re.compile(r"""(?P<value>"(?:[^"\\]|\\.)*"|'[^']*'|[^\s#]*)(?P<remark>.*)""")
_OF_HIDDEN_OPTIONS = ("0", "0x0", '""')  # axTLS's Kconfig writes these for options with no value
_UPPER_CASE_NAME = re.compile(r"[A-Z][A-Z0-9_]*")


class Form(Enum):
    """What a line of the shape `NAME=VALUE` gives its option."""

    TRISTATE = auto()
    NUMBER_OR_STRING = auto()
    OTHER = auto()


class Assignment(NamedTuple):
    option: str
    form: Form
    value: str


def assignment(text: str) -> Assignment | None:
    """The line as `NAME=VALUE`, if it has that shape."""
    match = _ASSIGNMENT.fullmatch(text)
    if not match:
        return None
    value = match["value"].strip()
    if _TRISTATE.fullmatch(value):
        return Assignment(match["option"], Form.TRISTATE, value[0].lower())
    form = Form.NUMBER_OR_STRING if _NUMBER_OR_STRING.fullmatch(value) else Form.OTHER
    return Assignment(match["option"], form, value)


def unset_option(text: str, labels: Labels, in_kconfig_file: bool) -> str | None:
    """The option of an "is not set" line; None for any other line, and for such words in prose."""
    match = _UNSET.fullmatch(text)
    if not match:
        return None
    option = match["option"]
    if option.startswith(PREFIX):
        return option
    if not match["remark"] and _UPPER_CASE_NAME.fullmatch(option):
        return option
    if in_kconfig_file and (name_in_model(option, labels) or "_" in option):
        return option
    return None


def name_in_model(option: str, labels: Labels) -> str | None:
    """The model's name for an option, which may have the prefix or not."""
    for name in (option, option.removeprefix(PREFIX), PREFIX + option):
        if labels.with_name(name):
            return name
    return None


def known_name(setting: Setting, labels: Labels) -> str:
    """The model's name for the option of a setting that it knows."""
    name = name_in_model(setting.option, labels)
    assert name is not None
    return name


def variables_for_values(option: str, labels: Labels) -> dict[str, int]:
    """The literals of names such as `HZ=1000`, by their values, for an option such as CONFIG_HZ."""
    for name in (option, option.removeprefix(PREFIX), PREFIX + option):
        if found := labels.values_of(name):
            return found
    return {}


def literal_for_value(setting: Setting, labels: Labels) -> int | None:
    """The variable that the model has for a number or a string, if it has one."""
    variables = variables_for_values(setting.option, labels)
    written = setting.value
    if written in _OF_HIDDEN_OPTIONS:
        return None
    if written in variables:
        return variables[written]
    if written[:1] in ("'", '"'):
        text = re.sub(r"\\(.)", r"\1", written[1:-1])
        return None if text == "n" else variables.get(text)  # `X=n` says that X has no value
    if not written:
        return None
    return next((x for value, x in variables.items() if value.lower() == written.lower()), None)


def spelled(value: str, as_string: bool = False) -> str:
    """A value of the model's as a Kconfig file writes it."""
    is_number = re.fullmatch(r"-?[0-9]+|0[xX][0-9a-fA-F]+|[0-9][0-9a-fA-F]*", value)
    if value.startswith('"') or (is_number and not as_string):
        return value
    return '"' + re.sub(r'(["\\])', r"\\\1", value) + '"'


def without_remark(value: str) -> str:
    found = _VALUE_AND_REMARK.fullmatch(value)
    assert found
    return found["value"]


def values_of(name: str, labels: Labels, options: Container[str]) -> dict[str, tuple[int, ...]]:
    """The literals that y, m and n stand for. `options` are the names that the user sets.

    A name among those is an option of its own, however much it looks like half of a tristate.
    Raises UsageError if several variables have the name.
    """
    option = labels.only_with_name(name)
    module_name = f"{name}_MODULE"
    if labels.with_name(module_name) and module_name not in options:
        # kconfigreader and undertaker: one variable for y, and one for m.
        module = labels.only_with_name(module_name)
        return {"y": (option,), "m": (module,), "n": (-option, -module)}
    built_in_name = f"{name}_m"
    if labels.with_name(built_in_name) and built_in_name not in options:
        # LVAT: one variable for "at least m", and one for y.
        built_in = labels.only_with_name(built_in_name)
        return {"y": (option, built_in), "m": (option, -built_in), "n": (-option,)}
    return {"y": (option,), "m": (option,), "n": (-option,)}


def setting_in(text: str, labels: Labels) -> Setting | None:
    """The setting, if a value on the command line is one, such as `DISK=m`."""
    line = assignment(text)
    if not line or line.form is not Form.TRISTATE or labels.candidates(text):
        return None
    return Setting(line.option, line.value) if name_in_model(line.option, labels) else None


def wish_in(text: str, labels: Labels) -> int | Setting:
    """A literal or a setting from the command line. Raises UsageError."""
    return setting_in(text, labels) or labels.literal(text)


def is_exact(line: str, assigned: Assignment) -> bool:
    """Whether Linux reads a line, with its blanks, as the y, m or n that it is taken for here."""
    is_unset = line == f"# {assigned.option} is not set"
    return is_unset or line.startswith(f"{assigned.option}={assigned.value}")


def line_for(setting: Setting, remark: str = "") -> str:
    """A line that Linux reads. "is not set" must end its line, so it can take no remark."""
    if setting.is_tristate and setting.value == "n" and not remark:
        return f"# {setting.option} is not set"
    return f"{setting.option}={setting.value}{remark}"


def remark_start(text: str) -> int:
    """Where the setting in a line ends."""
    if unset := _UNSET.fullmatch(text):
        return unset.start("remark")
    value = text.partition("=")[2].lstrip()
    return len(text) - len(value) + len(without_remark(value))
