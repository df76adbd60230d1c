"""A choice file with some lines changed or appended, and every other byte as it was."""

import re
from collections.abc import Sequence

from qxcnf.errors import InputError
from qxcnf.formula.labels import Labels, one_word
from qxcnf.input.choices import kconfig
from qxcnf.input.choices.entries import Setting
from qxcnf.input.choices.lines import is_kconfig_file, listed_label
from qxcnf.input.choices.members import Choice
from qxcnf.input.source import InputFile, decoded

_BYTE_ORDER_MARK = "\ufeff"
_END_OF_FILE = "\x1a"  # DOS's mark
_LINE_ENDING = re.compile(r"\r\n|\r|\n")
_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")


def rewritten(
    file: InputFile,
    changes: list[tuple[Choice, tuple[int, ...]]],
    appended: Sequence[Setting],
    labels: Labels,
) -> InputFile:
    """The file in which the line of each choice asks for the given literals instead."""
    saved = decoded(file.data)
    if saved.encoded(saved.text) != file.data:
        raise InputError(file.name, None, "its text is damaged, so it is not rewritten")
    lines = _LINE.findall(saved.text)
    is_kconfig = is_kconfig_file(file.short_lines(), labels)
    for choice, literals in changes:
        before, text, after = _parts(lines[choice.entry.line - 1])
        wish = choice.entry.wish
        if isinstance(wish, int):
            text = _with_literal(text, literals[0], labels)
        elif is_taken_out(choice, literals):
            text = f"# {text}"
        elif not wish.is_tristate:
            value = next(value for value, own in choice.values.items() if own == literals)
            value = kconfig.spelled(value, as_string=wish.value.startswith('"'))
            text = kconfig.line_for(wish._replace(value=value), _remark(text))
        else:
            value = next(value for value in "ymn" if choice.values[value] == literals)
            if is_kconfig or wish.option.startswith(kconfig.PREFIX):
                text = kconfig.line_for(Setting(wish.option, value), _remark(text))
                # Linux ignores a line with anything around it. UTF-16 needs its mark, though.
                if choice.entry.line == 1 and saved.encoding == "utf-8":
                    saved = saved._replace(mark=b"")
                before = ""
                after = after[len(after.rstrip("\r\n")) :]
            else:
                text = f"{wish.option}={value}{_remark(text)}"
        lines[choice.entry.line - 1] = before + text + after
    try:
        return InputFile(file.name, saved.encoded(_with_lines("".join(lines), appended)))
    except UnicodeError:
        raise InputError(file.name, None, f"{saved.encoding} cannot spell the repair") from None


def is_taken_out(choice: Choice, literals: tuple[int, ...]) -> bool:
    """Whether a number or a string must go, and no other that the model knows can stand there."""
    return isinstance(choice.entry.wish, Setting) and literals not in choice.values.values()


def _parts(line: str) -> tuple[str, str, str]:
    """What stands before the text that the reader sees, that text, and what stands after it."""
    start = len(line) - len(line.removeprefix(_BYTE_ORDER_MARK).lstrip())
    stop = len(line.rstrip("\r\n").rstrip(_END_OF_FILE).rstrip())
    return line[:start], line[start:stop], line[stop:]


def _remark(text: str) -> str:
    """What follows the setting on its line, as a comment."""
    remark = text[kconfig.remark_start(text) :]
    if not remark or remark.lstrip().startswith("#"):
        return remark
    return f" # {remark.lstrip()}"


def _with_literal(text: str, literal: int, labels: Labels) -> str:
    """A list's line with the opposite sign, in the user's own spelling if that can take it."""
    flipped = text[1:] if text.startswith("-") else "-" + text.removeprefix("+")
    if labels.candidates(listed_label(flipped, labels)) == [literal]:
        return flipped
    return one_word(labels.label(literal)) + text.removeprefix(listed_label(text, labels))


def _with_lines(text: str, settings: Sequence[Setting]) -> str:
    """The file with a line for each setting, ended as its first line is."""
    if not settings:
        return text
    first_ending = _LINE_ENDING.search(text)
    ending = first_ending[0] if first_ending else "\n"
    text = text.rstrip(_END_OF_FILE)
    if not text.endswith(("\r", "\n")):
        text += ending
    return text + "".join(kconfig.line_for(setting) + ending for setting in settings)
