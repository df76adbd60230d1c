"""Bounds as a linear program, in which variables may be fractions and members can be left out."""

import math
from collections.abc import Iterable, Sequence
from operator import not_
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.answers.shortage import Bound
from qxcnf.solvers.counting.cliques import Exclusions
from qxcnf.solvers.counting.highs import LpAnswer, MatrixRow, Program
from qxcnf.solvers.counting.rounding import Rounding

# The most that the literals of a row may weigh. Floating point loses the units of larger sums.
MAX_SUM = 10**12
# Visits for the runs of one test. Higher finds shortages sooner, and delays formulas without one.
PROGRAM_VISITS = 100_000
# Steps of the simplex method that a run gets for each bound that is no clause, on top of that.
STEPS_PER_COUNT = 2
# Rows for which a step of the simplex method costs as much as a visit to a literal.
ROWS_PER_VISIT = 20
# What a run costs beside its steps, when the last point has overfilled some cliques, in visits.
CLIQUE_ROUND_COST = 3000
# Rows from which the interior point method gets a try. Higher keeps to the simplex method, whose
# sums are smaller, and whose time grows with the square of the rows.
INTERIOR_ROWS = 5000
# What that try costs for each literal of the bounds, in visits. Higher leaves it to a later turn.
INTERIOR_COST = 15
# The most runs of the local search that rounds a point, each with the cliques that it overfilled.
ROUNDING_ROUNDS = 10
# The most visits in one turn for each literal of the bounds. Higher wastes more on small formulas.
VISITS_PER_LITERAL = 300

Values = dict[int, float]  # of both literals of each variable that some bound has


class Suggestion(NamedTuple):
    """What HiGHS takes to be so: there are values, or these bounds times the ray cannot hold."""

    values: Values | None = None
    bounds: Sequence[Bound] = ()
    ray: Sequence[float] = ()
    is_finished: bool = True  # else the next call goes on from here


