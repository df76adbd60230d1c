"""Weighted groups in WCNF and WBO, which have weights only for single constraints.

Each constraint of such a group is hard, and holds only if the group's selector variable is true. A
soft unit clause at the end of the file asks for that variable, at the weight of the group. A MaxSAT
solver reads the file as it stands. Here the marker `qx selector NAME` gives the group back.
"""

from qxcnf.errors import InputError
from qxcnf.formula.constraints import (
    BACKGROUND_LABEL,
    Expression,
    highest_variable,
    simplest,
)
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Linear


def without_selectors(formula: Formula, units: list[int]) -> Formula:
    """`units` has the positions of the marked clauses. Raises InputError."""
    end = len(formula.constraints) - len(units)
    weights = dict(formula.content.weights)
    unit_of = {}  # by the literal that switches its group off
    for expected, position in enumerate(units, end):
        selector = formula.literal_at(position) if position == expected >= 0 else None
        if selector is None or position not in weights:
            lines = formula.provenance.lines[position : position + 1]
            problem = "each 'qx selector' needs one soft unit clause, at the end of the file"
            raise InputError(formula.provenance.file, min(lines, default=None), problem)
        unit_of[-selector] = position
    constraints = list(formula.constraints[:end])
    groups = {at: label for at, label in formula.groups.items() if at < end}
    for position, constraint in enumerate(constraints):
        assert not isinstance(constraint, Expression)
        literals = constraint.literals if isinstance(constraint, Linear) else constraint
        if not (literals and literals[-1] in unit_of and groups.get(position) == BACKGROUND_LABEL):
            continue
        unit = unit_of[literals[-1]]
        groups[position] = formula.groups[unit]
        weights[position] = weights.pop(unit, 0)
        constraints[position] = literals[:-1]
        if isinstance(constraint, Linear):
            own = constraint._replace(
                literals=literals[:-1], coefficients=constraint.coefficients[:-1]
            )
            constraints[position] = simplest(own)
    highest = highest_variable(constraints)
    first_selector = min(map(abs, unit_of))
    if highest >= first_selector:
        problem = "a selector must come last in the hard constraints of its group, and nowhere else"
        raise InputError(formula.provenance.file, formula.line(end), problem)
    weights = {at: weight for at, weight in weights.items() if at < end}
    labelled = [(at, name) for at, name in formula.provenance.labelled_background if not groups[at]]
    return (
        formula.with_content(
            constraints=constraints, highest_variable=highest, groups=groups, weights=weights
        )
        .with_naming(declared_variables=first_selector - 1)
        .with_provenance(lines=formula.provenance.lines[:end], labelled_background=labelled)
    )
