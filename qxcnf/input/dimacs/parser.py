"""From lines to a formula: which reading of a file can be trusted, and what to warn of."""

from collections.abc import Callable, Sequence

from qxcnf.errors import Doubt, InputError, Keyword, UsageError
from qxcnf.formula.constraints import Constraint, highest_variable
from qxcnf.formula.content import Content
from qxcnf.formula.formula import Formula
from qxcnf.input.dimacs.preamble import looks_weighted, read_preamble
from qxcnf.input.dimacs.scanner import Layout, Scanner
from qxcnf.input.dimacs.tokens import FORMATS
from qxcnf.input.linear.detection import is_model, is_opb
from qxcnf.input.source import is_binary_model, unended_line
from qxcnf.support.messages import counted, quoted

# From this many bytes of input, a search for one MUS keeps the clauses packed until it has a core.
# Higher takes more memory, and lower unpacks more formulas that trimming hardly shrinks.
PACKED_BYTES = 8_000_000

_Warnings = list[tuple[int, str | tuple[str, ...]]]
_FORMAT = Keyword("input_format")
_CUT_OFF = "the file ends inside the clause that starts here: it is cut off, or lacks a 0"


def parse(
    blocks: list[bytes],
    source: str,
    input_format: str | None = None,
    strict: bool = False,
    may_pack: bool = False,
) -> Formula:
    """With `may_pack`, the clauses of a large, plain file are kept as `PackedClauses`."""
    if input_format not in (None, *FORMATS):
        raise UsageError(f"the input format is cnf, gcnf or wcnf, not {input_format!r}")
    if is_model(blocks):
        from qxcnf.input.cpsat import read_model

        return read_model(b"".join(blocks), source, is_binary_model(blocks[0]))
    start, foreign = read_preamble(blocks)
    if not start and is_opb(blocks, source):
        if input_format:
            raise InputError(source, None, "this is OPB, but ", _FORMAT, f" says {input_format}")
        from qxcnf.input.linear.opb import read_opb

        return read_opb(blocks, source, strict)
    kind = input_format or ("wcnf" if not start and looks_weighted(blocks, source) else "cnf")
    warnings: _Warnings = []
    packs = may_pack and sum(map(len, blocks)) > PACKED_BYTES
    try:
        scan = Scanner(source, kind, start, packs=packs).scan(blocks)
    except OverflowError:  # a variable is too large to pack
        scan = Scanner(source, kind, start).scan(blocks)
    header = scan.header
    if header and input_format not in (None, scan.kind):
        problem = f"the header says {scan.kind}, but "
        raise InputError(source, header.line, problem, _FORMAT, f" says {input_format}")
    _note_ignored(scan, warnings)
    if header and header.clauses is not None:
        by_line = Scanner(source, kind, start, by_line=True)
        scan = _reconcile(scan, header.clauses, lambda: by_line.scan(blocks), warnings)
    else:
        _check_uncounted(scan, input_format, warnings)
    _refuse_cut_ending(scan, unended_line(blocks))
    highest = highest_variable(scan.clauses)
    miscount = _miscount(scan, highest)
    if foreign:
        line, text = foreign
        if miscount or not header or header.clauses is None:
            doubt = f"the counts of the header on line {start} do not confirm what follows it"
            raise InputError(source, line, f"found {quoted(text)}, which is no DIMACS, and {doubt}")
        warnings.insert(0, (line, f"skipped the text above the header, from {quoted(text)}"))
    declared = header.variables if header else 0
    naming = scan.comments.naming(max(highest, declared), declared)
    provenance = scan.comments.provenance(scan.lines, source)
    constraints: Sequence[Constraint] = scan.clauses
    if scan.linear:
        constraints = [scan.linear.get(at, clause) for at, clause in enumerate(scan.clauses)]
    elif packs and 2 * len(scan.groups) > len(constraints):
        # Most clauses are in groups, which trimming hardly shrinks. So they are read many times.
        constraints = list(constraints)
    formula = Formula(Content(constraints, highest, scan.groups, scan.weights), naming, provenance)
    if scan.comments.selectors:
        from qxcnf.input.selectors import without_selectors

        formula = without_selectors(formula, scan.comments.selectors)
    doubts = [Doubt(source, *warning) for warning in warnings]
    if miscount:
        doubts.append(miscount)
    return formula.with_warnings(doubts, strict)


def _note_ignored(scan: Scanner, warnings: _Warnings) -> None:
    if scan.leftovers:
        header = scan.leftovers[0]
        words = quoted(" ".join(header.leftover))
        zeros = header.leftover.count("0")
        if 0 < zeros < len(header.leftover) and len(scan.clauses) + zeros == header.clauses:
            problem = f"{words} follows the header's counts, which take it for clauses"
            raise InputError(scan.source, header.line, f"{problem}: give them lines of their own")
        warnings.append((header.line, f"ignored {words} after the header's counts"))
    if scan.weight_line:
        problem = "ignored the literal weights (w lines), which change no clause"
        warnings.append((scan.weight_line, problem))
    if scan.assumption_line:
        problem = "clasp's 'c assume' line is not applied: give its literals with "
        warnings.append((scan.assumption_line, (problem, Keyword("assume"))))


