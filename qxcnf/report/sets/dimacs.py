"""`--format dimacs` and `opb`: the set as a formula, under comments that describe it."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from qxcnf.answers.results import Result
from qxcnf.errors import Keyword, UsageError
from qxcnf.formula.constraints import highest_variable
from qxcnf.formula.costs import is_affordable
from qxcnf.formula.formula import Formula
from qxcnf.report.formula import (
    all_name_lines,
    as_opb_comments,
    file_text,
    has_weights,
    names_in,
    stretches_of,
)
from qxcnf.report.status import cost_text
from qxcnf.report.terminal import wrapped
from qxcnf.support.messages import counted, printable, quoted, storable

_INDICES_PER_LINE = 10
_REWRITTEN = (
    r"[-+.{}0-9hH% ]*|\* #variable=.*|soft: [0-9.]* ?;|[c*] (schema: 1|kind: \w+|status: [\w-]+)"
    r"|[c*] (members|cost|lower bound|clauses|(oracle|solver) calls): [0-9. ]+"
    r"|[c*] groups: [0-9\"].*"
)
REMAINDERS = ("irredundant", "mss")  # they stand in for the formula, and so keep all its variables


def dimacs(formula: Formula, result: Result) -> Iterator[str]:
    return _as_file(formula, result, is_opb=False) if result.has_set else summary(result)


def opb(formula: Formula, result: Result) -> Iterator[str]:
    if not result.has_set:
        return as_opb_comments(summary(result))
    return _as_file(formula, result, is_opb=True)


def _as_file(formula: Formula, result: Result, is_opb: bool) -> Iterator[str]:
    positions = listed_positions(formula, result)
    return file_text(
        stretches_of(formula, positions, as_clauses=not is_opb),
        chain(summary(result), name_lines(formula, result, positions)),
        formula.variables if is_opb else highest_in(formula, result, positions),
        is_opb,
        formula if result.kind in REMAINDERS else None,
    )


def require_meaning_kept(formula: Formula, output_format: str) -> None:
    """Raises UsageError, if what is left of the formula would mean less in this format."""
    content = formula.content
    lacking = ""
    if content.frame and output_format in ("dimacs", "gcnf", "opb"):
        lacking = "integers and its objective"
    elif content.objective and output_format in ("dimacs", "gcnf"):
        lacking = "objective"
    elif has_weights(formula) and output_format == "gcnf":
        lacking = "weights"
    elif output_format == "dimacs" and not is_affordable(formula, range(formula.size)):
        lacking = "top cost"
    if lacking:
        problem = f"the format {output_format} would lose the formula's {lacking}: leave out "
        raise UsageError(problem, Keyword("format"))


def losses(formula: Formula, result: Result, output_format: str) -> Iterator[str]:
    """What a set lacks in this format. A remainder is meant to stand in for the formula."""
    if formula.non_clauses and output_format in ("dimacs", "gcnf"):
        yield (
            f"the format {output_format} has no inequalities, so each is written as clauses, "
            f"whose variables above {formula.variables} are helpers"
        )
    if result.kind not in REMAINDERS:
        return
    if output_format in ("dimacs", "gcnf", "opb"):
        texts = [*formula.naming.names.values(), *map(str, result.groups)]
        if changed := [text for text in texts if storable(text) != text]:
            names = counted(len(changed), "name")
            yield f"control characters are spelled out in {names}, such as {quoted(changed[0])}"


def summary(result: Result) -> Iterator[str]:
    yield f"c schema: 1\nc kind: {result.kind}\nc status: {result.status}\n"
    if result.has_set:
        yield f"c members: {result.size}\n"
    if result.status == "stopped" and result.kind in ("mus", "mcs"):
        yield f"c known to be necessary: {result.necessary}\n"
    if result.lower_bound is not None:
        yield f"c lower bound: {result.lower_bound}\n"
    if result.cost is not None:
        yield f"c cost: {cost_text(result.cost)}\n"
    for at in range(0, len(result.clauses), _INDICES_PER_LINE):
        indices = result.clauses[at : at + _INDICES_PER_LINE]
        yield ("c clauses:" + " %d" * len(indices) + "\n") % indices
    labels = (f'"{printable(g)}"' if isinstance(g, str) else str(g) for g in result.groups)
    for line in wrapped(labels, 68):
        yield f"c groups: {line}\n"
    yield f"c oracle calls: {result.stats.oracle_calls}\n"
    yield f"c solver calls: {result.stats.solver_calls}\n"


def listed_positions(formula: Formula, result: Result) -> list[int]:
    """The clauses to print. A set that is to be taken away has no background."""
    background = [] if result.kind in ("mcs", "redundant") else formula.background
    return sorted(result.positions + background)


def highest_in(formula: Formula, result: Result, positions: list[int]) -> int:
    if result.kind in REMAINDERS:
        return max(formula.variables, formula.last_variable)
    if len(positions) == len(formula.constraints):
        return formula.last_variable
    return highest_variable(formula.clauses_at(positions))


def name_lines(formula: Formula, result: Result, positions: list[int]) -> Iterator[str]:
    if result.kind in REMAINDERS:
        return all_name_lines(formula)
    names = names_in(formula, positions)
    pairs = list(names.items())
    if formula.provenance.has_statements:  # two meanings of one number may be the bug
        pairs += (pair for pair in formula.naming.second_names if pair[0] in names)
    return (f"c var {variable} {storable(name)}\n" for variable, name in pairs)


def first_lost_line(original: Iterable[tuple[int, str]], written: Iterable[str]) -> int | None:
    """The number of the first line with more than a clause that is not among those written."""
    kept = set(map(_essence, "".join(written).splitlines()))
    lost = (line for line, text in original if _essence(text) not in kept)
    return next(lost, None)


def _essence(line: str) -> str:
    """What a line has beside clauses, their weights, counts, and the summary of an answer."""
    words = line.split()
    if words[:1] in (["p"], ["P"]) and not any(word.startswith(("c", "C")) for word in words[2:]):
        return " ".join(words[:2]).lower()
    text = " ".join(words)
    return "" if re.fullmatch(_REWRITTEN, text) else text
