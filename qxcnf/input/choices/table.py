"""flamapy's configurations: a row for each feature, with True or False."""

import csv
import re

from qxcnf.errors import InputError, UsageError
from qxcnf.input.choices.entries import Entry, Reading
from qxcnf.labels import Labels
from qxcnf.messages import quoted

_SEPARATORS = ",;\t"
_ENDS_IN_VALUE = re.compile(r"""([,;\t]) {0,9}["']?(?:true|false)["']?\Z""", re.IGNORECASE)
_VALUES = {"true": True, "false": False}


def separator_of(lines: list[tuple[int, str]], labels: Labels) -> str | None:
    """The separator of the first row with a truth value; None if the lines are no such table."""
    for _, text in lines:
        row = _ENDS_IN_VALUE.search(text.rstrip(_SEPARATORS + " "))
        if row and not text.startswith("#") and "=" not in text and not labels.candidates(text):
            return row[1]
    return None


def read_table(
    lines: list[tuple[int, str]], separator: str, source: str, labels: Labels, skip_unknown: bool
) -> Reading:
    """The rows as choices. As in flamapy, a feature without a value is selected."""
    reading = Reading()
    is_first = True
    for line, text in lines:
        cells = _cells(text, separator, source, line)
        if not cells or text.startswith(("#", "sep=")):
            continue
        name = cells[0]
        value = cells[1].strip("'").lower() if len(cells) > 1 else "true"
        is_header = is_first and value not in _VALUES and not labels.candidates(name)
        is_first = False
        if is_header or (skip_unknown and not labels.candidates(name)):
            continue
        if value not in _VALUES or len(cells) > 2:
            problem = f"expected a name and True or False, found {quoted(text)}"
            raise InputError(source, line, problem)
        try:
            literal = (
                labels.only_with_name(name) if labels.with_name(name) else labels.literal(name)
            )
        except UsageError as error:
            raise InputError(source, line, str(error)) from None
        reading.entries.append(Entry(literal if _VALUES[value] else -literal, source, line))
    return reading


def _cells(text: str, separator: str, source: str, line: int) -> list[str]:
    """The cells of a row that are not empty."""
    try:
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(source, line, f"expected a row of a table ({error})") from None
    return [cell.strip() for cell in cells if cell.strip()]
