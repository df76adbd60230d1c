"""A whole formula, with the comments that give back its groups, headings and names."""

from collections.abc import Iterator

from qxcnf.errors import UsageError
from qxcnf.model.constraints import BACKGROUND
from qxcnf.model.costs import exact_total, whole_costs
from qxcnf.model.formula import MAX_DIGITS, Formula
from qxcnf.report.sets.dimacs import all_name_lines, clause_lines, markers_for
from qxcnf.report.sets.opb import as_opb_comments, constraint_line, opb_header
from qxcnf.report.status import cost_text
from qxcnf.support.messages import storable


def formula_text(formula: Formula) -> Iterator[str]:
    """CNF, or OPB if it has inequalities. With weights, WCNF or WBO."""
    weights, top = _weights(formula) if formula.constraints.weights else ({}, "")
    is_opb = bool(formula.linear) or formula.constraints.is_opb
    lead = "*" if is_opb else "c"
    yield from _opb_opening(formula, top) if is_opb else _dimacs_opening(formula, top)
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


def _opb_opening(formula: Formula, top: str) -> Iterator[str]:
    soft = len(formula.as_written(formula.positions(range(formula.size))))
    yield opb_header(formula, len(formula.starts)) + (f" #soft= {soft}\n" if top else "\n")
    yield from as_opb_comments(all_name_lines(formula))
    yield f"soft: {top} ;\n" if top else ""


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
