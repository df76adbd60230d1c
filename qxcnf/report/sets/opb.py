"""`--format opb`: the set as linear constraints, under the comments that DIMACS would have."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from qxcnf.answers.results import Result
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Linear, linear_of
from qxcnf.report.sets.dimacs import listed_positions, markers_for, name_lines, summary


def opb(formula: Formula, result: Result) -> Iterator[str]:
    if not result.has_set:
        yield from as_opb_comments(summary(result))
        return
    starts = formula.as_written(listed_positions(formula, result))
    yield opb_header(formula, len(starts)) + "\n"  # readers want it on the first line
    yield from as_opb_comments([*summary(result), *name_lines(formula, result, starts)])
    markers = markers_for(result.groups)
    for at, (label, run) in enumerate(groupby(starts, formula.groups.get)):
        if at or label is not None:
            yield f"* qx {markers[label]}\n"
        yield from (constraint_line(formula, start) for start in run)


def opb_header(formula: Formula, constraints: int) -> str:
    return f"* #variable= {max(formula.variables, 1)} #constraint= {constraints}"


def as_opb_comments(pieces: Iterable[str]) -> Iterator[str]:
    """Comment lines of DIMACS, with a `*` for each `c`."""
    return (f"*{line[1:]}\n" for piece in pieces for line in piece.split("\n") if line)


def constraint_line(formula: Formula, start: int) -> str:
    """The competition's syntax has no `<=`, and no empty sum."""
    linear = formula.linear.get(start) or linear_of(formula.clauses[start])
    if linear.relation == "<=":
        linear = linear.turned()
    if not linear.literals:
        linear = Linear((1,), (0,), linear.relation, linear.bound)
    terms = zip(linear.coefficients, linear.literals, strict=True)
    words = (f"{weight:+} {'~' if literal < 0 else ''}x{abs(literal)}" for weight, literal in terms)
    return f"{' '.join(words)} {linear.relation} {linear.bound} ;\n"
