"""Weighted groups in WCNF and WBO, which have weights only for single constraints.

Each constraint of such a group is hard, and holds only if the group's selector variable is true. A
soft unit clause at the end of the file asks for that variable, at the weight of the group. A MaxSAT
solver reads the file as it stands. Here the marker `qx selector NAME` gives the group back.
"""

from collections.abc import Mapping

from qxcnf.errors import InputError
from qxcnf.formula.constraints import BACKGROUND_LABEL, highest_variable
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Linear


def without_selectors(
    formula: Formula, linear: Mapping[int, Linear], units: list[int]
) -> tuple[Formula, dict[int, Linear]]:
    """`units` has the positions of the marked clauses. Raises InputError."""
    end = len(formula.clauses) - len(units)
    weights = dict(formula.constraints.weights)
    for expected, position in enumerate(units, end):
        is_unit = position == expected and len(formula.clauses[position]) == 1
        if not (is_unit and position in weights and position not in linear):
            line = formula.lines[min(position, len(formula.lines) - 1)] if formula.lines else None
            problem = "each 'qx selector' needs one soft unit clause, at the end of the file"
            raise InputError(formula.provenance.file, line, problem)
    unit_of = {-formula.clauses[position][0]: position for position in units}
    clauses = list(formula.clauses[:end])
    groups = {at: label for at, label in formula.groups.items() if at < end}
    linear = dict(linear)
    for position, clause in enumerate(clauses):
        if clause and clause[-1] in unit_of and groups.get(position) == BACKGROUND_LABEL:
            unit = unit_of[clause[-1]]
            clauses[position] = clause[:-1]
            groups[position] = formula.groups[unit]
            weights[position] = weights.pop(unit, 0)
            if position in linear:
                literals, coefficients, relation, bound = linear.pop(position)
                own = Linear(literals[:-1], coefficients[:-1], relation, bound)
                if as_clause := own.as_clause():
                    clauses[position] = as_clause
                else:
                    linear[position] = own
    highest = highest_variable(clauses)
    first_selector = min(map(abs, unit_of))
    if highest >= first_selector:
        problem = "a selector must come last in the hard constraints of its group, and nowhere else"
        raise InputError(formula.provenance.file, formula.lines[end], problem)
    weights = {at: weight for at, weight in weights.items() if at < end}
    labelled = formula.provenance.labelled_background
    return (
        formula.with_constraints(
            clauses=clauses, highest_variable=highest, groups=groups, weights=weights
        )
        .with_naming(declared_variables=first_selector - 1)
        .with_provenance(
            lines=formula.lines[:end],
            labelled_background=[(at, name) for at, name in labelled if not groups[at]],
        )
    ), linear
