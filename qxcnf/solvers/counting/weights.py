"""Guessing the weighted bound that one constraint encodes.

A solver tells which sets of literals *fit* and which *overflow*. A linear program finds the weights
with the least limit that separate the two. Sets that lie just on either side of that limit then
test the guess, and any that the solver judges otherwise goes into the program.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import chain
from random import Random

from qxcnf import tuning
from qxcnf.answers.shortage import Bound
from qxcnf.formula.constraints import Clause
from qxcnf.solvers.counting.budget import Budget
from qxcnf.solvers.counting.highs import MatrixRow, Program
from qxcnf.solvers.sat.small import SmallSolver

# Ways across the limit on which the signs of literals are sought. Higher finds lighter literals.
SIGN_WALKS = 20
# What one linear program for the weights of a constraint costs, in propagations.
WEIGHT_ROUND_COST = 150_000
# Pairs of sets for each literal on which a guess is tried. Higher leaves fewer wrong guesses.
WEIGHT_SAMPLES = 4
# The largest weight or limit that is guessed. Higher makes the proofs longer.
MAX_INFERRED_WEIGHT = 10_000
# Nodes of the integer search for the weights of one constraint.
INTEGER_NODES = 200


def guess_weights(
    solver: SmallSolver, clauses: Sequence[Clause], starts: list[list[int]], budget: Budget
) -> Bound | None:
    """An upper bound over the variables of `starts`, which are assignments that may overflow."""
    guesser = _Guesser(solver, budget)
    overflowing = next((start for start in starts if not guesser.fits(start)), None)
    if overflowing is None or not guesser.fits([]):
        return None
    literals = guesser.heavy_literals(overflowing, set(chain.from_iterable(clauses)))
    usable = [literal for literal in literals if guesser.fits([literal])]
    if len(usable) < 3 or guesser.fits(usable) or not (found := guesser.weights(usable)):
        return None
    *weights, limit = found
    terms = dict.fromkeys(literals, limit + 1) | dict(zip(usable, weights, strict=True))
    kept = tuple(literal for literal in literals if terms[literal] > 0)
    return Bound(kept, limit, (), tuple(terms[literal] for literal in kept), is_inferred=True)


class _Guesser:
    def __init__(self, solver: SmallSolver, budget: Budget) -> None:
        self._solver = solver
        self._budget = budget
        self._random = Random(0)

    def fits(self, literals: Sequence[int]) -> bool:
        return self._budget.ask(self._solver, literals) is not False

    def heavy_literals(self, overflowing: list[int], used: set[int]) -> list[int]:
        """The literal of each variable that adds to the sum, where that shows.

        A variable with one sign in the clauses shows it at once. Any other does if flipping it
        crosses the limit, from an assignment just beside it.
        """
        variables = list(map(abs, overflowing))
        heavy = {abs(x): -x for v in variables for x in (v, -v) if -x not in used}
        if len(heavy) < len(variables) and self.fits([]):
            fitting = sorted(self._solver.model() & {*variables, *(-v for v in variables)}, key=abs)
            for _ in range(SIGN_WALKS):
                low = {abs(x): x for x in fitting} | {v: -x for v, x in heavy.items()}
                high = {abs(x): x for x in overflowing} | heavy
                below, above = self._beside_the_limit(low, high)
                for v in (variable for variable in variables if variable not in heavy):
                    if not self.fits([*(below | {v: -below[v]}).values()]):
                        heavy[v] = -below[v]
                    elif self.fits([*(above | {v: -above[v]}).values()]):
                        heavy[v] = above[v]
        return [heavy[variable] for variable in variables if variable in heavy]

    def _beside_the_limit(
        self, low: dict[int, int], high: dict[int, int]
    ) -> tuple[dict[int, int], dict[int, int]]:
        """Neighbouring assignments on a random way from `low` to `high`: the last that fits."""
        order = self._random.sample(sorted(low), len(low))

        def after(steps: int) -> dict[int, int]:
            return low | {variable: high[variable] for variable in order[:steps]}

        first = bisect_left(
            range(len(order)), True, key=lambda n: not self.fits([*after(n).values()])
        )
        return after(max(0, first - 1)), after(first)

    def weights(self, literals: list[int]) -> list[int] | None:
        """A weight for each literal, and then the limit."""
        size = len(literals)
        program = Program(MAX_INFERRED_WEIGHT)
        program.add_rows([_row([place], size, fits=True) for place in range(size)])
        program.set_cost(size, 1)
        rows = [row for _ in range(size) for row in self._walk(literals)]
        is_whole = False
        while not self._budget.is_spent:
            self._budget.spend(WEIGHT_ROUND_COST)
            program.add_rows(rows)
            point: Sequence[float] | None = program.solve().point
            if point and is_whole and not _is_whole(point):
                outcome = program.solve_in_integers(INTEGER_NODES * self._budget.scale, {})
                point = outcome.point
                if not (point or outcome.is_infeasible):
                    self._budget.fall_short()
            if not point or self._budget.is_spent:
                return None
            rows = list(self._mistakes(literals, point))
            if not rows and _is_whole(point):
                return list(map(round, point))
            is_whole = is_whole or not rows
        return None

    def _walk(self, literals: list[int]) -> list[MatrixRow]:
        """In a random order, the longest start that fits, and the shortest that does not."""
        order = self._random.sample(range(len(literals)), len(literals))

        def overflows(length: int) -> bool:
            return not self.fits([literals[place] for place in order[:length]])

        first = bisect_left(range(len(order)), True, key=overflows)
        size = len(literals)
        return [_row(order[: first - 1], size, fits=True), _row(order[:first], size, fits=False)]

    def _mistakes(self, literals: list[int], point: Sequence[float]) -> Iterator[MatrixRow]:
        """Sets beside the limit that the guess judges wrongly. Once it has some, it stops early."""
        *weights, limit = point
        size = len(literals)
        found = 0
        for sample in range(WEIGHT_SAMPLES * size):
            first = sample % size  # so that each weight is tried as often
            for room, fits in ((limit, True), (limit + 1, False)):
                places = self._filled(weights, room, first, may_pass=not fits)
                if self.fits([literals[place] for place in places]) != fits:
                    found += 1
                    yield _row(places, size, not fits)
            if found and first == size - 1:
                return

    def _filled(self, weights: list[float], room: float, first: int, may_pass: bool) -> list[int]:
        """A random set that comes close to filling the room: from below, or else from above."""
        others = [place for place in range(len(weights)) if place != first]
        others.sort(key=lambda _: self._random.random())
        inside = []
        outside = []
        for place in [first, *others]:
            if weights[place] <= room + tuning.TOLERANCE:
                room -= weights[place]
                inside.append(place)
            else:
                outside.append(place)
        if room > tuning.TOLERANCE and inside:  # one exchange comes closer
            last = weights[inside[-1]]
            fitting = [
                place
                for place in outside
                if last < weights[place] <= last + room + tuning.TOLERANCE
            ]
            if fitting:
                better = max(fitting, key=weights.__getitem__)
                room -= weights[better] - last
                outside[outside.index(better)] = inside.pop()
                inside.append(better)
        if may_pass and room > tuning.TOLERANCE and outside:
            inside.append(min(outside, key=weights.__getitem__))
        return inside


def _row(places: Sequence[int], limit_column: int, fits: bool) -> MatrixRow:
    """That these weigh at most the limit, or else at least 1 more."""
    sign = 1 if fits else -1
    return MatrixRow([*places, limit_column], [sign] * len(places) + [-sign], 0 if fits else -1)


def _is_whole(point: Sequence[float]) -> bool:
    return all(math.isclose(value, round(value), abs_tol=tuning.TOLERANCE) for value in point)
