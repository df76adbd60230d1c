"""A separate map of names: a table or JSON, with the numbers on either side."""

import csv
import json
import re
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from qxcnf.errors import InputError
from qxcnf.formula import Formula
from qxcnf.input.source import lines_of, numbered_lines
from qxcnf.messages import counted, quoted

_COLUMN_SEPARATORS = ("\t", ";", ",", "|")  # these outrank the ones that names often hold
_OTHER_SEPARATORS = ("<->", "->", "=>", "=", ":", " ")
_NUMBER = re.compile(r"([-+]?[0-9]{1,40})(?:[.,]0+)?")  # spreadsheets write 1.0
_NUMBER_HEADING = re.compile(r"(?:\b|_)(id|index|idx|number|num|nr|no|dimacs|lit(eral)?)\b", re.I)
_NAME_HEADING = re.compile(r"name|label|feature|symbol|option", re.I)
_MAX_HEADINGS = 4  # lines above the first row: a title, and a header


class _Row(NamedTuple):
    line: int | None
    cells: list[str]


class _Reading(NamedTuple):
    """The rows, under one guess at the separator and at the column of the numbers."""

    entries: list[tuple[int | None, int, str]]  # line, literal, name
    headings: list[_Row]
    faults: list[_Row]


def with_names(formula: Formula, blocks: list[bytes], source: str, strict: bool) -> Formula:
    """The map's names win over the formula's own."""
    reading = _read(blocks, source)
    names: dict[int, str] = {}
    for line, literal, name in reading.entries:
        name = name if literal > 0 else f"!{name}"
        if not literal:
            raise InputError(source, line, "variables count from 1: is this map numbered from 0?")
        if names.setdefault(abs(literal), name) != name:
            both = f"{quoted(names[abs(literal)])} and {quoted(name)}"
            raise InputError(source, line, f"variable {abs(literal)} has two names, {both}")
    for title in reading.headings[:-1][:1]:
        formula = formula.warning(source, title.line, "skipped the text above the table", strict)
    if beyond := [entry for entry in reading.entries if abs(entry[1]) > formula.variables]:
        problem = f"ignored {counted(len(beyond), 'name')} past variable {formula.variables}"
        formula = formula.warning(source, beyond[0][0], f"{problem}, the formula's last", strict)
    names = {variable: name for variable, name in names.items() if variable <= formula.variables}
    taken = set(names.values())
    own = {variable: name for variable, name in formula.names.items() if name not in taken}
    return replace(formula, names=own | names)


def _read(blocks: list[bytes], source: str) -> _Reading:
    lines = [(at, text) for at, text in numbered_lines(blocks) if text.strip(",;|")]
    if lines and re.match(r'[{\[]\s*(["{}\[\]]|$)', lines[0][1]):
        return _choose([_json_rows(blocks, source)], [], source)
    if all(text[:2] == "c " and len(text.split()) > 2 for _, text in lines):
        lines = [(at, text[2:].strip()) for at, text in lines]  # the comments of a DIMACS file
    lines = [(at, text) for at, text in lines if not re.match(r"#(?!\S)|#.*\D$|//|sep=.$", text)]
    strong, weak = (
        [table for separator in separators for table in _tables(lines, separator, source)]
        for separators in (_COLUMN_SEPARATORS, _OTHER_SEPARATORS)
    )
    return _choose(strong, weak, source)


def _choose(strong: list[list[_Row]], weak: list[list[_Row]], source: str) -> _Reading:
    """The reading that explains most rows, if no rival gives them other numbers."""
    ranked = [
        ((len(reading.entries), is_strong), reading)
        for tables, is_strong in ((strong, True), (weak, False))
        for rows in tables
        for reading in _readings(rows)
    ]
    top = max((rank for rank, _ in ranked), default=(0, False))
    if not top[0]:
        raise InputError(source, None, "expected names with their variable numbers, found none")
    best, *rivals = (reading for rank, reading in ranked if rank == top)
    for line, cells in best.faults[:1]:
        problem = f"expected a name and a variable number, found {quoted(' '.join(cells))}"
        raise InputError(source, line, problem)
    for rival in rivals:
        for (line, one, _), (_, other, _) in zip(best.entries, rival.entries, strict=True):
            if one != other:
                doubt = f"it is ambiguous which column holds the variable, {one} or {other}"
                raise InputError(source, line, f"{doubt}: add a header row such as name,number")
    return best


