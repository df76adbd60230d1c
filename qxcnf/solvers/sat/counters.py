"""Clauses that count, for the proofs of bounds."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count

from qxcnf.formula.constraints import Clause

COUNTERS = ("seqcounter", "totalizer")


def at_least(literals: Sequence[int], least: int, highest: int, counter: str) -> list[Clause]:
    """Its helpers are numbered above the variable `highest`."""
    from pysat.card import CardEnc, EncType  # a short run never pays for the import

    encoding = getattr(EncType, counter)
    encoded = CardEnc.atleast(list(literals), least, top_id=highest, encoding=encoding)
    return list(map(tuple, encoded.clauses))


def weighs_at_least(terms: Sequence[tuple[int, int]], least: int, highest: int) -> list[Clause]:
    """A decision diagram over literals and their weights, with helpers above `highest`.

    A node says that the literals from some place on weigh at least so much.
    """
    fresh = count(highest + 1)
    nodes = {least: next(fresh)}  # by the weight that is still needed
    clauses: list[Clause] = [(nodes[least],)]
    left = sum(weight for _, weight in terms)
    for literal, weight in terms:
        left -= weight
        following: dict[int, int] = defaultdict(fresh.__next__)
        for needed, node in nodes.items():
            clauses.append(
                (-node, literal, following[needed]) if needed <= left else (-node, literal)
            )
            if needed - weight > left:
                clauses.append((-node,))
            elif needed > weight:
                clauses.append((-node, following[needed - weight]))
        nodes = following
    return clauses
