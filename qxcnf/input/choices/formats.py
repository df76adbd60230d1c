"""Telling the format of a choice file by its content, and naming those that are not read."""

import re
from enum import Enum

from qxcnf.errors import InputError
from qxcnf.formula.labels import Labels
from qxcnf.input.choices import solutions, table
from qxcnf.input.choices.entries import ChoiceList
from qxcnf.input.choices.lines import read_lines
from qxcnf.input.source import InputFile, numbered_lines

_SNIFFED_LINES = 200
_SNIFFED_LENGTH = 200
# How a line of another format begins. These are consulted only once reading has failed.
_FOREIGN = [
    (r"\{|\[\s*([\"{\[\]0-9-]|$)", "JSON"),
    (r"\[[^\]]+\]$", "INI or TOML"),
    (r"p\s+[gw]?cnf\b", "a DIMACS formula"),
    (r"#\s?define\s", "a C header"),
    (r"(menuconfig|config|mainmenu)\s+[\"A-Z0-9]", "a Kconfig model"),
    (r"(features|constraints)$|namespace\s", "a UVL model"),
    (r"---$|- \S|[\w-]+:(\s|$)", "YAML"),
    (r"[^,;\t]+[,;\t]", "a table of another kind"),
    (r".*\x00", "a binary file"),
]


class Format(Enum):
    LINES = "a list or a Kconfig file"
    TABLE = "a table"
    XML = "FeatureIDE's XML"
    SOLUTION = "a solver's output, or numbers in a row"


def format_of(file: InputFile, labels: Labels) -> Format:
    _, first = next(numbered_lines(file.blocks()), (0, ""))
    if first.startswith("<") and not labels.candidates(first):
        return Format.XML
    if solutions.is_solution(file, labels):
        return Format.SOLUTION
    if table.separator_of(file.short_lines(), labels):
        return Format.TABLE
    return Format.LINES


def read_choices(file: InputFile, labels: Labels, skip_unknown: bool = False) -> ChoiceList:
    """What a choice file of any format asks for. Raises InputError."""
    form = format_of(file, labels)
    if form is Format.XML:
        from qxcnf.input.choices.featureide import read_configuration

        return read_configuration(file, labels)
    if form is Format.SOLUTION:
        return solutions.read_solution(file, labels, skip_unknown)
    lines = file.short_lines()
    if form is Format.TABLE:
        separator = table.separator_of(lines, labels)
        assert separator
        return table.read_table(lines, separator, file.name, labels, skip_unknown)
    try:
        reading = read_lines(file, labels, skip_unknown)
    except InputError as error:
        if _is_first_choice(error.line, lines):
            _refuse_foreign(lines, file.name)
        raise
    if reading.is_blank and not skip_unknown:
        _refuse_foreign(lines, file.name)
    return reading


def _is_first_choice(line: int | None, lines: list[tuple[int, str]]) -> bool:
    """A file that fails further down is a list with a slip, not another format."""
    return line == next(at for at, text in lines if not text.startswith("#") or at == line)


def _refuse_foreign(lines: list[tuple[int, str]], source: str) -> None:
    for line, text in lines[:_SNIFFED_LINES]:
        if "[ Problem Statistics ]" in text[:_SNIFFED_LENGTH]:
            advice = "it writes its model to a result file, as in 'minisat FORMULA RESULT'"
            raise InputError(source, line, f"this is MiniSat's log, with no model: {advice}")
    for pattern, name in _FOREIGN:
        for line, text in lines[:_SNIFFED_LINES]:
            is_comment = text.startswith("#") and name != "a C header"
            if not is_comment and re.match(pattern, text[:_SNIFFED_LENGTH]):
                known = "a list, a solution, a Kconfig .config, FeatureIDE's XML or NAME,True rows"
                raise InputError(source, line, f"this looks like {name}: choices are {known}")
