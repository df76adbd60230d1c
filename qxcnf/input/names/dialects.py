"""Names in the comments of Savile Row, and in the `c NAME 12` tables of TouIST and gencombi."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_NUMBER = r"[1-9][0-9]{0,39}"
_VALUE = re.compile(rf"(?i)Var '(.+)' (direct|order) represents '(.+)' with '(-?{_NUMBER})'")
_DOMAIN = re.compile(r"(?i)Encoding variable: (\S+) with domain: (.*?) \(representing constraint.*")
_ONE_VARIABLE = re.compile(rf"(?i)Var represented with SAT variable ({_NUMBER})")
_ENCODING = re.compile(r"(?i)(Direct|Order) encoding\.")
_ROW = re.compile(rf"\s+(\S*[^\W\d]\S*|&[0-9]+)\s+({_NUMBER})(?:\s+-\S*)*\s*")
_WITH_ARGUMENTS = re.compile(r".+[(\[].*[)\]]")
_LONG_TABLE = 8  # rows, which make a table in a formula of any size
_SHARE = 4  # a shorter table must name one variable in this many


class NamedLiteral(NamedTuple):
    line: int
    literal: int
    name: str


class SavileRow:
    """Its comments give a variable for `x = 2` and for `x <= 2`, or one alone for two values."""

    def __init__(self) -> None:
        self.rows: list[NamedLiteral] = []
        self._highest_value = ""  # of the variable being encoded, as a name

    def read(self, comment: str, line: int) -> bool:
        """Returns whether the comment is one of its own about a variable, and so no heading."""
        comment = " ".join(comment.split())
        if value := _VALUE.fullmatch(comment):
            name, encoding, number, literal = value.groups()
            relation = "=" if encoding.lower() == "direct" else "<="
            self.rows.append(NamedLiteral(line, int(literal), f"{name}{relation}{number}"))
        elif domain := _DOMAIN.fullmatch(comment):
            values = re.findall(r"-?[0-9]+", domain[2])
            self._highest_value = f"{domain[1]}={values[-1]}" if values else domain[1]
        elif self._highest_value and (single := _ONE_VARIABLE.fullmatch(comment)):
            self.rows.append(NamedLiteral(line, int(single[1]), self._highest_value))
        else:
            return bool(self._highest_value and _ENCODING.fullmatch(comment))
        return True


class NameThenNumber:
    """`c seed 42` has the same form as a row, so each run of such lines is judged as a whole."""

    def __init__(self) -> None:
        self._runs: list[list[NamedLiteral]] = []
        self._last_place = 0

    def read(self, comment: str, line: int, place: int) -> None:
        if row := _ROW.fullmatch(comment):
            if not self._runs or self._last_place + 1 < place:
                self._runs.append([])
            self._runs[-1].append(NamedLiteral(line, int(row[2]), row[1]))
            self._last_place = place

    def rows(self, variables: int, parameter: re.Pattern[str]) -> Iterator[NamedLiteral]:
        """The rows of the runs that are tables. `parameter` matches words such as `seed`."""
        for run in self._runs:
            others = [row for row in run if not parameter.fullmatch(row.name)]
            if 2 * len(others) <= len(run):
                continue
            # Parameters may stand next to a table, and a title such as `Week 2` above it.
            with_arguments = [row for row in run if _WITH_ARGUMENTS.fullmatch(row.name)]
            readings = (run, others, with_arguments, others[1:])
            yield from next((rows for rows in readings if _is_table(rows, variables)), ())


def _is_table(rows: list[NamedLiteral], variables: int) -> bool:
    numbers = {row.literal for row in rows}
    is_one_to_one = len(numbers) == len({row.name for row in rows}) == len(rows)
    if len(rows) < 2 or not is_one_to_one or max(numbers) > variables:
        return False
    if all(_WITH_ARGUMENTS.fullmatch(row.name) for row in rows):
        return True
    counts_up = max(numbers) == len(rows)
    return counts_up and (len(rows) >= _LONG_TABLE or _SHARE * len(rows) >= variables)
