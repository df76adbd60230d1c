"""A whole formula as DIMACS, with the comments that give back its groups, headings and names."""

from collections.abc import Iterator

from qxcnf.errors import UsageError
from qxcnf.model.constraints import BACKGROUND
from qxcnf.model.costs import exact_total, whole_costs
from qxcnf.model.formula import MAX_DIGITS, Formula
from qxcnf.report.sets.dimacs import all_name_lines, clause_lines, markers_for
from qxcnf.report.status import cost_text
from qxcnf.support.messages import storable


def formula_text(formula: Formula) -> Iterator[str]:
    """Plain CNF, or WCNF if it has weights."""
    yield from all_name_lines(formula)
    counts = f"{formula.variables} {len(formula.clauses)}"
    weights, top = _weights(formula) if formula.constraints.weights else ({}, "")
    yield f"p wcnf {counts} {top}\n" if top else f"p cnf {counts}\n"
    markers = markers_for(tuple(label for label in dict.fromkeys(formula.groups.values()) if label))
    headings = {section.start: section.heading for section in formula.provenance.sections}
    previous = None
    for position, clause in enumerate(formula.clauses):
        label = formula.groups.get(position)
        if label != previous:
            yield f"c qx {markers[label]}\n"
        previous = label
        if position in headings:  # the dashes keep it from being read as a name or a marker
            yield f"c -- {storable(headings[position])}\n"
        if top:
            is_hard = formula.owners[position] == BACKGROUND
            yield f"{top if is_hard else weights.get(position, '0')} "
        yield clause_lines([clause])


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
