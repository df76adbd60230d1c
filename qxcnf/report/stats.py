"""The rows of `qxcnf stats`, as a table, JSON lines or CSV."""

import csv
import io
import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from qxcnf.answers.results import Result
from qxcnf.quickxplain import calls, split_function
from qxcnf.report.sets.json import json_line
from qxcnf.report.terminal import Style, paragraph
from qxcnf.support.messages import listed, printable

SPLITS = ("half", "first", "last")  # that the table always compares


def textbook_calls(size: int, mus: Sequence[int], split: str, has_background: bool) -> int:
    """The tests on `size` members, the opening one included.

    `mus` is the preferred MUS, in rising order. A block can go exactly if it holds none of that.
    """
    # The extreme splits test up to twice for each member, so their replay is summed up in advance.
    if mus and split == "first":  # out to the last member of the MUS, and back one by one
        return 1 + has_background + min(mus[-1] + 1, size - 1) + mus[-1]
    if mus and split == "last":
        # It goes back to its first member, with one more test after each that stays.
        return 1 + has_background + size - max(mus[0], 1) + len(mus) - (mus[0] == 0)

    def holds_without(start: int, stop: int) -> bool:
        following = bisect_left(mus, start)
        return following == len(mus) or mus[following] >= stop

    replay = calls(size, holds_without, split_function(split), has_background)
    return 1 + sum(call.answer is not None for call in replay)


class Seconds(NamedTuple):
    reading: float
    trimming: float
    solving: float


class Run(NamedTuple):
    """One search, with what is needed to replay it."""

    file: str
    mode: str
    split: str
    members: int
    has_background: bool
    result: Result
    seconds: Seconds
    preferred: Sequence[int] | None = None  # the members of the preferred MUS, in rising order

    def textbook_calls(self, split: str) -> int | None:
        if self.result.status == "satisfiable":
            return 1
        if self.preferred is None or not self.result.is_mus:
            return None
        return textbook_calls(self.members, self.preferred, split, self.has_background)


# Each column: its key, its name in a list, and its two-line name over a table.
_COLUMNS = [
    ("file", "file", "\nfile"),
    ("mode", "mode", "\nmode"),
    ("split", "split", "\nsplit"),
    ("status", "status", "\nstatus"),
    ("members", "constraints in the file (n)", "in file\nn"),
    ("analyzed", "constraints that QX started from", "QX\ngot"),
    ("mus_size", "MUS size (k)", "MUS\nk"),
    ("oracle_calls", "oracle calls, after other techniques", "oracle\ncalls"),
    ("oracle_true", "  true (unsatisfiable)", "\ntrue"),
    ("oracle_false", "  false", "\nfalse"),
    ("by_solver", "  answered by the solver", "by\nsolver"),
    ("by_core", "  answered by a core", "by\ncore"),
    ("by_necessary", "  answered by a necessary one", "by\nnecess."),
    ("solver_calls", "solver calls, of all techniques", "solver\ncalls"),
    ("read_seconds", "seconds reading", "read\ns"),
    ("trim_seconds", "seconds trimming", "trim\ns"),
    ("solve_seconds", "seconds solving", "solve\ns"),
]
_BOUNDS = {
    "junker_bound": ("Junker's bound, 2k log2(n/k) + 2k", "Junker"),
    "deletion_calls": ("one-by-one deletion, n + 1", "n+1"),
    "information_bound": ("lower bound, log2 C(n, k)", "log2 C(n,k)"),
}
_TEXT_COLUMNS = 4


def junker_bound(n: int, k: int) -> float:
    return 2 * k * math.log2(n / k) + 2 * k


def information_bound(n: int, k: int) -> float:
    return max(0, math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)) / math.log(2)


def _bounds(n: int, k: int) -> dict[str, object]:
    values = (round(junker_bound(n, k), 1), n + 1, round(information_bound(n, k), 1))
    return dict(zip(_BOUNDS, values, strict=True))


def _textbook_bounds(run: Run) -> dict[str, object]:
    if run.preferred and run.result.is_mus:
        return _bounds(run.members, len(run.preferred))
    return dict.fromkeys(_BOUNDS)


def _row(run: Run) -> dict[str, object]:
    result = run.result
    values: dict[str, object] = {
        **vars(result.stats),
        **run._asdict(),
        "status": result.status,
        "mus_size": result.size if result.is_mus else None,
        "read_seconds": round(run.seconds.reading, 3),
        "trim_seconds": round(run.seconds.trimming, 3),
        "solve_seconds": round(run.seconds.solving, 3),
    }
    row = {key: values[key] for key, _, _ in _COLUMNS}
    # The bounds describe one finished run of QX, and the optimal modes make many.
    if result.status == "minimal" and run.mode not in ("smallest", "cheapest"):
        return row | _bounds(result.stats.analyzed, result.size)
    return row | dict.fromkeys(_BOUNDS)