class Relaxation:
    def __init__(self) -> None:
        self._program = Program()
        self._exclusions = Exclusions()
        self._withdrawn: set[Bound] = set()
        self._columns: dict[int, int] = {}  # by variable
        self._rows: dict[Bound, int] = {}
        self._bounds: list[Bound] = []
        self._size = 0  # the literals of all bounds
        self._limits: list[float] = []
        self._rows_of: dict[int, list[int]] = {}  # by owner
        self._lacking: list[int] = []  # for each row, how many reasons there are to leave it out
        self._absent: frozenset[int] = frozenset()
        self._latest: Suggestion | None = None  # while the program stays as it is
        self._rounding: Rounding | None = None
        self.visits = 0  # to literals, or as much other work
        self._counts = 0
        self._may_try_interior = True

    def extend(self, bounds: Sequence[Bound], exclusions: Exclusions, counts: int) -> None:
        """Take in what a turn has read. `counts` is how many bounds come from whole constraints."""
        self.leave_out(frozenset())
        self._exclusions = exclusions
        self._counts = counts
        for bound in self._withdrawn.intersection(bounds):
            self._withdrawn.remove(bound)
            self._count(self._rows[bound], -1)
        if self._add(bounds):
            self._latest = None

    def _add(self, bounds: Iterable[Bound]) -> bool:
        """Add bounds whose owners are present. Returns whether one is new."""
        rows = []
        for bound in bounds:
            if bound in self._rows or not 0 < bound.total <= MAX_SUM:
                continue
            self._rows[bound] = len(self._bounds)
            for owner in bound.owners:
                self._rows_of.setdefault(owner, []).append(len(self._bounds))
            columns = [self._columns.setdefault(abs(x), len(self._columns)) for x in bound.literals]
            coefficients = [weight if literal > 0 else -weight for literal, weight in bound.terms()]
            limit = bound.limit + sum(each for each in coefficients if each < 0)
            rows.append(MatrixRow(columns, coefficients, limit))
            self._bounds.append(bound)
            self._size += len(bound.literals)
            self._limits.append(limit)
            self._lacking.append(0)
        self._program.add_rows(rows)
        return bool(rows)

    def withdraw(self, bound: Bound) -> None:
        """Leave out a bound that is not proved, until a later turn reads it again."""
        self._withdrawn.add(bound)
        self._count(self._rows[bound], 1)

    def leave_out(self, absent: frozenset[int]) -> None:
        for owners, change in ((absent - self._absent, 1), (self._absent - absent, -1)):
            for owner in self._rows_of.keys() & owners:
                for row in self._rows_of[owner]:
                    self._count(row, change)
        self._absent = absent

    def _count(self, row: int, change: int) -> None:
        self._latest = None
        was_lacking = self._lacking[row] > 0
        self._lacking[row] += change
        if was_lacking != (self._lacking[row] > 0):
            self._program.set_limit(row, self._limits[row] if was_lacking else math.inf)

    def solve(self, scale: int, literals: Iterable[int] = ()) -> Suggestion:
        """A turn of this scale, with these literals true."""
        known = [literal for literal in literals if abs(literal) in self._columns]
        if not known:
            if not (self._latest and self._latest.is_finished):
                self._latest = self._solve_with_cliques(scale)
            return self._latest
        for literal in known:
            self._program.set_range(self._columns[abs(literal)], literal > 0, literal > 0)
        suggestion = self._solve_with_cliques(scale)
        for literal in known:
            self._program.set_range(self._columns[abs(literal)], 0, 1)
        return suggestion

    def _solve_with_cliques(self, scale: int) -> Suggestion:
        """While the point overfills a clique, that becomes a row."""
        values = None
        most_visits = self.visits + PROGRAM_VISITS * scale
        while self.visits < most_visits:
            steps = (most_visits - self.visits) * ROWS_PER_VISIT // (len(self._bounds) + 1)
            outcome = self._run(1 + steps + STEPS_PER_COUNT * self._counts * scale)
            if outcome.ray is not None:
                return self._rows_in(outcome.ray)
            if not outcome.point:
                return Suggestion(is_finished=not outcome.is_cut_short)
            values = self._values(outcome.point)
            if not self._add_cliques(values):
                return Suggestion(values)
            most_visits -= CLIQUE_ROUND_COST
        return Suggestion(values, is_finished=False)

    def _run(self, steps: int) -> LpAnswer:
        """The first time that the simplex method is slow, the interior point method has a try."""
        rows = len(self._bounds)
        if not self._may_try_interior or rows < INTERIOR_ROWS:
            return self._simplex(steps)
        interior_visits = INTERIOR_COST * self._size
        steps_of_equal_cost = interior_visits * ROWS_PER_VISIT // rows
        outcome = self._simplex(min(steps, steps_of_equal_cost))
        if steps <= steps_of_equal_cost or not outcome.is_cut_short:
            return outcome
        self._may_try_interior = False
        self.visits += interior_visits
        outcome = self._program.solve_from_inside()
        return outcome if outcome.ray or outcome.point else self._simplex(steps)

    def _simplex(self, steps: int) -> LpAnswer:
        outcome = self._program.solve(steps)
        self.visits += self._program.steps * len(self._bounds) // ROWS_PER_VISIT
        return outcome

    def round(self, start: Iterable[int], fixed: Sequence[int], visits: int) -> list[int] | None:
        """The literals of a whole point, by local search. The first one begins at `start`."""
        search = self._rounding = self._rounding or Rounding(start)
        left = min(visits, VISITS_PER_LITERAL * self._size)
        for _ in range(ROUNDING_ROUNDS):
            before = search.visits
            is_met = search.meet(self._bounds, list(map(not_, self._lacking)), set(fixed), left)
            left -= search.visits - before
            self.visits += search.visits - before
            if not is_met:
                return None
            if not self._add_cliques(self._values([v in search.true for v in self._columns])):
                break
        return sorted(search.true, key=abs)

    def solve_in_integers(self, fixed: Sequence[int], nodes: int) -> LpAnswer:
        """By HiGHS's own search."""
        columns = {self._columns[abs(x)]: int(x > 0) for x in fixed if abs(x) in self._columns}
        return self._program.solve_in_integers(nodes, columns)

    def literals_of(self, point: Sequence[float]) -> list[int]:
        return [v if value > 0.5 else -v for v, value in zip(self._columns, point, strict=True)]

    def _rows_in(self, ray: list[float]) -> Suggestion:
        least = max(ray, default=0) * tuning.RAY_NOISE
        rows = [row for row, value in enumerate(ray) if value > least and not self._lacking[row]]
        return Suggestion(None, [self._bounds[row] for row in rows], [ray[row] for row in rows])

    def _values(self, point: Sequence[float]) -> Values:
        values = dict(zip(self._columns, point, strict=True))
        return values | {-variable: 1 - value for variable, value in values.items()}

    def _add_cliques(self, values: Values) -> bool:
        self.visits += len(self._columns)
        cliques = self._exclusions.overfilled(values, self._absent)
        return self._add(self._exclusions.at_most_one(each, self._absent) for each in cliques)
