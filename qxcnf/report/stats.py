"""The rows of `qxcnf stats`, as a table, JSON lines or CSV."""

import csv
import io
import math
from collections.abc import Iterator
from typing import NamedTuple

from qxcnf.messages import printable
from qxcnf.report.sets.json import json_line
from qxcnf.results import Result

Row = dict[str, object]


class Seconds(NamedTuple):
    reading: float
    trimming: float
    solving: float


# Each column: its key, its name in a list, and its two-line name over a table.
_COLUMNS = [
    ("file", "file", "\nfile"),
    ("mode", "mode", "\nmode"),
    ("split", "split", "\nsplit"),
    ("status", "status", "\nstatus"),
    ("members", "members in the file", "\nmembers"),
    ("analyzed", "members that QX started from (n)", "QX's\nn"),
    ("mus_size", "MUS size (k)", "MUS\nk"),
    ("oracle_calls", "oracle calls", "oracle\ncalls"),
    ("oracle_true", "  true (unsatisfiable)", "\ntrue"),
    ("oracle_false", "  false", "\nfalse"),
    ("by_solver", "  answered by the solver", "by\nsolver"),
    ("by_core", "  answered by a core", "by\ncore"),
    ("by_necessary", "  answered by a necessary member", "by\nnecess."),
    ("solver_calls", "solver calls, with trimming and sweeping", "solver\ncalls"),
    ("read_seconds", "seconds reading", "read\ns"),
    ("trim_seconds", "seconds trimming", "trim\ns"),
    ("solve_seconds", "seconds solving", "solve\ns"),
    ("junker_bound", "Junker's bound, 2k log2(n/k) + 2k", "Junker\nbound"),
    ("deletion_calls", "one-by-one deletion, n + 1", "\nn+1"),
    ("information_bound", "lower bound, log2 C(n, k)", "log2\nC(n,k)"),
]
_TEXT_COLUMNS = 4


def junker_bound(n: int, k: int) -> float:
    return 2 * k * math.log2(n / k) + 2 * k


def information_bound(n: int, k: int) -> float:
    return max(0, math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)) / math.log(2)


def row(file: str, mode: str, split: str, members: int, result: Result, seconds: Seconds) -> Row:
    n = result.stats.analyzed
    k = result.size
    # The bounds describe one finished run of QX, and the optimal modes make many.
    bounded = result.status == "minimal" and mode not in ("smallest", "cheapest")
    values: Row = {
        **vars(result.stats),
        "file": file,
        "mode": mode,
        "split": split,
        "status": result.status,
        "members": members,
        "mus_size": k if result.has_set and result.status != "stopped" else None,
        "read_seconds": round(seconds.reading, 3),
        "trim_seconds": round(seconds.trimming, 3),
        "solve_seconds": round(seconds.solving, 3),
        "junker_bound": round(junker_bound(n, k), 1) if bounded else None,
        "deletion_calls": n + 1 if bounded else None,
        "information_bound": round(information_bound(n, k), 1) if bounded else None,
    }
    return {key: values[key] for key, _, _ in _COLUMNS}


def table(rows: list[Row]) -> Iterator[str]:
    """The rows for people: one run as a list, several as one line each."""
    yield from _figures(rows)
    if any(map(_left_nothing_to_do, rows)):
        yield (
            "\nIn fast mode the other techniques left QuickXPlain nothing to do: after the\n"
            "opening test, none needed the solver. --mode textbook compares the splits.\n"
        )


def _left_nothing_to_do(row: Row) -> bool:
    return row["mode"] == "fast" and row["status"] == "minimal" and row["by_solver"] == 1


def _figures(rows: list[Row]) -> Iterator[str]:
    cells = [[_cell(key, value) for key, value in row.items()] for row in rows]
    if len(rows) == 1:
        for at, ((_, name, _), cell) in enumerate(zip(_COLUMNS, cells[0], strict=True)):
            yield f"{name:<8}{cell}\n" if at < _TEXT_COLUMNS else f"{name:<41}{cell:>10}\n"
            if at == _TEXT_COLUMNS - 1 or name.startswith(("MUS", "solver", "seconds solving")):
                yield "\n"
        return
    cells = [*map(list, zip(*(head.split("\n") for _, _, head in _COLUMNS), strict=True)), *cells]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for line in cells:
        padded = [
            cell.ljust(width) if at < _TEXT_COLUMNS else cell.rjust(width)
            for at, (cell, width) in enumerate(zip(line, widths, strict=True))
        ]
        yield "  ".join(padded).rstrip() + "\n"


def _cell(key: str, value: object) -> str:
    if value is None:
        return "-"
    return f"{value:.3f}" if key.endswith("seconds") else printable(str(value))


def json_rows(rows: list[Row]) -> Iterator[str]:
    return map(json_line, rows)


def csv_rows(rows: list[Row]) -> Iterator[str]:
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow(key for key, _, _ in _COLUMNS)
    writer.writerows(map(_inert, row.values()) for row in rows)
    yield buffer.getvalue()


def _inert(value: object) -> object:
    """A cell that no spreadsheet runs: one that starts like a formula gets an apostrophe."""
    if not isinstance(value, str):
        return value
    if value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + printable(value)
    return printable(value)
