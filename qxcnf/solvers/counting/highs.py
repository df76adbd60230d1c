"""A linear program in HiGHS, whose only importer this is. All that it says is a hint."""

import math
from collections.abc import Sequence
from itertools import accumulate, chain
from typing import Any, NamedTuple

from qxcnf import tuning
from qxcnf.support.numerics import import_without_threads

# HiGHS's options for the integer search, where any point will do.
INTEGER_SEARCH: dict[str, object] = {"presolve": "on"}

# The same for the interior point method, which needs about a dozen rounds if all goes well.
INTERIOR_SEARCH: dict[str, object] = {"solver": "ipm", "ipm_iteration_limit": 40}

_NO_LIMIT = 2**31 - 1
# Presolve would lose the ray.
_OPTIONS: dict[str, object] = {"output_flag": False, "threads": 1, "presolve": "off"}


class MatrixRow(NamedTuple):
    """The sum of the coefficients times their columns is at most the limit."""

    columns: Sequence[int]
    coefficients: Sequence[float]
    limit: float


class LpAnswer(NamedTuple):
    """No field is set if HiGHS has given up."""

    point: list[float] | None = None  # a value for each column
    ray: list[float] | None = None  # a multiplier for each row, such that their sum cannot hold
    is_infeasible: bool = False
    is_cut_short: bool = False  # it ran out of steps


class Program:
    """Columns go from 0 to `highest`. Each run starts from the last one's basis."""

    def __init__(self, highest: float = 1) -> None:
        highspy = import_without_threads("highspy")  # slower than all of a short run
        self._highspy = highspy
        # A pool of threads that the user's program has started does not survive the fork.
        highspy.Highs.resetGlobalScheduler(False)
        self._highs = self._new(_OPTIONS)
        self._highest = highest
        self.columns = 0
        self._lacks_rows = False

    def _new(self, options: dict[str, object]) -> Any:
        highs: Any = self._highspy.Highs()
        for name, value in options.items():
            highs.setOptionValue(name, value)
        return highs

    def add_rows(self, rows: Sequence[MatrixRow]) -> None:
        """Columns are added as the rows need them."""
        if not rows:
            return
        columns = list(chain.from_iterable(row.columns for row in rows))
        if (more := max(columns, default=-1) + 1 - self.columns) > 0:
            self._highs.addVars(more, [0] * more, [self._highest] * more)
            self.columns += more
        starts = [0, *accumulate(len(row.columns) for row in rows[:-1])]
        coefficients = list(chain.from_iterable(row.coefficients for row in rows))
        lower = [-math.inf] * len(rows)
        upper = [row.limit for row in rows]
        status = self._highs.addRows(
            len(rows), lower, upper, len(columns), starts, columns, coefficients
        )
        if status == self._highspy.HighsStatus.kError:  # as for a coefficient from 10^15 up
            self._lacks_rows = True

    def set_limit(self, row: int, limit: float) -> None:
        self._highs.changeRowBounds(row, -math.inf, limit)

    def set_range(self, column: int, low: float, high: float) -> None:
        self._highs.changeColBounds(column, low, high)

    def set_cost(self, column: int, cost: float) -> None:
        self._highs.changeColCost(column, cost)

    @property
    def steps(self) -> int:
        """Those of the simplex method in the last run."""
        return max(0, int(self._highs.getInfo().simplex_iteration_count))

    def solve(self, steps: int = _NO_LIMIT) -> LpAnswer:
        if self._lacks_rows:
            return LpAnswer()
        highs = self._highs
        highs.setOptionValue("simplex_iteration_limit", min(steps, _NO_LIMIT))
        highs.run()
        status = highs.getModelStatus()
        if status == self._highspy.HighsModelStatus.kOptimal:
            return LpAnswer(point=highs.getSolution().col_value)
        if status == self._highspy.HighsModelStatus.kInfeasible:
            _, has_ray, ray = highs.getDualRay()
            return LpAnswer(ray=abs(ray).tolist() if has_ray else None, is_infeasible=True)
        return LpAnswer(is_cut_short=status == self._highspy.HighsModelStatus.kIterationLimit)

    def solve_from_inside(self) -> LpAnswer:
        """By the interior point method, whose time grows far less with the size of the program.

        That gives no ray. So each row may be passed at a cost, and the dual values serve as one.
        """
        if self._lacks_rows:
            return LpAnswer()
        highs = self._new(_OPTIONS | INTERIOR_SEARCH)
        highs.passModel(self._highs.getLp())
        rows = highs.getNumRow()
        each = range(rows)
        highs.addCols(
            rows, [1] * rows, [0] * rows, [math.inf] * rows, rows, each, each, [-1] * rows
        )
        highs.run()
        if highs.getModelStatus() != self._highspy.HighsModelStatus.kOptimal:
            return LpAnswer()
        solution = highs.getSolution()
        if highs.getObjectiveValue() > tuning.TOLERANCE:
            return LpAnswer(ray=list(map(abs, solution.row_dual)), is_infeasible=True)
        return LpAnswer(point=solution.col_value[: self.columns])

    def solve_in_integers(self, nodes: int, fixed: dict[int, int]) -> LpAnswer:
        """A point of whole numbers with these columns fixed, if so many nodes find one."""
        if self._lacks_rows:
            return LpAnswer()
        highs = self._new(_OPTIONS | INTEGER_SEARCH | {"mip_max_nodes": nodes})
        highs.passModel(self._highs.getLp())
        whole = [self._highspy.HighsVarType.kInteger] * self.columns
        highs.changeColsIntegrality(self.columns, range(self.columns), whole)
        values = list(fixed.values())
        highs.changeColsBounds(len(fixed), list(fixed), values, values)
        highs.run()
        solution = highs.getSolution()
        if solution.value_valid:
            return LpAnswer(point=solution.col_value)
        status = highs.getModelStatus()
        return LpAnswer(is_infeasible=status == self._highspy.HighsModelStatus.kInfeasible)
