"""flamapy's configurations: a row for each feature, with True, False or another value."""

import csv
import re

from qxcnf.errors import InputError, UsageError
from qxcnf.formula.labels import Labels
from qxcnf.input.choices.entries import ChoiceList, Entry
from qxcnf.support.messages import quoted

_SEPARATORS = ",;\t"
_ENDS_IN_VALUE = re.compile(r"""([,;\t]) {0,9}["']?(?:true|false)["']?\Z""", re.IGNORECASE)
_NAME_AND_VALUE = re.compile(r"([^,;\t]+)([,;\t])[^#]+")
_LOOKS_LIKE_FALSE = ("0", "0.0", "n", "no", "off", "f", "none", "unselected", "falsch", "faux")


def separator_of(lines: list[tuple[int, str]], labels: Labels) -> str | None:
    """The separator of the rows; None if the lines are no such table."""
    for _, text in lines:
        row = _ENDS_IN_VALUE.search(text.rstrip(_SEPARATORS + " "))
        if row and not text.startswith("#") and "=" not in text and not labels.candidates(text):
            return row[1]
    return _separator_of_values(lines, labels)


def _separator_of_values(lines: list[tuple[int, str]], labels: Labels) -> str | None:
    """The separator of a table with no truth value, if its last row has a feature and one value."""
    rows = [text for _, text in lines if not text.startswith("#")]
    row = _NAME_AND_VALUE.fullmatch(rows[-1]) if rows else None
    if not row or not labels.with_name(row[1].strip('" ')) or labels.candidates(row[0]):
        return None
    try:
        cells = _cells(row[0], row[2], "", 0)
    except InputError:
        return None
    is_list_of_names = len(cells) != 2 or labels.with_name(cells[1].removeprefix("-"))
    return None if is_list_of_names else row[2]


def read_table(
    lines: list[tuple[int, str]], separator: str, source: str, labels: Labels, skip_unknown: bool
) -> ChoiceList:
    """The rows as choices. As in flamapy, any value but False selects a feature."""
    reading = ChoiceList()
    is_first = True
    for line, text in lines:
        cells = _cells(text, separator, source, line)
        if not cells or text.startswith(("#", "sep=")):
            continue
        name = cells[0]
        value = cells[1].strip("'").lower() if len(cells) > 1 else "true"
        is_value = value in ("true", "false") or value[:1].isdigit()
        is_header = is_first and not is_value and not labels.candidates(name)
        is_first = False
        if is_header or (skip_unknown and not labels.candidates(name)):
            continue
        if len(cells) > 2:
            problem = f"expected a name and one value, found {quoted(text)}"
            raise InputError(source, line, problem)
        try:
            literal = (
                labels.only_with_name(name) if labels.with_name(name) else labels.literal(name)
            )
        except UsageError as error:
            raise InputError(source, line, str(error)) from None
        reading.entries.append(Entry(-literal if value == "false" else literal, source, line))
        if value in _LOOKS_LIKE_FALSE:
            problem = f"in flamapy, {quoted(text)} selects its feature: write False or True"
            raise InputError(source, line, problem)
    return reading


def _cells(text: str, separator: str, source: str, line: int) -> list[str]:
    """The cells of a row that are not empty."""
    try:
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(source, line, f"expected a row of a table ({error})") from None
    return [cell.strip() for cell in cells if cell.strip()]
