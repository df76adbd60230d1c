"""`--format competition`: the lines of the SAT 2011 MUS track."""

from collections.abc import Iterator

from qxcnf.answers.results import Result
from qxcnf.formula.formula import Formula
from qxcnf.report.status import cost_text
from qxcnf.report.terminal import wrapped

MAX_LINE = 4096

_VERDICTS = {
    "satisfiable": "SATISFIABLE",
    "stopped": "UNKNOWN",
    "unknown": "UNKNOWN",
    "in-no-mus": "UNKNOWN",
}


def competition(formula: Formula, result: Result) -> Iterator[str]:
    if result.kind != "mus":
        yield f"c kind: {result.kind}\n"
    if result.status == "stopped" and result.lower_bound is not None:
        yield f"c lower bound: {result.lower_bound}\n"
    if result.status in ("in-no-mus", "too-costly"):
        yield f"c status: {result.status}\n"
    if result.cost is not None:
        yield f"c cost: {cost_text(result.cost)}\n"
    yield f"s {_VERDICTS.get(result.status, 'UNSATISFIABLE')}\n"
    if result.has_set:
        for line in wrapped([*numbers(formula, result), "0"], MAX_LINE - len("v \n")):
            yield f"v {line}\n"


def numbers(formula: Formula, result: Result) -> Iterator[str]:
    """Group numbers if every member has one, else clause indices."""
    return map(str, result.groups if formula.numbered else result.clauses)
