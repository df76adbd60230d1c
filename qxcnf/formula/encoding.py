"""Giving each linear constraint its clauses. This is the only importer of pindakaas."""

from collections.abc import Callable, Collection, Iterator, Mapping
from functools import lru_cache
from math import gcd
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.errors import Keyword, UsageError
from qxcnf.formula.constraints import TAUTOLOGY, Clause, highest_variable
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import AtMost, Linear
from qxcnf.formula.literals import literal_table
from qxcnf.formula.skeleton import skeleton_of, spread
from qxcnf.support.messages import quoted

MAX_CLAUSES = 5_000_000  # in the encodings of one formula, as they are estimated beforehand
_CLAUSES_PER_BIT = 14  # of a weight, in a network of adders

Stop = Callable[[], bool]  # whether time has run out


class Stopped(Exception):
    """Time ran out before the encoding was done."""


def never() -> bool:
    return False


class _Encoding(NamedTuple):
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
        self._encoding = lru_cache(tuning.KEPT_ENCODINGS)(_encoding)

    def clauses(self, linear: Linear, is_compact: bool = False) -> list[Clause]:
        """At least one, so that the constraint has a position."""
        bounds = linear.normalised()
        clauses = [clause for bound in bounds for clause in self._at_most(bound, is_compact)]
        return clauses or [TAUTOLOGY]

    def _at_most(self, bound: AtMost, is_compact: bool) -> Iterator[Clause]:
        clauses, helpers = self._encoding(bound.weights, bound.limit, is_compact)
        positive = [*bound.literals, *range(self.next_helper, self.next_helper + helpers)]
        self.next_helper += helpers
        literal_for = literal_table(positive).__getitem__
        return (tuple(map(literal_for, clause)) for clause in clauses)


def with_linear(formula: Formula, linear: Mapping[int, Linear]) -> Formula:
    """The formula with an encoded inequality at each of these positions."""
    return encoded(skeleton_of(formula, linear))


def encoded(
    formula: Formula, is_stopped: Stop = never, only: Collection[int] | None = None
) -> Formula:
    """A skeleton with clauses for its inequalities. Raises UsageError past the limit, and Stopped.

    With `only`, the inequalities at other positions get a clause that says nothing.
    """
    if not formula.constraints.is_skeleton:
        return formula
    if not formula.linear:
        return formula.with_constraints(is_skeleton=False)
    wanted = {at: each for at, each in formula.linear.items() if only is None or at in only}
    compact = _to_be_compact(formula, wanted)
    first_helper = max(formula.variables, 1) + 1
    encoder = Encoder(first_helper)
    runs: dict[int, list[Clause]] = dict.fromkeys(formula.linear, [TAUTOLOGY])  # noqa: RUF024
    for position, linear in sorted(wanted.items()):
        if is_stopped():
            raise Stopped
        runs[position] = encoder.clauses(linear, position in compact)
    wider, starts = spread(formula, runs)
    helpers = range(first_helper, encoder.next_helper)
    return wider.with_constraints(
        highest_variable=helpers[-1] if helpers else max(formula.variables, 1),
        linear={starts[at]: each for at, each in formula.linear.items()},
        runs={starts[at]: len(run) for at, run in runs.items()},
        encoders_helpers=helpers,
        is_skeleton=False,
    )


def too_large(largest: str) -> UsageError:
    """The refusal of a formula, given the name of its largest constraint."""
    return UsageError(
        f"as clauses, the formula would pass the limit of {MAX_CLAUSES:,}, and its largest "
        f"constraint is {largest}; ",
        Keyword("solver"),
        " cp-sat needs no clauses for a MUS, an MCS or a reason",
    )


def _to_be_compact(formula: Formula, linear: Mapping[int, Linear]) -> set[int]:
    """The positions of the inequalities that get adders, since all together would be too large."""
    bounds = {at: each.normalised() for at, each in linear.items()}

    def size(position: int, is_compact: bool) -> int:
        return sum(_plan(b.weights, b.limit, is_compact).size for b in bounds[position])

    sizes = {position: size(position, is_compact=False) for position in linear}
    total = sum(sizes.values())
    compact: set[int] = set()
    if total <= tuning.ALL_ENCODING_CLAUSES:
        return compact
    for position in sorted(sizes, key=sizes.__getitem__, reverse=True):
        if total <= tuning.COMPACT_ENCODING_CLAUSES:
            break
        compact.add(position)
        smaller = size(position, is_compact=True)
        total += smaller - sizes[position]
        sizes[position] = smaller
    if total > MAX_CLAUSES:
        raise too_large(_name_of(formula, max(sizes, key=sizes.__getitem__)))
    return compact


def _name_of(formula: Formula, position: int) -> str:
    if label := formula.groups.get(position) or formula.hard_rule(position):
        return quoted(str(label))
    line = formula.lines[position]
    return f"on line {line}" if line else formula.describe_at(position)


def _encoding(weights: tuple[int, ...], limit: int, is_compact: bool) -> _Encoding:
    if limit < 0:
        return _Encoding([()], 0)
    if sum(weights) <= limit:
        return _Encoding([], 0)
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
    return _Encoding(clauses, max(0, highest_variable(clauses) - len(weights)))


@lru_cache(tuning.KEPT_ENCODINGS)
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
    most = max(tuning.ENCODING_CLAUSES, tuning.ENCODING_CLAUSES_PER_TERM * len(weights))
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
