"""A separate map of names: a table or JSON, with the numbers on either side."""

import json
import re

from qxcnf.errors import Doubt, InputError
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import NEGATED_NAME
from qxcnf.input.names.tables import Interpretation, TableLine, best_reading, read_table
from qxcnf.input.source import InputFile, numbered_lines
from qxcnf.support.messages import counted, quoted

_JSON_START = re.compile(r'[{\[]\s*(["{}\[\]]|$)')
_COMMENT_START = re.compile(r"#|//|/\*|\*|c(\s|$)")


def with_names(formula: Formula, file: InputFile, strict: bool) -> Formula:
    """The formula with the names of a map, which win over its own."""
    reading = _read(file)
    names = _names(reading, file.name)
    doubts = []
    if len(reading.headings) > 1:
        doubts.append(
            Doubt(file.name, reading.headings[0].line, "skipped the text above the table")
        )
    highest = formula.variables
    if beyond := [entry for entry in reading.entries if abs(entry.literal) > highest]:
        problem = f"ignored {counted(len(beyond), 'name')} past variable {highest}"
        doubts.append(Doubt(file.name, beyond[0].line, f"{problem}, the formula's last"))
    names = {variable: name for variable, name in names.items() if variable <= highest}
    taken = set(names.values())
    own = {variable: name for variable, name in formula.naming.names.items() if name not in taken}
    marked = formula.naming.marked_helpers.difference(names)
    return formula.with_warnings(doubts, strict).with_naming(
        names=own | names, marked_helpers=marked
    )


def _names(reading: Interpretation, source: str) -> dict[int, str]:
    names: dict[int, str] = {}
    for line, literal, name in reading.entries:
        if literal == 0:
            raise InputError(source, line, "variables count from 1: is this map numbered from 0?")
        if literal < 0:
            name = NEGATED_NAME + name
        if names.setdefault(abs(literal), name) != name:
            both = f"{quoted(names[abs(literal)])} and {quoted(name)}"
            raise InputError(source, line, f"variable {abs(literal)} has two names, {both}")
    return names


def _read(file: InputFile) -> Interpretation:
    """JSON, which may stand under comments, or else a table."""
    title = None
    for line, text in numbered_lines(file.blocks()):
        if _JSON_START.match(text):
            if title:
                problem = f"the JSON on line {line} has text above it that is no comment"
                raise InputError(file.name, title, problem)
            return best_reading([_json_rows(file, line)], [], file.name)
        if not _COMMENT_START.match(text):
            if title or re.search("[0-9]", text):
                break
            title = line
    return read_table(file.short_lines(), file.name)


def _json_rows(file: InputFile, first_line: int) -> list[TableLine]:
    """The pairs of an object, of a list of pairs, or of a list of objects with two keys."""
    body = file.text().split("\n", first_line - 1)[-1]
    try:
        # Objects become tuples of pairs, which keeps repeated keys.
        data = json.loads("\n" * (first_line - 1) + body, object_pairs_hook=tuple)
    except (ValueError, RecursionError) as error:
        problem = f"expected JSON ({getattr(error, 'msg', 'too long or too deep')})"
        raise InputError(file.name, getattr(error, "lineno", None), problem) from None
    rows = []
    for item in data:
        if isinstance(data, list) and isinstance(item, tuple):
            item = [value for _, value in sorted(item, key=lambda pair: pair[0])]
        if not (isinstance(item, tuple | list) and len(item) == 2) or tuple in map(type, item):
            raise InputError(file.name, None, "expected names paired with their variable numbers")
        cells = [cell if isinstance(cell, str) else json.dumps(cell) for cell in item]
        rows.append(TableLine(None, cells))
    return rows
