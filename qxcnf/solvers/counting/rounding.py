"""A local search for an assignment that meets some bounds, where a point has fractions.

It flips the variable that best mends a broken bound. Where no flip helps, the broken bounds rise in
price (Morris's breakout method). Each search starts where the last one ended, since the next model
is often a few flips away. What it finds is only a hint for the solver.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from random import Random

from qxcnf.answers.shortage import Bound

# What a step of it costs beside the literals that it compares, in visits.
STEP_VISITS = 10
# The most steps for which it does not flip a variable back. Higher leaves a local minimum sooner.
TABU_STEPS = 10


class Rounding:
    def __init__(self, start: Iterable[int]) -> None:
        """Other variables than those of `start` begin as false."""
        self.true = set(start)
        self.visits = 0  # to literals
        self._bounds: list[Bound] = []
        self._holding: dict[int, list[tuple[int, int]]] = defaultdict(list)  # rows and weights
        self._excess: list[int] = []
        self._units: list[float] = []  # the first price of each row, at which weights compare
        self._prices: list[float] = []  # 0 for a row that is left out
        self._broken: set[int] = set()
        self._question: object = None
        self._random = Random(0)

    def meet(
        self, bounds: Sequence[Bound], present: list[bool], fixed: set[int], visits: int
    ) -> bool:
        """Change `true` until it meets the present bounds. `bounds` may only grow."""
        for bound in bounds[len(self._bounds) :]:
            self._add(bound)
        if self._question != (present, fixed):  # else it goes on with the prices that it has
            self._question = (present, fixed)
            self._prices = [unit * on for unit, on in zip(self._units, present, strict=True)]
        for literal in fixed:
            if -literal in self.true:
                self._flip(-literal)
        self._broken = {row for row, on in enumerate(present) if on and self._excess[row] > 0}
        return self._search(fixed, self.visits + visits)

    def _add(self, bound: Bound) -> None:
        self.true.update(-abs(x) for x in bound.literals if abs(x) not in self.true)
        for literal, weight in bound.terms():
            self._holding[literal].append((len(self._bounds), weight))
        self._bounds.append(bound)
        self._excess.append(sum(w for x, w in bound.terms() if x in self.true) - bound.limit)
        self._units.append(len(bound.literals) / bound.total)

    def _search(self, fixed: set[int], most_visits: int) -> bool:
        random = self._random
        free_at: dict[int, int] = {}  # the step from which a literal may be flipped back
        step = 0
        while self._broken and self.visits < most_visits:
            step += 1
            literals = self._bounds[random.choice(tuple(self._broken))].literals
            usable = list(self.true.intersection(literals) - fixed)
            self.visits += STEP_VISITS + len(usable)
            if not usable:
                return False
            usable = [literal for literal in usable if free_at.get(literal, 0) <= step] or usable
            gains = self._gains(usable)
            best = max(gains)
            if best <= 0:
                for row in self._broken:
                    self._prices[row] += self._units[row]
            literal = random.choice(
                [x for x, gain in zip(usable, gains, strict=True) if gain == best]
            )
            self._flip(literal)
            free_at[-literal] = step + 1 + random.randint(1, TABU_STEPS)
        return not self._broken

    def _gains(self, literals: list[int]) -> list[float]:
        """What it saves to make each of these true literals false. `min` would double the time."""
        holding = self._holding
        excess = self._excess
        prices = self._prices
        gains = []
        for literal in literals:
            gain = 0.0
            for row, weight in holding[literal]:
                if (over := excess[row]) > 0:
                    gain += prices[row] * (weight if weight < over else over)
            for row, weight in holding[-literal]:
                if (over := excess[row] + weight) > 0:
                    gain -= prices[row] * (weight if weight < over else over)
            gains.append(gain)
        return gains

    def _flip(self, literal: int) -> None:
        self.true.remove(literal)
        self.true.add(-literal)
        excess = self._excess
        for row, weight in self._holding[literal]:
            excess[row] -= weight
            if excess[row] <= 0:
                self._broken.discard(row)
        for row, weight in self._holding[-literal]:
            excess[row] += weight
            if excess[row] > 0 and self._prices[row]:
                self._broken.add(row)