def table(runs: list[Run]) -> Iterator[str]:
    """For people: the calls of plain QuickXPlain first, and then what the run really called."""
    rows = list(map(_row, runs))
    finished = [run for run in runs if run.result.status == "minimal"]
    replayed = [run for run in finished if run.preferred]
    if replayed:
        splits = list(dict.fromkeys([*(run.split for run in runs), *SPLITS]))
        yield from _replays(replayed, splits, as_list=len(runs) == 1)
        yield "\n"
    yield "What qxcnf's own search did:\n"
    if len(runs) == 1:
        yield from _as_list(rows[0], runs[0].result.stats.by_counting)
    else:
        heads = zip(*(head.split("\n") for _, _, head in _COLUMNS), strict=True)
        cells = [[_cell(key, row[key]) for key, _, _ in _COLUMNS] for row in rows]
        counted = ["by", "counting", *(str(run.result.stats.by_counting) for run in runs)]
        lines = [[*line, last] for line, last in zip([*heads, *cells], counted, strict=True)]
        yield from _aligned(lines, _TEXT_COLUMNS)
    yield from _caveats(finished)


def _as_list(row: dict[str, object], by_counting: int) -> Iterator[str]:
    for at, (key, name, _) in enumerate(_COLUMNS):
        if key in ("members", "oracle_calls", "read_seconds"):
            yield "\n"
        cell = _cell(key, row[key])
        yield f"{name:<8}{cell}\n" if at < _TEXT_COLUMNS else f"{name:<41}{cell:>10}\n"
        if key == "by_solver":
            yield f"{'    of those, by counting':<41}{by_counting:>10}\n"


def _replays(runs: list[Run], splits: list[str], as_list: bool) -> Iterator[str]:
    yield "Calls of plain QuickXPlain (Algorithm 1) on the file, replayed from its MUS:\n"
    figures = [
        [
            *map(run.textbook_calls, splits),
            len(run.preferred or ()),
            *_textbook_bounds(run).values(),
        ]
        for run in runs
    ]
    if as_list:
        names = [
            *(f"split {split}" for split in splits),
            "size of that MUS (k)",
            *(name for name, _ in _BOUNDS.values()),
        ]
        for name, figure in zip(names, figures[0], strict=True):
            yield f"{printable(name):<41}{figure!s:>10}\n"
    else:
        lines = [["file", "mode", "split", *splits, "k", *(head for _, head in _BOUNDS.values())]]
        for run, own in zip(runs, figures, strict=True):
            lines.append([_cell("", value) for value in (run.file, run.mode, run.split, *own)])
        yield from _aligned(lines, text_columns=3)


def _caveats(runs: list[Run]) -> Iterator[str]:
    if any(map(_beats_lower_bound, runs)):
        why = (
            "A run can make fewer calls than the lower bound, which holds for the worst case of a "
            "method that learns only yes or no from each call: cores and models tell more, and "
            "the constraints of a MUS may lie close together."
        )
        yield "\n" + paragraph(why, Style())
    if files := dict.fromkeys(printable(run.file) for run in runs if run.preferred is None):
        caveat = (
            f"There is no count of plain QuickXPlain for {listed(list(files), 'and')}: that needs "
            "the preferred MUS, which was not soon found. --mode preferred waits for it."
        )
        yield "\n" + paragraph(caveat, Style())


def _beats_lower_bound(run: Run) -> bool:
    if not run.preferred:
        return False
    calls = min(run.result.stats.oracle_calls, *(run.textbook_calls(s) or 0 for s in SPLITS))
    return calls < information_bound(run.members, len(run.preferred))


def _aligned(lines: list[list[str]], text_columns: int) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        padded = [
            cell.ljust(width) if at < text_columns else cell.rjust(width)
            for at, (cell, width) in enumerate(zip(line, widths, strict=True))
        ]
        yield "  ".join(padded).rstrip() + "\n"


def _cell(key: str, value: object) -> str:
    if value is None:
        return "-"
    return f"{value:.3f}" if key.endswith("seconds") else printable(str(value))


def json_rows(runs: list[Run]) -> Iterator[str]:
    for run in runs:
        row = {**_row(run), "textbook_calls": run.textbook_calls(run.split)}
        row["by_counting"] = run.result.stats.by_counting
        row["textbook_mus_size"] = None if run.preferred is None else len(run.preferred)
        bounds = _textbook_bounds(run)
        yield json_line(row | {f"{key}_for_members": value for key, value in bounds.items()})


def csv_rows(runs: list[Run]) -> Iterator[str]:
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow([*(key for key, _, _ in _COLUMNS), *_BOUNDS])
    writer.writerows(map(_inert, _row(run).values()) for run in runs)
    yield buffer.getvalue()


def _inert(value: object) -> object:
    """A cell that no spreadsheet runs: one that starts like a formula gets an apostrophe."""
    if not isinstance(value, str):
        return value
    if value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + printable(value)
    return printable(value)
