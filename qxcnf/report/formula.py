"""A whole formula, with the comments that give back its groups, headings and names."""

import math
from collections.abc import Iterator
from fractions import Fraction

from qxcnf.errors import UsageError
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.costs import exact_total, whole_costs
from qxcnf.formula.formula import MAX_DIGITS, Formula
from qxcnf.report.sets.dimacs import all_name_lines, clause_lines, markers_for
from qxcnf.report.sets.opb import as_opb_comments, constraint_line, opb_header
from qxcnf.report.status import cost_text
from qxcnf.support.messages import storable


def formula_text(formula: Formula) -> Iterator[str]:
    """CNF, or OPB if it has inequalities. With weights, WCNF or WBO."""
    weights, top = _weights(formula) if formula.constraints.weights else ({}, "")
    is_opb = formula.is_linear
    lead = "*" if is_opb else "c"
    yield from _opb_opening(formula, weights, top) if is_opb else _dimacs_opening(formula, top)
    markers = markers_for(tuple(label for label in dict.fromkeys(formula.groups.values()) if label))
    headings = {section.start: section.heading for section in formula.provenance.sections}
    previous = None
    for start in formula.starts:
        label = formula.groups.get(start)
        if label != previous:
            yield f"{lead} qx {markers[label]}\n"
        previous = label
        if start in headings:  # the dashes keep it from being read as a name or a marker
            yield f"{lead} -- {storable(headings[start])}\n"
        is_hard = formula.owners[start] == BACKGROUND
        if is_opb:
            yield f"[{weights.get(start, '0')}] " if top and not is_hard else ""
            yield constraint_line(formula, start)
        else:
            yield f"{top if is_hard else weights.get(start, '0')} " if top else ""
            yield clause_lines([formula.clauses[start]])


def _dimacs_opening(formula: Formula, top: str) -> Iterator[str]:
    yield from all_name_lines(formula)
    counts = f"{formula.variables} {len(formula.clauses)}"
    yield f"p wcnf {counts} {top}\n" if top else f"p cnf {counts}\n"


def _opb_opening(formula: Formula, weights: dict[int, str], top: str) -> Iterator[str]:
    yield opb_header(formula, len(formula.starts))
    if top:
        soft = formula.as_written(formula.positions(range(formula.size)))
        costs = [Fraction(weights.get(start, "0")) for start in soft]
        least = math.floor(min(costs, default=0))
        most = math.ceil(max(costs, default=0))
        yield f" #soft= {len(soft)} mincost= {least} maxcost= {most}"
        yield f" sumcost= {math.ceil(sum(costs))}"
    yield "\n"
    yield from as_opb_comments(all_name_lines(formula))
    if top:
        yield f"soft: {_top_cost(formula) or top} ;\n"


def _top_cost(formula: Formula) -> str:
    """That of the WBO file which it came from, if that had one."""
    cost = formula.constraints.top_cost
    if cost is None:
        return ""
    return cost_text(exact_total([cost.numerator], cost.denominator, [0]))


def unportable(formula: Formula) -> str | None:
    """Why other solvers may refuse the saved formula, or find another optimum in it."""
    if not formula.constraints.weights:
        return None
    if len(formula.as_written(formula.positions(range(formula.size)))) > formula.size:
        return (
            "the format has no groups, so a group's weight is on its first clause, and the rest "
            "weigh 0: qxcnf reads that back, but a MaxSAT solver may find another optimum"
        )
    costs, scale = whole_costs(formula)
    if formula.is_linear and (scale > 1 or 0 in costs):
        return (
            "WBO allows only whole costs from 1 up: qxcnf reads the others back, "
            "but another solver may refuse them"
        )
    return None


def _weights(formula: Formula) -> tuple[dict[int, str], str]:
    """Each member's cost, for its first clause, and a weight above them all."""
    costs, scale = whole_costs(formula)
    texts = {
        formula.first_clause(m): cost_text(exact_total(costs, scale, [m]))
        for m in range(formula.size)
    }
    top = str(sum(costs) // scale + 1)
    for text in [*texts.values(), top]:
        if len(text) > MAX_DIGITS:
            raise UsageError(f"the weight {text} has more than {MAX_DIGITS} digits: round it first")
    return texts, top