def _reconcile(
    scan: Scanner, count: int, read_by_line: Callable[[], Scanner], warnings: _Warnings
) -> Scanner:
    """Choose the reading that the header's count confirms, unless there is only one."""
    found = len(scan.clauses)
    layout = Layout.of(scan.spans)
    if found == count + 1 and _ends_in_stray_zero(scan, layout):
        warnings.append(
            (scan.lines.pop(), "ignored a 0 after the last clause of the header's count")
        )
        scan.clauses.pop()
        scan.comments.above.pop(len(scan.clauses), None)
        return scan
    if not (layout.unended or layout.shared):
        return scan
    # A file that ends right after a weight or group would pass for ending in an empty clause.
    if not layout.cut_off or scan.clauses[-1]:
        if found == count and not layout.broken:
            if layout.cut_off:
                warnings.append((layout.cut_off, "the last clause does not end in 0"))
            return scan
        if other := _one_clause_a_line(scan, count, read_by_line):
            problem = (
                "a clause does not end in 0; read one clause a line, "
                f"since only that fits the header's count of {count}"
            )
            warnings.append((layout.unended, problem))
            return other
    _refuse_unfinished(scan, layout)
    line = min(filter(None, (layout.unended, layout.shared)))
    fault = "ends inside a clause" if line == layout.unended else "goes on after a 0"
    hint = " (variables count from 1)" if layout.inner_empty else ""
    raise InputError(
        scan.source,
        line,
        f"this line {fault}{hint}, and the header says {counted(count, 'clause')} "
        f"where the zeros end {found}",
    )


def _one_clause_a_line(scan: Scanner, count: int, read: Callable[[], Scanner]) -> Scanner | None:
    """That reading, if it fits the count without making up an empty clause."""
    try:
        other = read()
    except InputError:
        return None
    fits = len(other.clauses) == count and not Layout.of(other.spans).shared
    return other if fits and other.clauses.count(()) == scan.clauses.count(()) else None


def _ends_in_stray_zero(scan: Scanner, layout: Layout) -> bool:
    """Whether the last "clause" is a trailer's 0, alone on its line, that has lost its %."""
    plain = scan.kind == "cnf" and len(scan.clauses) - 1 not in scan.groups
    sound = not (layout.broken or layout.inner_empty or layout.cut_off)
    return not scan.clauses[-1] and plain and sound and len(scan.clauses) - 1 not in scan.linear


def _refuse_unfinished(scan: Scanner, layout: Layout) -> None:
    if layout.broken:
        raise InputError(scan.source, layout.broken, "this clause does not end in 0")
    if layout.cut_off:
        raise InputError(scan.source, layout.cut_off, _CUT_OFF)


def _check_uncounted(scan: Scanner, input_format: str | None, warnings: _Warnings) -> None:
    header = scan.header
    layout = Layout.of(scan.spans)
    if not scan.clauses:
        lacks = "the header has no counts, and there is" if header else "no header and"
        line = header.line if header else None
        raise InputError(scan.source, line, f"the input is empty: {lacks} no clause")
    _refuse_unfinished(scan, layout)
    if layout.inner_empty:
        problem = "a 0 stands where a literal is expected (variables count from 1)"
        raise InputError(scan.source, layout.inner_empty, problem)
    if header:
        warnings.append((header.line, "the header has no counts to check the clauses against"))
    elif scan.kind != "wcnf":
        if not input_format and _may_start_with_weights(scan):
            problem = "there is no header, and each line starts with what may be a weight: give "
            advice = " wcnf or cnf, or add a header"
            raise InputError(scan.source, scan.lines[0], problem, _FORMAT, advice)
        hint = () if input_format else (" (if the lines start with weights: ", _FORMAT, " wcnf)")
        warnings.append((scan.lines[0], (f"no header; read as {scan.kind.upper()}", *hint)))


def _may_start_with_weights(scan: Scanner) -> bool:
    """Read as clauses, such lines always have a model, so that reading would say nothing."""
    if scan.linear or any(isinstance(label, int) and label for label in scan.groups.values()):
        return False
    if not all(clause and clause[0] > 0 for clause in scan.clauses):
        return False
    return any(len(clause) > 1 for clause in scan.clauses)


def _refuse_cut_ending(scan: Scanner, unended: int | None) -> None:
    """The count of the header cannot show that the last clause has lost some of its own text."""
    if len(scan.clauses) - 1 in scan.linear and scan.lines[-1] == unended:
        problem = "the file ends with no line end after this bound, so it may be cut off"
        raise InputError(scan.source, unended, problem)
    if not scan.spans or scan.spans[-1].ended_by == "0":
        return
    last = scan.spans[-1]
    has_wrapped_clauses = any(span.first_line < span.last_line for span in scan.spans)
    if last.last_line == unended or has_wrapped_clauses:
        raise InputError(scan.source, last.first_line, _CUT_OFF)


def _miscount(scan: Scanner, highest: int) -> Doubt | None:
    """What does not fit the counts of the header."""
    header = scan.header
    if not header or header.clauses is None:
        return None
    mismatches = []
    if header.clauses != len(scan.clauses):
        mismatches.append(f"{counted(header.clauses, 'clause')}, but there are {len(scan.clauses)}")
    if header.variables < highest:
        mismatches.append(f"{counted(header.variables, 'variable')}, but variable {highest} occurs")
    if header.kind == "gcnf":
        last = max((g for g in set(scan.groups.values()) if isinstance(g, int)), default=0)
        if last > (header.extra or 0):
            mismatches.append(f"that the last group is {header.extra}, but group {last} occurs")
    if not mismatches:
        return None
    problem = "the header says " + "; and ".join(mismatches)
    if len(scan.clauses) < header.clauses:
        return Doubt(
            scan.source, header.line, f"{problem}: is the file cut off?", is_incomplete=True
        )
    return Doubt(scan.source, header.line, problem)
