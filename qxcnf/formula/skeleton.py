"""A formula's Boolean skeleton: a unit clause stands for each inequality and each expression.

The variable of that clause is true exactly if the constraint holds. So the searches treat a
skeleton like any formula, while CP-SAT solves what the variables stand for.
"""

from collections.abc import Mapping
from dataclasses import replace

from qxcnf.formula.constraints import Clause, Label
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Linear


def skeleton_of(formula: Formula, linear: Mapping[int, Linear]) -> Formula:
    """The formula with an inequality at each of these positions, whose clause held its literals."""
    if not linear:
        return formula
    first = max(formula.variables, 1) + 1
    clauses = list(formula.clauses)
    for helper, position in enumerate(linear, first):
        clauses[position] = (helper,)
    helpers = range(first, first + len(linear))
    return formula.with_constraints(
        clauses=clauses,
        highest_variable=helpers[-1],
        linear=dict(linear),
        runs=dict.fromkeys(linear, 1),
        encoders_helpers=helpers,
        is_skeleton=True,
    )


def spread(formula: Formula, runs: Mapping[int, list[Clause]]) -> tuple[Formula, list[int]]:
    """The formula with a run of clauses in place of the clause at each of these positions.

    With it comes the new position of each old one. The caller sets what it knows of inequalities.
    """
    clauses: list[Clause] = []
    groups: dict[int, Label] = {}
    starts = [0]
    for position, clause in enumerate(formula.clauses):
        clauses += runs.get(position) or [clause]
        if position in formula.groups:
            groups.update(dict.fromkeys(range(starts[-1], len(clauses)), formula.groups[position]))
        starts.append(len(clauses))
    old = formula.constraints
    constraints = replace(
        old,
        clauses=clauses,
        groups=groups,
        weights={starts[at]: weight for at, weight in old.weights.items()},
        assumed=range(starts[old.assumed.start], starts[old.assumed.stop]),
        supposed=range(starts[old.supposed.start], starts[old.supposed.stop]),
    )
    return Formula(constraints, formula.naming, formula.provenance.spread(starts)), starts
