"""Choosing which bounds are the demands: *layers* of lower bounds that share no variable.

Any bound can be read as "at least", so the signs in the file do not settle that. Two bounds are on
the same side if they share a literal, and on opposite sides if one has its negation.
"""

from collections.abc import Iterator

from qxcnf import tuning
from qxcnf.answers.shortage import Bound


def demand_layers(bounds: list[Bound], units: list[Bound]) -> Iterator[list[Bound]]:
    """Each layer starts with those of the lower bounds that no earlier one had room for."""
    demands = sorted(_demanding_side(bounds), key=lambda bound: -len(bound.literals))
    waiting = demands
    for _ in range(tuning.LAYERS):
        taken: set[int] = set()
        layer = []
        for bound in [*waiting, *demands, *units]:
            if taken.isdisjoint(map(abs, bound.literals)):
                taken.update(map(abs, bound.literals))
                layer.append(bound)
        yield layer
        placed = set(layer)
        waiting = [bound for bound in waiting if bound not in placed]
        if not waiting:
            return


def _demanding_side(bounds: list[Bound]) -> list[Bound]:
    """Of each set of linked bounds, one of its two sides. A bound on neither is left out."""
    sides = _Sides()
    # Long bounds with like signs are the surest evidence, so they are linked first.
    ordered = sorted(bounds, key=lambda b: (len(b.literals) < 3, _is_mixed(b), -len(b.literals)))
    fitting = {bound for bound in ordered if sides.join(bound.literals)}
    on_side: dict[int, list[Bound]] = {}
    for bound in filter(fitting.__contains__, bounds):
        on_side.setdefault(sides.of(bound.literals[0]), []).append(bound)
    chosen = []
    for side, own in on_side.items():
        if (_merit(own), side) > (_merit(on_side.get(-side, [])), -side):
            chosen += own
    return chosen


def _merit(side: list[Bound]) -> tuple[bool, bool, int, int]:
    """As a rule, demands are written with positive literals, and ask for few of them."""
    long = [bound for bound in side if len(bound.literals) > 2]
    is_positive = bool(long) and all(min(bound.literals) > 0 for bound in long)
    sparsity = sum(len(bound.literals) - 2 * bound.limit for bound in side)
    return bool(side), is_positive, sparsity, sum(min(bound.literals) > 0 for bound in side)


def _is_mixed(bound: Bound) -> bool:
    return min(bound.literals) < 0 < max(bound.literals)


class _Sides:
    """Union-find over literals, in which the negation of a literal is on the opposite side."""

    def __init__(self) -> None:
        self._parents: dict[int, int] = {}

    def of(self, literal: int) -> int:
        root = literal
        while root in self._parents:
            root = self._parents[root]
        while literal != root:
            following = self._parents[literal]
            self._parents[literal] = root
            self._parents[-literal] = -root
            literal = following
        return root

    def join(self, literals: tuple[int, ...]) -> bool:
        """Put the literals on one side, unless some are on opposite sides already."""
        first, *others = roots = dict.fromkeys(map(self.of, literals))
        if any(-root in roots for root in roots):
            return False
        for root in others:
            self._parents[root] = first
            self._parents[-root] = -first
        return True
