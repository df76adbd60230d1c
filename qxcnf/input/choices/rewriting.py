"""A choice file with some lines changed or appended, and every other byte as it was."""

import re
from collections.abc import Sequence

from qxcnf.errors import InputError
from qxcnf.formula.labels import Labels, one_word
from qxcnf.input.choices import kconfig
from qxcnf.input.choices.entries import Setting
from qxcnf.input.choices.lines import is_kconfig_file, listed_label
from qxcnf.input.choices.members import Choice
from qxcnf.input.source import InputFile, decode, wide_encoding

_BYTE_ORDER_MARK = "\ufeff"
_END_OF_FILE = b"\x1a"  # DOS's mark
_WESTERN_NO_BREAK_SPACE = "\udca0"  # as "surrogateescape" decodes it
_LINE_ENDING = re.compile(rb"\r\n|\r|\n")


def rewritten(
    file: InputFile,
    changes: list[tuple[Choice, tuple[int, ...]]],
    appended: Sequence[Setting],
    labels: Labels,
) -> InputFile:
    """The file in which the line of each choice asks for the given literals instead."""
    encoding = wide_encoding(file.data)
    try:
        data = file.data.decode(encoding).encode() if encoding else file.data
    except UnicodeError:
        raise InputError(file.name, None, "its text is damaged, so it is not rewritten") from None
    lines = data.splitlines(keepends=True)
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
                is_marked = encoding and before.startswith(_BYTE_ORDER_MARK)
                before = _BYTE_ORDER_MARK if is_marked else ""
                after = after[len(after.rstrip("\r\n")) :]
            else:
                text = f"{wish.option}={value}{_remark(text)}"
        lines[choice.entry.line - 1] = _encoded(before + text + after)
    data = _with_lines(b"".join(lines), appended)
    return InputFile(file.name, data.decode().encode(encoding) if encoding else data)


def is_taken_out(choice: Choice, literals: tuple[int, ...]) -> bool:
    """Whether a number or a string must go, and no other that the model knows can stand there."""
    return isinstance(choice.entry.wish, Setting) and literals not in choice.values.values()


def _parts(line: bytes) -> tuple[str, str, str]:
    """What stands before the text that the reader sees, that text, and what stands after it."""
    whole = line.decode(errors="surrogateescape")
    plain = _with_plain_spaces(whole)
    start = len(plain) - len(plain.removeprefix(_BYTE_ORDER_MARK).lstrip())
    stop = len(plain.rstrip("\r\n").rstrip(_END_OF_FILE.decode()).rstrip())
    return whole[:start], whole[start:stop], whole[stop:]


def _with_plain_spaces(text: str) -> str:
    return text.replace(_WESTERN_NO_BREAK_SPACE, " ")


def _encoded(text: str) -> bytes:
    return text.encode(errors="surrogateescape")


def _remark(text: str) -> str:
    """What follows the setting on its line, as a comment."""
    remark = text[kconfig.remark_start(_with_plain_spaces(text)) :]
    if not remark or _with_plain_spaces(remark).lstrip().startswith("#"):
        return remark
    return f" # {remark.lstrip()}"


def _with_literal(text: str, literal: int, labels: Labels) -> str:
    """A list's line with the opposite sign, in the user's own spelling if that can take it."""
    flipped = text[1:] if text.startswith("-") else "-" + text.removeprefix("+")
    if labels.candidates(listed_label(decode(_encoded(flipped)), labels)) == [literal]:
        return flipped
    line = decode(_encoded(text))
    return one_word(labels.label(literal)) + line.removeprefix(listed_label(line, labels))


def _with_lines(data: bytes, settings: Sequence[Setting]) -> bytes:
    """The file with a line for each setting, ended as its first line is."""
    if not settings:
        return data
    first_ending = _LINE_ENDING.search(data)
    ending = first_ending[0] if first_ending else b"\n"
    data = data.rstrip(_END_OF_FILE)
    if not data.endswith((b"\r", b"\n")):
        data += ending
    return data + b"".join(kconfig.line_for(setting).encode() + ending for setting in settings)
