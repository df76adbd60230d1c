"""Whole multipliers under which some inequalities over integers add up to a contradiction."""

from collections import Counter
from collections.abc import Mapping, Sequence

from qxcnf import tuning
from qxcnf.formula.linear import UpperBound
from qxcnf.solvers.counting.highs import MatrixRow, Program
from qxcnf.solvers.counting.multipliers import roundings


def multipliers_for(
    bounds: Sequence[UpperBound], ranges: Mapping[int, tuple[int, int]]
) -> list[int] | None:
    """One for each bound. HiGHS only suggests them: the sum is checked in exact integers."""
    columns = {variable: column for column, variable in enumerate(ranges)}
    program = Program()
    program.add_rows(
        [MatrixRow([*map(columns.__getitem__, c)], [*c.values()], k) for c, k in bounds]
    )
    for variable, (low, high) in ranges.items():
        if columns[variable] < program.columns:
            program.set_range(columns[variable], low, high)
    ray = program.solve().ray
    if not ray or max(ray) <= 0:
        return None
    rows = [row for row, value in enumerate(ray) if value > max(ray) * tuning.RAY_NOISE]
    for rounded in roundings([ray[row] for row in rows]):
        used = dict(zip(rows, rounded, strict=True))
        multipliers = [used.get(row, 0) for row in range(len(bounds))]
        coefficients, limit = added(bounds, multipliers)
        if least_value(coefficients, ranges) > limit:
            return multipliers
    return None


def added(bounds: Sequence[UpperBound], multipliers: Sequence[int]) -> UpperBound:
    total = Counter[int]()
    limit = 0
    for bound, multiplier in zip(bounds, multipliers, strict=True):
        limit += multiplier * bound.limit
        for variable, coefficient in bound.coefficients.items():
            total[variable] += multiplier * coefficient
    return UpperBound({v: each for v, each in total.items() if each}, limit)


def least_value(coefficients: Mapping[int, int], ranges: Mapping[int, tuple[int, int]]) -> int:
    """Of a sum, within the domains."""
    return sum(min(each * end for end in ranges[v]) for v, each in coefficients.items())
