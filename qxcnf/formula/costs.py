"""What members cost: the total weight of their clauses, or 1 without any."""

from collections.abc import Iterable
from math import lcm
from typing import TYPE_CHECKING

from qxcnf.errors import InputError, UsageError
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.formula import Formula

if TYPE_CHECKING:
    from decimal import Decimal


def whole_costs(formula: Formula) -> tuple[list[int], int]:
    """Each member's cost times a common scale, so that all are integers; and that scale."""
    weights = {
        at: w for at, w in formula.content.weights.items() if formula.owners[at] != BACKGROUND
    }
    scale = lcm(*{weight.denominator for weight in weights.values()})
    totals: dict[int, int] = {}
    for position, weight in weights.items():
        if weight < 0:
            clause = formula.describe_at(position)
            problem = f"{clause} has a negative weight, which mode cheapest refuses"
            line = formula.line(position)
            if not line:
                raise UsageError(problem)
            raise InputError(formula.provenance.file, line, problem)
        owner = formula.owners[position]
        totals[owner] = totals.get(owner, 0) + int(weight * scale)
    return [totals.get(member, scale) for member in range(formula.size)], scale


def exact_total(costs: list[int], scale: int, members: Iterable[int]) -> "int | Decimal":
    """The members' cost, unscaled. Weights are written in decimal, so their sum is too."""
    total = sum(map(costs.__getitem__, members))
    if total % scale == 0:
        return total // scale
    from decimal import Decimal  # slow to import

    places = next((n for n in range(scale.bit_length()) if total * 10**n % scale == 0), 40)
    return Decimal(f"{total * 10**places // scale}e-{places}")


def is_affordable(formula: Formula, members: Iterable[int]) -> bool:
    """Whether giving these up costs less than WBO's top cost, if the formula has one."""
    top_cost = formula.content.top_cost
    if top_cost is None:
        return True
    weights = formula.content.weights
    return sum(weights.get(position, 0) for position in formula.positions(members)) < top_cost
