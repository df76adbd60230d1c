"""A local search for an assignment that meets some bounds, where a point has fractions.

It flips the variable that best mends a broken bound. Where no flip helps, the broken bounds gain
weight (Morris's breakout method). What it finds is only a hint for the solver.
"""

from collections.abc import Container, Sequence
from random import Random

from qxcnf import tuning
from qxcnf.answers.shortage import Bound
from qxcnf.counting.budget import Budget


def meet_bounds(
    bounds: Sequence[Bound], true: set[int], fixed: Container[int], budget: Budget
) -> bool:
    """Change an assignment in place, but for the `fixed` literals. False if the budget ends."""
    holding: dict[int, list[tuple[int, int]]] = {x: [] for v in true for x in (v, -v)}
    excess = []
    for row, bound in enumerate(bounds):
        for literal, weight in bound.terms():
            holding[literal].append((row, weight))
        excess.append(sum(w for literal, w in bound.terms() if literal in true) - bound.limit)
    units = [len(bound.literals) / bound.total for bound in bounds]  # so that weights compare
    prices = list(units)
    broken = {row for row, amount in enumerate(excess) if amount > 0}
    flipped_at: dict[int, int] = {}
    random = Random(0)

    def gain(literal: int) -> float:
        """Of making a true literal false."""
        total = 0.0
        for row, weight in holding[literal]:
            if excess[row] > 0:
                total += prices[row] * min(weight, excess[row])
        for row, weight in holding[-literal]:
            if excess[row] + weight > 0:
                total -= prices[row] * min(weight, excess[row] + weight)
        return total

    step = 0
    while broken and not budget.is_spent:
        step += 1
        literals = bounds[random.choice(sorted(broken))].literals
        budget.spend(len(literals))
        recent = step - random.randint(1, tuning.TABU_STEPS)
        usable = [x for x in literals if x in true and x not in fixed]
        usable = [x for x in usable if flipped_at.get(abs(x), recent - 1) < recent] or usable
        if not usable:
            return False
        best, _, literal = max((gain(x), random.random(), x) for x in usable)
        if best <= 0:
            for row in broken:
                prices[row] += units[row]
        true.remove(literal)
        true.add(-literal)
        flipped_at[abs(literal)] = step
        for rows, sign in ((holding[literal], -1), (holding[-literal], 1)):
            for row, weight in rows:
                excess[row] += sign * weight
                if excess[row] > 0:
                    broken.add(row)
                else:
                    broken.discard(row)
    return not broken
