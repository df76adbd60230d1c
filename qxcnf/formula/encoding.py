"""Giving each linear constraint its clauses. This is the only importer of pindakaas."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import gcd
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.formula.constraints import TAUTOLOGY, Clause, Label, highest_variable
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import AtMost, Linear
from qxcnf.formula.literals import literal_table


class _Encoding(NamedTuple):
    """Variables 1 to n stand for the literals, and those above them are helpers."""

    clauses: list[Clause]
    helpers: int


class Encoder:
    """Its helpers are numbered from `next_helper`. Bounds of one shape are encoded once."""

    def __init__(self, first_helper: int) -> None:
        self.next_helper = first_helper
        self._encodings: dict[tuple[tuple[int, ...], int], _Encoding] = {}

    def clauses(self, linear: Linear) -> list[Clause]:
        """At least one, so that the constraint has a position."""
        clauses = [clause for bound in linear.normalised() for clause in self._at_most(bound)]
        return clauses or [TAUTOLOGY]

    def _at_most(self, bound: AtMost) -> Iterator[Clause]:
        shape = (bound.weights, bound.limit)
        if shape not in self._encodings:
            self._encodings[shape] = _encoding(*shape)
        clauses, helpers = self._encodings[shape]
        positive = [*bound.literals, *range(self.next_helper, self.next_helper + helpers)]
        self.next_helper += helpers
        literal_for = literal_table(positive).__getitem__
        return (tuple(map(literal_for, clause)) for clause in clauses)


def with_linear(formula: Formula, linear: Mapping[int, Linear]) -> Formula:
    """The formula in which an inequality takes the place of the clause at each of these positions.

    Until then that clause holds the inequality's literals. The formula has no additions yet.
    """
    if not linear:
        return formula
    first_helper = max(formula.variables, 1) + 1
    encoder = Encoder(first_helper)
    clauses: list[Clause] = []
    groups: dict[int, Label] = {}
    starts = [0]
    for position, clause in enumerate(formula.clauses):
        clauses += encoder.clauses(linear[position]) if position in linear else [clause]
        if position in formula.groups:
            groups.update(dict.fromkeys(range(starts[-1], len(clauses)), formula.groups[position]))
        starts.append(len(clauses))
    helpers = range(first_helper, encoder.next_helper)
    constraints = replace(
        formula.constraints,
        clauses=clauses,
        highest_variable=helpers[-1] if helpers else max(formula.highest_variable, 1),
        groups=groups,
        weights={starts[at]: weight for at, weight in formula.constraints.weights.items()},
        linear={starts[at]: each for at, each in linear.items()},
        runs={starts[at]: starts[at + 1] - starts[at] for at in linear},
        encoders_helpers=helpers,
    )
    return Formula(constraints, formula.naming, formula.provenance.spread(starts))


def _encoding(weights: tuple[int, ...], limit: int) -> _Encoding:
    if limit < 0:
        return _Encoding([()], 0)
    if sum(weights) <= limit:
        return _Encoding([], 0)
    import pindakaas  # only a formula with an inequality pays for it

    cnf = pindakaas.CNF()
    total = 0
    for weight, variable in zip(weights, cnf.new_vars(len(weights)), strict=True):
        total += weight * variable
    cnf.add_encoding(total <= limit, getattr(pindakaas.Encoder, _encoder_for(weights, limit)))
    clauses = [tuple(map(int, clause)) for clause in cnf.clauses()]
    return _Encoding(clauses, max(0, highest_variable(clauses) - len(weights)))


def _encoder_for(weights: tuple[int, ...], limit: int) -> str:
    """The smaller of two that propagate well. If both are large, adders, which are always small."""
    unit = gcd(*weights)
    width = min(limit, sum(weights) - limit) // unit + 1
    sizes = {
        "TOTALIZER": _totalizer_size(weights, limit // unit + 1),
        "DECISION_DIAGRAM": sum(2 * min(width, 2 ** min(at, 64)) for at in range(len(weights))),
    }
    best = min(sizes, key=sizes.__getitem__)
    most = max(tuning.ENCODING_CLAUSES, tuning.ENCODING_CLAUSES_PER_TERM * len(weights))
    return best if sizes[best] <= most else "ADDER"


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
