"""One constraint of CP-SAT's model format, and the sums that its fields stand for.

CP-SAT's variable i is the formula's i + 1. A negative reference -i - 1 is its negation.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from qxcnf.formula.constraints import Integer
from qxcnf.formula.linear import Values

INFINITY = 2**63 - 1
MINUS_INFINITY = -(2**63)

# The fields that refer to variables, and those that refer to intervals.
VARIABLE_FIELDS = frozenset(
    [
        "vars",
        "literals",
        "enforcement_literal",
        "active_literals",
        "f_direct",
        "f_inverse",
        "index",
        "target",
    ]
)
INTERVAL_FIELDS = frozenset(["intervals", "x_intervals", "y_intervals"])

Fields = Mapping[str, Any]  # of a message, where a field that has its default is missing
Variables = Mapping[int, Integer]  # all of a model's, with the Booleans


class Affine(NamedTuple):
    """A sum of variables with coefficients, and a constant. A literal is one that is 0 or 1."""

    terms: tuple[tuple[int, int], ...] = ()
    offset: int = 0

    def value(self, value_of: Callable[[int], int]) -> int:
        return self.offset + sum(weight * value_of(variable) for variable, weight in self.terms)

    def times(self, factor: int) -> "Affine":
        terms = tuple((variable, factor * weight) for variable, weight in self.terms if factor)
        return Affine(terms, factor * self.offset)

    def plus(self, *others: "Affine | int") -> "Affine":
        return total([self, *(Affine((), x) if isinstance(x, int) else x for x in others)])

    def minus(self, other: "Affine | int") -> "Affine":
        return self.plus(-other if isinstance(other, int) else other.times(-1))

    def negation(self) -> "Affine":
        return self.times(-1).plus(1)

    def sides(self) -> tuple["Affine", "Affine"]:
        """Its positive terms, and what must be taken from those to give the whole."""
        left = Affine(tuple(term for term in self.terms if term[1] > 0))
        return left, left.minus(self)

    def ends(self, variables: Variables) -> tuple[int, int]:
        """Its least and its greatest value. A variable that is not listed is a Boolean."""
        low = high = self.offset
        for variable, weight in self.terms:
            _, least, most = variables.get(variable) or Integer("", 0, 1)
            low += min(weight * least, weight * most)
            high += max(weight * least, weight * most)
        return low, high


TRUE = Affine((), 1)


def total(parts: Iterable[Affine]) -> Affine:
    weights: dict[int, int] = {}
    offset = 0
    for part in parts:
        offset += part.offset
        for variable, weight in part.terms:
            weights[variable] = weights.get(variable, 0) + weight
    return Affine(tuple(term for term in weights.items() if term[1]), offset)


class Rule(NamedTuple):
    kind: str  # the name of its field in `ConstraintProto`; "" if it has none
    fields: Fields  # with a `Rule` in place of each index of an interval
    enforcement: tuple[int, ...] = ()
    name: str = ""
    position: int | None = None  # in its model, for an interval

    @property
    def intervals(self) -> list["Rule"]:
        return [each for name in sorted(INTERVAL_FIELDS) for each in self.fields.get(name, ())]

    def references(self) -> Iterator[int]:
        yield from self.enforcement
        yield from _references(self.fields)


def _references(fields: Fields) -> Iterator[int]:
    for name, value in fields.items():
        for item in value if isinstance(value, list) else [value]:
            if isinstance(item, Rule):
                yield from item.references()
            elif isinstance(item, dict):
                yield from _references(item)
            elif name in VARIABLE_FIELDS:
                yield item


def variable_of(reference: int) -> int:
    return reference + 1 if reference >= 0 else -reference


def reference_of(literal: int) -> int:
    return literal - 1 if literal > 0 else literal


def clause_rule(literals: Iterable[int]) -> Rule:
    return Rule("bool_or", {"literals": list(map(reference_of, literals))})


def is_constant(variable: Integer) -> bool:
    """OR-Tools makes a variable without a name of each number that stands for one."""
    return not variable.name and variable.low == variable.high


class Task(NamedTuple):
    """An interval."""

    start: Affine
    size: Affine
    end: Affine
    presence: list[Affine]


class Operands:
    """Reads the fields of one rule."""

    def __init__(self, rule: Rule, variables: Variables) -> None:
        self.rule = rule
        self.variables = variables

    def numbers(self, name: str) -> list[int]:
        return self.rule.fields.get(name, [])  # type: ignore[no-any-return]

    def number(self, name: str) -> int:
        return int(self.rule.fields.get(name, 0))

    def _variable(self, reference: int) -> Affine:
        number = variable_of(reference)
        own = self.variables[number]
        return Affine((), own.low) if is_constant(own) else Affine(((number, 1),))

    def integer(self, reference: int) -> Affine:
        return self._variable(reference).times(1 if reference >= 0 else -1)

    def literal(self, reference: int) -> Affine:
        variable = self._variable(reference)
        return variable if reference >= 0 else variable.negation()

    def literals(self, name: str = "literals") -> list[Affine]:
        return list(map(self.literal, self.numbers(name)))

    @property
    def enforcement(self) -> list[Affine]:
        return list(map(self.literal, self.rule.enforcement))

    def sum_of(self, fields: Fields) -> Affine:
        pairs = zip(fields.get("vars", ()), fields.get("coeffs", ()), strict=True)
        parts = (self.integer(reference).times(weight) for reference, weight in pairs)
        return total([*parts, Affine((), fields.get("offset", 0))])

    def expression(self, name: str) -> Affine:
        return self.sum_of(self.rule.fields.get(name, {}))

    def expressions(self, name: str = "exprs") -> list[Affine]:
        """Older models have plain variables in place of `exprs`."""
        if name == "exprs" and "vars" in self.rule.fields:
            return list(map(self.integer, self.numbers("vars")))
        return list(map(self.sum_of, self.rule.fields.get(name, ())))

    def index_and_target(self) -> tuple[Affine, Affine]:
        if "vars" in self.rule.fields:
            return self.integer(self.number("index")), self.integer(self.number("target"))
        return self.expression("linear_index"), self.expression("linear_target")

    def domain(self) -> list[tuple[int, int]]:
        ends = self.numbers("domain")
        return list(zip(ends[::2], ends[1::2], strict=True))

    def arcs(self) -> list[tuple[int, int, Affine]]:
        return list(zip(self.numbers("tails"), self.numbers("heads"), self.literals(), strict=True))

    def rows(self) -> list[tuple[int, ...]]:
        values, width = self.numbers("values"), max(1, len(self.expressions()))
        return [tuple(values[at : at + width]) for at in range(0, len(values), width)]

    def transitions(self) -> list[tuple[int, int, int]]:
        """Each from a state, by a label, to a state."""
        columns = (self.numbers(f"transition_{part}") for part in ("tail", "label", "head"))
        return list(zip(*columns, strict=True))

    def functions(self) -> tuple[list[Affine], list[Affine]]:
        direct, inverse = self.numbers("f_direct"), self.numbers("f_inverse")
        return list(map(self.integer, direct)), list(map(self.integer, inverse))

    def events(self) -> list[tuple[Affine, Affine, Affine]]:
        """A reservoir's: the time, the change, and whether it happens."""
        times = self.expressions("time_exprs")
        active = self.literals("active_literals") or [TRUE] * len(times)
        return list(zip(times, self.expressions("level_changes"), active, strict=True))

    def task(self) -> Task:
        start, size, end = map(self.expression, ("start", "size", "end"))
        return Task(start, size, end, self.enforcement)

    def tasks(self, name: str = "intervals") -> list[Task]:
        return [Operands(each, self.variables).task() for each in self.rule.fields.get(name, ())]


def value_getter(values: Values, variables: Variables) -> Callable[[int], int]:
    return lambda variable: values.get(variable, variables[variable].low)


def message_of(rule: Rule, index_of: Callable[[Rule], int]) -> dict[str, Any]:
    """The fields of its `ConstraintProto`, given the index of each interval."""
    own = {
        name: list(map(index_of, value)) if name in INTERVAL_FIELDS else value
        for name, value in rule.fields.items()
    }
    return {
        "enforcement_literal": list(rule.enforcement),
        **({rule.kind: own} if rule.kind else {}),
    }
