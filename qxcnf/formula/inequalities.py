"""The clauses of one inequality. This is the only importer of pindakaas."""

from collections.abc import Iterator
from functools import lru_cache
from math import gcd
from typing import NamedTuple

from qxcnf.errors import UsageError
from qxcnf.formula.constraints import TAUTOLOGY, Clause, highest_variable, literal_table
from qxcnf.formula.linear import AtMost, Linear

# The most clauses in an encoding that propagates well, before adders take its place. Higher refutes
# more formulas with large weights, in more memory.
ENCODING_CLAUSES = 30_000
# The same for each term, which counts for long constraints.
ENCODING_CLAUSES_PER_TERM = 100
# Encodings that are kept, for further constraints of the same known. Higher takes more memory.
KEPT_ENCODINGS = 256

_CLAUSES_PER_BIT = 14  # of a weight, in a network of adders


class _Template(NamedTuple):
    """Variables 1 to n stand for the literals, and those above them are helpers."""

    clauses: list[Clause]
    helpers: int


class _Plan(NamedTuple):
    encoder: str  # pindakaas's name for it
    size: int  # in clauses, about


class Encoder:
    """Its helpers are numbered from `next_helper`. Bounds of one shape are encoded once."""

    def __init__(self, first_helper: int) -> None:
        self.next_helper = first_helper
        self._template = lru_cache(KEPT_ENCODINGS)(_template)

    def new_variable(self) -> int:
        self.next_helper += 1
        return self.next_helper - 1

    def clauses(self, linear: Linear, is_compact: bool = False) -> list[Clause]:
        """At least one, so that a constraint never vanishes from an answer."""
        bounds = linear.normalised()
        clauses = [clause for bound in bounds for clause in self._at_most(bound, is_compact)]
        return clauses or [TAUTOLOGY]

    def _at_most(self, bound: AtMost, is_compact: bool) -> Iterator[Clause]:
        clauses, helpers = self._template(bound.weights, bound.limit, is_compact)
        positive = [*bound.literals, *range(self.next_helper, self.next_helper + helpers)]
        self.next_helper += helpers
        literal_for = literal_table(positive).__getitem__
        return (tuple(map(literal_for, clause)) for clause in clauses)


def estimated_size(linear: Linear, is_compact: bool) -> int:
    return sum(_plan(b.weights, b.limit, is_compact).size for b in linear.normalised())


def _template(weights: tuple[int, ...], limit: int, is_compact: bool) -> _Template:
    if limit < 0:
        return _Template([()], 0)
    if sum(weights) <= limit:
        return _Template([], 0)
    import pindakaas  # only a formula with an inequality pays for it

    if not hasattr(pindakaas.Encoder, "DECISION_DIAGRAM"):  # CPMpy's extras can bring 0.5
        raise UsageError("inequalities need pindakaas 0.6 or later: pip install -U pindakaas")
    cnf = pindakaas.CNF()
    total = 0
    for weight, variable in zip(weights, cnf.new_vars(len(weights)), strict=True):
        total += weight * variable
    encoder = getattr(pindakaas.Encoder, _plan(weights, limit, is_compact).encoder)
    cnf.add_encoding(total <= limit, encoder)
    clauses = [tuple(map(int, clause)) for clause in cnf.clauses()]
    return _Template(clauses, max(0, highest_variable(clauses) - len(weights)))


@lru_cache(KEPT_ENCODINGS)
def _plan(weights: tuple[int, ...], limit: int, is_compact: bool) -> _Plan:
    """The smaller of two that propagate well. If both are large, adders, which are always small."""
    if not 0 <= limit < sum(weights):
        return _Plan("TOTALIZER", 1)
    unit = gcd(*weights)
    width = min(limit, sum(weights) - limit) // unit + 1
    diagram = sum(2 * min(width, 2 ** min(at, 64)) for at in range(len(weights)))
    totalizer = _totalizer_size(weights, limit // unit + 1)
    best = (
        _Plan("TOTALIZER", totalizer)
        if totalizer <= diagram
        else _Plan("DECISION_DIAGRAM", diagram)
    )
    adders = _Plan("ADDER", _CLAUSES_PER_BIT * sum(weight.bit_count() for weight in weights))
    most = max(ENCODING_CLAUSES, ENCODING_CLAUSES_PER_TERM * len(weights))
    if best.size > most or (is_compact and best.size > adders.size):
        return adders
    return best


def _totalizer_size(weights: tuple[int, ...], most_sums: int) -> int:
    """About how many clauses it has: one for each pair of sums that two neighbours can have."""
    is_count = len(set(weights)) == 1
    level = [2] * len(weights)
    clauses = 0
    while len(level) > 1:
        pairs = list(zip(level[::2], level[1::2], strict=False))
        clauses += sum(left * right for left, right in pairs)
        sums = (left + right - 1 if is_count else left * right for left, right in pairs)
        level = [min(each, most_sums) for each in sums] + level[2 * len(pairs) :]
    return clauses
