"""Tables of names and numbers: finding the separator, and the column that holds the numbers."""

import csv
import re
from contextlib import suppress
from typing import NamedTuple

from qxcnf.errors import InputError
from qxcnf.input.source import MAX_LINE
from qxcnf.support.messages import quoted

_COLUMN_SEPARATORS = ("\t", ";", ",", "|")  # these outrank the ones that names often hold
_OTHER_SEPARATORS = ("<->", "->", "=>", "=", ":", " ")
_NUMBER = re.compile(r"([-+]?[0-9]{1,40})(?:[.,]0+)?")  # spreadsheets write 1.0
_NUMBER_HEADING = re.compile(r"(?:\b|_)(id|index|idx|number|num|nr|no|dimacs|lit(eral)?)\b", re.I)
_NAME_HEADING = re.compile(r"name|label|feature|symbol|option", re.I)
_COMMENT = re.compile(r"#(?!\S)|#.*\D$|//|sep=.$")
_OPENING_QUOTE = re.compile(r'(?:^|[\t;,|]|^[-0-9]{1,40}[ =:]) {0,9}"')
_MAX_HEADINGS = 4  # lines above the first row: a title, and a header

Lines = list[tuple[int, str]]


class TableLine(NamedTuple):
    line: int | None
    cells: list[str]


class NamedRow(NamedTuple):
    line: int | None
    literal: int
    name: str


class Interpretation(NamedTuple):
    """The rows, under one guess at the separator and at the column of the numbers."""

    entries: list[NamedRow]
    headings: list[TableLine]
    faults: list[TableLine]


def read_table(lines: Lines, source: str) -> Interpretation:
    lines = [(at, text) for at, text in lines if text.strip(",;|")]
    if all(text[:2] == "c " and len(text.split(None, 2)) > 2 for _, text in lines):
        lines = [(at, text[2:].strip()) for at, text in lines]  # the comments of a DIMACS file
    lines = _records(lines, source)
    strong = [rows for mark in _COLUMN_SEPARATORS for rows in _tables(lines, mark, source)]
    weak = [rows for mark in _OTHER_SEPARATORS for rows in _tables(lines, mark, source)]
    return best_reading(strong, weak, source)


def _records(lines: Lines, source: str) -> Lines:
    """The lines without comments, joined where a quoted cell holds a line break."""
    records: Lines = []
    remaining = iter(lines)
    for start, text in remaining:
        if _COMMENT.match(text):
            continue
        parts = [text]
        length = len(text)
        is_open = text.count('"') % 2 == 1 and bool(_OPENING_QUOTE.search(text))
        while is_open:
            _, more = next(remaining, (None, None))
            if more is None or length > MAX_LINE:
                raise InputError(source, start, "a quote opens here, and is never closed")
            parts.append(more)
            length += len(more)
            is_open = more.count('"') % 2 == 0
        records.append((start, "\n".join(parts)))
    return records


def best_reading(
    strong: list[list[TableLine]], weak: list[list[TableLine]], source: str
) -> Interpretation:
    """The reading that explains most rows, if no rival gives them other numbers.

    `strong` and `weak` are the table as each separator cuts it. A strong one wins a tie.
    """
    ranked = []
    for tables, is_strong in ((strong, True), (weak, False)):
        for rows in tables:
            ranked += [((len(reading.entries), is_strong), reading) for reading in _readings(rows)]
    top = max((rank for rank, _ in ranked), default=(0, False))
    if top[0] == 0:
        raise InputError(source, None, "expected names with their variable numbers, found none")
    best, *rivals = (reading for rank, reading in ranked if rank == top)
    if best.faults:
        line, cells = best.faults[0]
        problem = f"expected a name and a variable number, found {quoted(' '.join(cells))}"
        raise InputError(source, line, problem)
    for rival in rivals:
        for (line, one, _), (_, other, _) in zip(best.entries, rival.entries, strict=True):
            if one != other:
                doubt = f"it is ambiguous which column holds the variable, {one} or {other}"
                raise InputError(source, line, f"{doubt}: add a header row such as name,number")
    return best


