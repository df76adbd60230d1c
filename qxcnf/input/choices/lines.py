"""Choices, one a line: a plain list, a Kconfig file, or a list with settings among its lines."""

import re

from qxcnf.errors import Doubt, InputError, UsageError
from qxcnf.formula.labels import Labels
from qxcnf.input.choices import kconfig
from qxcnf.input.choices.entries import ChoiceList, Entry, Setting
from qxcnf.input.choices.kconfig import Assignment, Form
from qxcnf.input.source import InputFile
from qxcnf.support.messages import counted, quoted

_COMMENT = re.compile(r"(?<!\S)#")
_QUOTED = re.compile(r'-?"(?:[^"\\]|\\.)*"')


def read_lines(file: InputFile, labels: Labels, skip_unknown: bool) -> ChoiceList:
    """The choices of a list or a Kconfig file. An unknown name in a list is an error."""
    reading = ChoiceList()
    source = file.name
    lines = file.short_lines()
    is_kconfig = is_kconfig_file(lines, labels)
    unstripped = file.text().split("\n")
    lax_lines = []
    for line, text in lines:
        option = kconfig.unset_option(text, labels, is_kconfig)
        assigned = kconfig.assignment(text)
        if not is_kconfig and labels.candidates(listed_label(text, labels)):
            option = assigned = None  # a name such as RATE=0
        if option:
            assigned = Assignment(option, Form.TRISTATE, "n")
        if assigned and (is_kconfig or _is_surely_kconfig(assigned)):
            _add_assignment(reading, assigned, source, line, labels)
            if assigned.form is Form.TRISTATE and not kconfig.is_exact(
                unstripped[line - 1], assigned
            ):
                lax_lines.append(line)
        elif label := listed_label(text, labels):
            add_label(reading, label, source, line, labels, skip_unknown)
    if lax_lines and is_kconfig:
        problem = (
            f"read {counted(len(lax_lines), 'setting')} in a spelling that Linux ignores: it takes "
            "only 'CONFIG_X=y', '=m', '=n' and exactly '# CONFIG_X is not set'"
        )
        reading.doubts.append(Doubt(source, lax_lines[0], problem))
    return reading


def is_kconfig_file(lines: list[tuple[int, str]], labels: Labels) -> bool:
    """Whether it has only settings and comments, and some setting is no name of the model."""
    has_setting = False
    for _, text in lines:
        assigned = kconfig.assignment(text)
        if text.startswith("#"):
            has_setting = has_setting or bool(kconfig.unset_option(text, labels, True))
        elif not assigned:
            return False
        elif not has_setting and _is_surely_kconfig(assigned):
            has_setting = not labels.candidates(listed_label(text, labels))
    return has_setting


def listed_label(text: str, labels: Labels) -> str:
    """A line of a plain list without its comment."""
    if labels.with_name(text.removeprefix("-")):
        return text
    in_quotes = _QUOTED.match(text)
    comment = _COMMENT.search(text, in_quotes.end() if in_quotes else 0)
    return text[: comment.start()].rstrip() if comment else text


def add_label(
    reading: ChoiceList, label: str, source: str, line: int, labels: Labels, skip_unknown: bool
) -> None:
    if skip_unknown and not labels.candidates(label):
        return
    try:
        reading.entries.append(Entry(labels.literal(label), source, line))
    except UsageError as problem:
        raise InputError(source, line, str(problem)) from None
    if doubt := labels.doubt(label):
        reading.doubts.append(Doubt(source, line, doubt))


def _is_surely_kconfig(assigned: Assignment) -> bool:
    return assigned.form is not Form.OTHER or assigned.option.startswith(kconfig.PREFIX)


def _add_assignment(
    reading: ChoiceList, assigned: Assignment, source: str, line: int, labels: Labels
) -> None:
    option, form, value = assigned
    is_known = kconfig.name_in_model(option, labels) is not None
    valued = Setting(option, kconfig.without_remark(value), is_tristate=False)
    has_variable = kconfig.literal_for_value(valued, labels) is not None
    if form is Form.TRISTATE and is_known:
        reading.entries.append(Entry(Setting(option, value), source, line))
    elif form is Form.TRISTATE and not has_variable:
        reading.unknown.setdefault(option, line)
    elif form is Form.OTHER and is_known and not has_variable:
        problem = f"the value {quoted(value)} of {quoted(option)} is not y, m or n"
        raise InputError(source, line, f"{problem}, a number or a quoted string")
    else:
        # Even a value that the model has no variable for overrides an earlier one.
        reading.entries.append(Entry(valued, source, line))
