"""A choice file with some lines changed, and every other byte as it was."""

import codecs
import re

from qxcnf.errors import InputError
from qxcnf.input.choices import kconfig
from qxcnf.input.choices.entries import Setting
from qxcnf.input.choices.lines import is_kconfig_file, listed_label
from qxcnf.input.choices.members import Choice
from qxcnf.input.source import InputFile, decode, wide_encoding
from qxcnf.labels import Labels, one_word

_VALUE = re.compile(rb"(=\s*)[A-Za-z]+")
_UNSET = re.compile(rb"#\s*([^\s#]+) is not set")


def rewritten(
    file: InputFile, changes: list[tuple[Choice, tuple[int, ...]]], labels: Labels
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
        line = lines[choice.entry.line - 1]
        text = line.removeprefix(codecs.BOM_UTF8).strip().rstrip(b"\x1a")
        if isinstance(choice.entry.wish, Setting):
            value = next(value for value in "ymn" if choice.values[value] == literals)
            new = _with_value(text, value, is_kconfig)
        else:
            new = _with_literal(text, literals[0], labels)
        lines[choice.entry.line - 1] = line.replace(text, new, 1)
    data = b"".join(lines)
    return InputFile(file.name, data.decode().encode(encoding) if encoding else data)


def _with_value(text: bytes, value: str, is_kconfig: bool) -> bytes:
    """A setting's line with another value, spelled as Kconfig does. A remark stays."""
    if unset := _UNSET.match(text):
        remark = text[unset.end() :]
        if remark and not remark.lstrip().startswith(b"#"):
            remark = b" # " + remark.lstrip()
        return b"%b=%b%b" % (unset[1], value.encode(), remark)
    assigned = _VALUE.search(text)
    assert assigned
    option = text[: assigned.start()]
    remark = text[assigned.end() :]
    if value == "n" and (is_kconfig or option.startswith(kconfig.PREFIX.encode())):
        return b"# %b is not set%b" % (option.rstrip(), remark)
    return option + assigned[1] + value.encode() + remark


def _with_literal(text: bytes, literal: int, labels: Labels) -> bytes:
    """A list's line with the opposite sign, in the user's own spelling if that can take it."""
    flipped = text[1:] if text.startswith(b"-") else b"-" + text.removeprefix(b"+")
    if labels.candidates(listed_label(decode(flipped), labels)) == [literal]:
        return flipped
    old = listed_label(decode(text), labels)
    return (one_word(labels.label(literal)) + decode(text).removeprefix(old)).encode()
