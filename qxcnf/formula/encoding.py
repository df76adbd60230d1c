"""The clauses of a formula's inequalities and expressions, which lie beside those constraints."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from typing import NamedTuple

from qxcnf.errors import Keyword, UsageError
from qxcnf.formula.constraints import TAUTOLOGY, Clause, Expression, Integer, simplest
from qxcnf.formula.linear import Linear
from qxcnf.formula.naming import Naming, ValueOf
from qxcnf.formula.translator import Translator
from qxcnf.support.messages import quoted

# The most clauses in all such encodings of a formula. Past it, the largest give way to adders.
ALL_ENCODING_CLAUSES = 3_000_000
# The clauses that are aimed for then. Higher keeps more encodings that propagate well.
COMPACT_ENCODING_CLAUSES = 1_000_000

MAX_CLAUSES = 5_000_000  # in the encodings of one formula, as they are estimated beforehand

MAX_VALUES = 10_000  # of one integer
CLAUSES_PER_VALUE = 25  # in a weighted sum of integers, at the least

_TRANSLATORS = {
    "cpmpy": ("qxcnf.formula.cpmpy.translation", "CpmpyTranslator"),
    "ortools": ("qxcnf.formula.cpsat.translation", "ModelTranslator"),
}

Stop = Callable[[], bool]  # whether time has run out


class Stopped(Exception):
    """Time ran out before the encoding was done."""


def never() -> bool:
    return False


class Encoded(NamedTuple):
    """An inequality or a clause, and its clauses."""

    statement: Clause | Linear
    clauses: Sequence[Clause]


NOTHING = (Encoded(TAUTOLOGY, [TAUTOLOGY]),)


@dataclass(frozen=True, eq=False, repr=False)
class Encoding:
    """Its variables lie above the formula's. An expression may take several inequalities."""

    parts: Mapping[int, Sequence[Encoded]] = field(default_factory=dict)  # by position
    domains: Mapping[int, Encoded] = field(default_factory=dict)  # that an integer has one value
    values: Mapping[int, ValueOf] = field(default_factory=dict)
    translated: frozenset[int] = frozenset()  # positions whose numbers are not their author's
    last_variable: int = 0

    def clauses_at(self, position: int) -> list[Clause]:
        return [clause for part in self.parts[position] for clause in part.clauses]

    @property
    def domain_clauses(self) -> list[Clause]:
        return [clause for domain in self.domains.values() for clause in domain.clauses]

    @cached_property
    def inequalities(self) -> list[tuple[Linear, Sequence[Clause]]]:
        everything = [
            *(part for own in self.parts.values() for part in own),
            *self.domains.values(),
        ]
        return [(each, clauses) for each, clauses in everything if isinstance(each, Linear)]


def encode(
    constraints: Mapping[int, Linear | Expression],
    naming: Naming,
    earlier: Encoding,
    name_at: Callable[[int], str],
    is_stopped: Stop,
) -> Encoding:
    """`earlier`, with these constraints too. Raises UsageError past the limit, and Stopped."""
    from qxcnf.formula.inequalities import Encoder

    encoder = Encoder(earlier.last_variable + 1)
    statements = {at: [each] for at, each in constraints.items() if isinstance(each, Linear)}
    expressions = {at: each for at, each in constraints.items() if isinstance(each, Expression)}
    values = dict(earlier.values)
    translated = set(earlier.translated)
    if expressions:
        module, name = _TRANSLATORS[next(iter(expressions.values())).library]
        translator: Translator = getattr(import_module(module), name)(
            naming.integers, values, encoder.new_variable
        )
        _require_within_limit(_sizes(expressions, translator.least_clauses, is_stopped), name_at)
        for position, expression in expressions.items():
            _require_time(is_stopped)
            statements[position] = translator.inequalities(expression)
            if not _is_as_written(expression, statements[position], naming):
                translated.add(position)
    compact = _to_be_compact(statements, name_at)

    def encoded(linear: Linear, is_compact: bool) -> Encoded:
        _require_time(is_stopped)
        return Encoded(linear, encoder.clauses(linear, is_compact))

    parts = dict(earlier.parts)
    for position, own in sorted(statements.items()):
        if position in expressions:
            parts[position] = [
                Encoded(each, [each])
                if not isinstance(each, Linear)
                else encoded(each, position in compact)
                for each in map(simplest, own)
            ] or NOTHING
        else:
            parts[position] = [encoded(own[0], position in compact)]
    domains = dict(earlier.domains)
    for integer, linear in _domains(values).items():
        if integer not in domains:
            domains[integer] = encoded(linear, is_compact=False)
    return Encoding(parts, domains, values, frozenset(translated), encoder.next_helper - 1)


def values_of(integer: Integer) -> range:
    """Each gets a Boolean. Raises UsageError past the limit."""
    if integer.high - integer.low >= MAX_VALUES:
        problem = f"has more values than the limit of {MAX_VALUES} for clauses; "
        raise UsageError(f"{quoted(integer.name)} {problem}", Keyword("solver"), " cp-sat has none")
    return range(integer.low, integer.high + 1)


def _require_time(is_stopped: Stop) -> None:
    if is_stopped():
        raise Stopped


def _sizes(
    expressions: Mapping[int, Expression], size_of: Callable[[Expression], int], is_stopped: Stop
) -> dict[int, int]:
    sizes = {}
    for position, expression in expressions.items():
        _require_time(is_stopped)
        sizes[position] = size_of(expression)
    return sizes


def _is_as_written(expression: Expression, inequalities: list[Linear], naming: Naming) -> bool:
    """Whether a sum of these inequalities is in the numbers and the variables of their author."""
    if not all(naming.booleans.issuperset(map(abs, each.literals)) for each in inequalities):
        return False
    return inequalities == [expression.linear] or all(each.as_clause() for each in inequalities)


def _domains(values: Mapping[int, ValueOf]) -> dict[int, Linear]:
    booleans: dict[int, list[int]] = {}
    for boolean, (integer, _) in values.items():
        booleans.setdefault(integer, []).append(boolean)
    return {of: Linear(tuple(own), (1,) * len(own), "=", 1) for of, own in booleans.items()}


def _to_be_compact(
    statements: Mapping[int, list[Linear]], name_at: Callable[[int], str]
) -> set[int]:
    """The positions of the constraints that get adders, since all together would be too large."""
    from qxcnf.formula.inequalities import estimated_size

    def size(position: int, is_compact: bool) -> int:
        return sum(estimated_size(linear, is_compact) for linear in statements[position])

    sizes = {position: size(position, is_compact=False) for position in statements}
    total = sum(sizes.values())
    compact: set[int] = set()
    if total <= ALL_ENCODING_CLAUSES:
        return compact
    for position in sorted(sizes, key=sizes.__getitem__, reverse=True):
        if total <= COMPACT_ENCODING_CLAUSES:
            break
        compact.add(position)
        smaller = size(position, is_compact=True)
        total += smaller - sizes[position]
        sizes[position] = smaller
    _require_within_limit(sizes, name_at)
    return compact


def _require_within_limit(sizes: Mapping[int, int], name_at: Callable[[int], str]) -> None:
    if sum(sizes.values()) <= MAX_CLAUSES:
        return
    by_name = Counter[str]()
    for position, size in sizes.items():
        by_name[name_at(position)] += size
    raise UsageError(
        f"as clauses, the formula would pass the limit of {MAX_CLAUSES:,}, and its largest "
        f"constraint is {by_name.most_common(1)[0][0]}; ",
        Keyword("solver"),
        " cp-sat needs no clauses for a MUS, an MCS or a reason",
    )