def _readings(rows: list[TableLine]) -> list[Interpretation]:
    """The rows with the numbers first and with them last, unless the header rules one out."""
    readings = [_reading(rows, 0), _reading(rows, 1)]
    header = _header(readings[1])
    if len(readings[0].entries) == len(readings[1].entries) and len(header) == 2:
        column = _number_column(header)
        if column is not None:
            return [readings[column]]
    return readings


def _reading(rows: list[TableLine], column: int) -> Interpretation:
    """The rows, with the numbers in this one of their two columns."""
    reading = Interpretation([], [], [])
    for row in rows:
        number = _NUMBER.fullmatch(row.cells[column]) if len(row.cells) == 2 else None
        if number and row.cells[1 - column]:
            reading.entries.append(NamedRow(row.line, int(number[1]), row.cells[1 - column]))
        elif number or (len(row.cells) == 1 and _NUMBER.fullmatch(row.cells[0])):
            pass  # a variable without a name
        elif row.line and not reading.entries and len(reading.headings) < _MAX_HEADINGS:
            reading.headings.append(row)
        else:
            reading.faults.append(row)
    header = _header(reading)
    if len(header) == 2 and re.search("[0-9]", header[column]):
        reading.faults.insert(0, reading.headings[-1])  # more likely a row with a slip
    return reading


def _header(reading: Interpretation) -> list[str]:
    return reading.headings[-1].cells if reading.headings else []


def _number_column(header: list[str]) -> int | None:
    numbers = [at for at, cell in enumerate(header) if _NUMBER_HEADING.search(cell)]
    if len(numbers) == 1:
        return numbers[0]
    others = [at for at, cell in enumerate(header) if not _NAME_HEADING.search(cell)]
    return others[0] if len(others) == 1 else None


def _tables(lines: Lines, separator: str, source: str) -> list[list[TableLine]]:
    """The rows as two cells. A name may hold the separator, so the cut is at its first or last."""
    if not any(separator in text for _, text in lines):
        return []
    rows = [TableLine(at, _cells(text, separator)) for at, text in lines]
    if separator in _COLUMN_SEPARATORS and (picked := _named_columns(rows, source)):
        return [picked]
    return [[_in_two(row, cut, separator) for row in rows] for cut in (1, -1)]


def _in_two(row: TableLine, cut: int, separator: str) -> TableLine:
    if len(row.cells) < 2:
        return row
    halves = (row.cells[:cut], row.cells[cut:])
    return TableLine(row.line, [_bare(separator.join(half)) for half in halves])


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


def _named_columns(rows: list[TableLine], source: str) -> list[TableLine] | None:
    """Of a table with more than two columns, the two that its header points to."""
    wide = [row for row in rows if len(row.cells) > 2]
    if not wide:
        return None
    header = [cell.strip() for cell in wide[0].cells]
    names = [at for at, cell in enumerate(header) if _NAME_HEADING.search(cell)]
    numbers = [at for at, cell in enumerate(header) if _NUMBER_HEADING.search(cell)]
    numbers = numbers or [at for at, cell in enumerate(header) if cell.lower().startswith("var")]
    is_header = not any(map(_NUMBER.fullmatch, header))
    if is_header and names and len(numbers) == 1 and numbers[0] != names[0]:
        body = rows[rows.index(wide[0]) + 1 :]
        return [TableLine(row.line, [_cell(row, numbers[0]), _cell(row, names[0])]) for row in body]
    last = rows[-1].cells
    is_regular = len(wide) > 1 and all(len(row.cells) == len(last) for row in rows[1:])
    has_number = any(_NUMBER.fullmatch(cell.strip()) for cell in last)
    if is_regular and has_number and not any(map(_has_open_bracket, last)):
        doubt = f"it is ambiguous which two of the {len(last)} columns are meant"
        raise InputError(source, wide[0].line, f"{doubt}: head them name and number")
    return None


def _cell(row: TableLine, column: int) -> str:
    return _bare(row.cells[column]) if column < len(row.cells) else ""


def _has_open_bracket(cell: str) -> bool:
    """Whether the cell is the start of a term such as edge(1,2)."""
    return max(cell.rfind("("), cell.rfind("[")) > max(cell.rfind(")"), cell.rfind("]"))
