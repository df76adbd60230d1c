"""Whole multipliers under which some inequalities over integers add up to a contradiction."""

from collections import Counter
from collections.abc import Mapping, Sequence

from qxcnf import tuning
from qxcnf.formula.expression import UpperBound, Variable
from qxcnf.solvers.counting.highs import MatrixRow, Program
from qxcnf.solvers.counting.multipliers import roundings


def multipliers_for(
    bounds: Sequence[UpperBound], variables: Mapping[str, Variable]
) -> list[int] | None:
    """One for each bound. HiGHS only suggests them: the sum is checked in exact integers."""
    columns = {name: column for column, name in enumerate(variables)}
    program = Program()
    program.add_rows(
        [MatrixRow([*map(columns.__getitem__, c)], [*c.values()], k) for c, k in bounds]
    )
    for name, variable in variables.items():
        if columns[name] < program.columns:
            program.set_range(columns[name], variable.low, variable.high)
    ray = program.solve().ray
    if not ray or max(ray) <= 0:
        return None
    rows = [row for row, value in enumerate(ray) if value > max(ray) * tuning.RAY_NOISE]
    for rounded in roundings([ray[row] for row in rows]):
        used = dict(zip(rows, rounded, strict=True))
        multipliers = [used.get(row, 0) for row in range(len(bounds))]
        coefficients, limit = added(bounds, multipliers)
        if least_value(coefficients, variables) > limit:
            return multipliers
    return None


def added(bounds: Sequence[UpperBound], multipliers: Sequence[int]) -> UpperBound:
    total = Counter[str]()
    limit = 0
    for bound, multiplier in zip(bounds, multipliers, strict=True):
        limit += multiplier * bound.limit
        for name, coefficient in bound.coefficients.items():
            total[name] += multiplier * coefficient
    return UpperBound({name: each for name, each in total.items() if each}, limit)


def least_value(coefficients: Mapping[str, int], variables: Mapping[str, Variable]) -> int:
    """Of a sum, within the domains."""
    ends = ((c * variables[name].low, c * variables[name].high) for name, c in coefficients.items())
    return sum(map(min, ends))