def _readings(rows: list[_Row]) -> list[_Reading]:
    """With the numbers first and with them last, unless the header rules one out."""
    readings = []
    for side in (0, 1):
        reading = _Reading([], [], [])
        for row in rows:
            number = _NUMBER.fullmatch(row.cells[side]) if len(row.cells) == 2 else None
            if number and row.cells[1 - side]:
                reading.entries.append((row.line, int(number[1]), row.cells[1 - side]))
            elif not (number or (len(row.cells) == 1 and _NUMBER.fullmatch(row.cells[0]))):
                is_heading = (
                    row.line and not reading.entries and len(reading.headings) < _MAX_HEADINGS
                )
                (reading.headings if is_heading else reading.faults).append(row)
        header = reading.headings[-1].cells if reading.headings else []
        if len(header) == 2 and re.search("[0-9]", header[side]):
            reading.faults.insert(0, reading.headings[-1])  # more likely a row with a slip
        readings.append(reading)
    tied = len(readings[0].entries) == len(readings[1].entries)
    column = _number_column(header) if tied and len(header) == 2 else None
    return readings if column is None else [readings[column]]


def _number_column(header: list[str]) -> int | None:
    numbers = [at for at, cell in enumerate(header) if _NUMBER_HEADING.search(cell)]
    others = [at for at, cell in enumerate(header) if not _NAME_HEADING.search(cell)]
    return next((found[0] for found in (numbers, others) if len(found) == 1), None)


def _tables(lines: list[tuple[int, str]], separator: str, source: str) -> list[list[_Row]]:
    """The rows as two cells. A name may hold the separator, so the cut is at its first or last."""
    if not any(separator in text for _, text in lines):
        return []
    rows = [_Row(at, _cells(text, separator)) for at, text in lines]
    if separator in _COLUMN_SEPARATORS and (picked := _named_columns(rows, source)):
        return [picked]
    join = separator.join
    return [
        [
            _Row(at, [_bare(join(cells[:cut])), _bare(join(cells[cut:]))] if cells[1:] else cells)
            for at, cells in rows
        ]
        for cut in (1, -1)
    ]


def _cells(text: str, separator: str) -> list[str]:
    cells = text.split(separator)
    if len(separator) == 1 and '"' in text:
        with suppress(csv.Error):
            cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    while len(cells) > 1 and not cells[-1].strip():
        cells.pop()
    return cells[1:] if len(cells) > 2 and not cells[0].strip() else cells


def _bare(cell: str) -> str:
    cell = cell.strip()
    return cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == "'" else cell


def _named_columns(rows: list[_Row], source: str) -> list[_Row] | None:
    """Of a table with more than two columns, the two that its header points to."""
    wide = [row for row in rows if len(row.cells) > 2]
    header = [cell.strip() for cell in wide[0].cells] if wide else []
    names = [at for at, cell in enumerate(header) if _NAME_HEADING.search(cell)]
    numbers = [at for at, cell in enumerate(header) if _NUMBER_HEADING.search(cell)]
    numbers = numbers or [at for at, cell in enumerate(header) if cell.lower().startswith("var")]
    is_header = not any(map(_NUMBER.fullmatch, header))
    if is_header and names and len(numbers) == 1 and numbers[0] != names[0]:
        body = ((at, cells + [""] * len(header)) for at, cells in rows[rows.index(wide[0]) + 1 :])
        return [_Row(at, [_bare(cells[numbers[0]]), _bare(cells[names[0]])]) for at, cells in body]
    last = rows[-1].cells
    is_regular = len(wide) > 1 and all(len(row.cells) == len(last) for row in rows[1:])
    is_term = any(re.search(r"[(\[][^)\]]*$", cell) for cell in last)  # such as edge(1,2)
    if is_regular and not is_term and any(_NUMBER.fullmatch(cell.strip()) for cell in last):
        doubt = f"it is ambiguous which two of the {len(last)} columns are meant"
        raise InputError(source, wide[0].line, f"{doubt}: head them name and number")
    return None


def _json_rows(blocks: list[bytes], source: str) -> list[_Row]:
    """An object, a list of pairs, or a list of objects with two keys."""
    text = "\n".join(line for block in blocks for line in lines_of(block))
    try:
        data = json.loads(text, object_pairs_hook=tuple)  # keeps repeated keys
    except (ValueError, RecursionError) as error:
        problem = f"expected JSON ({getattr(error, 'msg', 'too long or too deep')})"
        raise InputError(source, getattr(error, "lineno", None), problem) from None
    rows = []
    for item in data:
        if isinstance(data, list) and isinstance(item, tuple):
            item = [value for _, value in sorted(item, key=lambda pair: pair[0])]
        if not (isinstance(item, tuple | list) and len(item) == 2) or tuple in map(type, item):
            raise InputError(source, None, "expected names paired with their variable numbers")
        rows.append(_Row(None, [c if isinstance(c, str) else json.dumps(c) for c in item]))
    return rows
