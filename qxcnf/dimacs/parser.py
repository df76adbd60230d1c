"""From lines to a formula: which reading of a file can be trusted, and what to warn of."""

import re

from qxcnf.dimacs.scanner import Scanner
from qxcnf.dimacs.source import lines_of
from qxcnf.dimacs.tokens import FORMATS
from qxcnf.errors import InputError, UsageError
from qxcnf.formula import Formula, highest_variable
from qxcnf.words import counted

_WCNF_SUFFIX = re.compile(r"\.wcnf(\.(gz|bz2|xz|lzma))*$", re.IGNORECASE)
_HARD_LINE = re.compile(r"\s*[hH](\s|$)")

_Warnings = list[tuple[int, str]]


def parse(
    blocks: list[bytes], source: str, input_format: str | None = None, strict: bool = False
) -> Formula:
    if input_format not in (None, *FORMATS):
        raise UsageError(f"the input format is cnf, gcnf or wcnf, not {input_format!r}")
    kind = input_format or ("wcnf" if _looks_weighted(blocks, source) else "cnf")
    warnings: _Warnings = []
    scan = Scanner(source, kind).scan(blocks)
    if scan.header and input_format not in (None, scan.kind):
        problem = f"the header says {scan.kind}, but --input-format says {input_format}"
        raise InputError(source, scan.header.line, problem)
    if scan.header:
        scan = _reconcile(scan, scan.header.clauses, blocks, warnings)
    else:
        _check_headerless(scan, input_format, warnings)
    highest = highest_variable(scan.clauses)
    _compare_counts(scan, highest, warnings)
    faults = [InputError(source, line, problem) for line, problem in warnings]
    if strict and faults:
        raise faults[0]
    declared = scan.header.variables if scan.header else 0
    return Formula(
        scan.clauses,
        highest,
        scan.lines,
        scan.groups,
        scan.names.names(max(highest, declared)),
        declared,
        warnings=tuple(f"{source}: line {line}: warning: {text}" for line, text in warnings),
    )


def _looks_weighted(blocks: list[bytes], source: str) -> bool:
    for block in blocks:
        for line in lines_of(block):
            if line.lstrip()[:1] in ("p", "P"):
                return False  # the header will tell
            if _HARD_LINE.match(line):
                return True
    return bool(_WCNF_SUFFIX.search(source))


def _reconcile(scan: Scanner, count: int, blocks: list[bytes], warnings: _Warnings) -> Scanner:
    """Choose the reading that the header's count confirms, unless there is only one."""
    found = len(scan.clauses)
    if found == count + 1 and _ends_in_stray_zero(scan):
        warnings.append(
            (scan.lines.pop(), "ignored a 0 after the last clause of the header's count")
        )
        scan.clauses.pop()
        return scan
    if not (scan.unended or scan.shared):
        return scan
    if found == count and not scan.broken and not _lacks_literals(scan):
        if scan.cut_off:
            warnings.append((scan.cut_off, "the last clause does not end in 0"))
        return scan
    if scan.clause_lines == count and not (scan.shared or scan.lone_zero or _lacks_literals(scan)):
        problem = (
            "a clause does not end in 0; read one clause a line, "
            f"since only that fits the header's count of {count}"
        )
        warnings.append((scan.unended, problem))
        return Scanner(scan.source, scan.kind, by_line=True).scan(blocks)
    _refuse_unfinished(scan)
    line = min(filter(None, (scan.unended, scan.shared)))
    layout = "ends inside a clause" if line == scan.unended else "goes on after a 0"
    hint = " (variables count from 1)" if scan.inner_empty else ""
    raise InputError(
        scan.source,
        line,
        f"this line {layout}{hint}, and the header says {counted(count, 'clause')} "
        f"where the zeros end {found}",
    )


def _ends_in_stray_zero(scan: Scanner) -> bool:
    """Whether the last "clause" is a trailer's 0, alone on its line, that has lost its %."""
    alone = len(scan.lines) < 2 or scan.lines[-1] != scan.lines[-2]
    plain = scan.kind == "cnf" and len(scan.clauses) - 1 not in scan.groups
    sound = not (scan.broken or scan.inner_empty or scan.cut_off)
    return not scan.clauses[-1] and alone and plain and sound


def _lacks_literals(scan: Scanner) -> bool:
    """Whether the file ends right after a weight or group, which would pass for an empty clause."""
    return bool(scan.cut_off) and not scan.clauses[-1]


def _refuse_unfinished(scan: Scanner) -> None:
    if scan.broken:
        raise InputError(scan.source, scan.broken, "this clause does not end in 0")
    if scan.cut_off:
        problem = "the file ends inside the clause that starts here: it is cut off, or lacks a 0"
        raise InputError(scan.source, scan.cut_off, problem)


def _check_headerless(scan: Scanner, input_format: str | None, warnings: _Warnings) -> None:
    if not scan.clauses:
        raise InputError(scan.source, None, "the input is empty: no header and no clause")
    _refuse_unfinished(scan)
    if scan.inner_empty:
        problem = "a 0 stands where a literal is expected (variables count from 1)"
        raise InputError(scan.source, scan.inner_empty, problem)
    if scan.kind != "wcnf":
        hint = "" if input_format else " (if the lines start with weights: --input-format wcnf)"
        warnings.append((scan.lines[0], f"no header; read as {scan.kind.upper()}{hint}"))


def _compare_counts(scan: Scanner, highest: int, warnings: _Warnings) -> None:
    header = scan.header
    if not header:
        return
    mismatches = []
    if header.clauses != len(scan.clauses):
        mismatches.append(f"{counted(header.clauses, 'clause')}, but there are {len(scan.clauses)}")
    if header.variables < highest:
        mismatches.append(f"{counted(header.variables, 'variable')}, but variable {highest} occurs")
    if header.kind == "gcnf":
        last = max((label for label in scan.groups.values() if isinstance(label, int)), default=0)
        if last > (header.extra or 0):
            mismatches.append(f"that the last group is {header.extra}, but group {last} occurs")
    if mismatches:
        warnings.append((header.line, "the header says " + "; and ".join(mismatches)))
