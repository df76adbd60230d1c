"""A constraint of a `CpModel`, and what can be read from it without a solver."""

from collections import ChainMap
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from qxcnf.formula.constraints import Expression, Integer
from qxcnf.formula.cpsat.evaluation import Evaluation
from qxcnf.formula.cpsat.printing import Printing, as_people_say_it
from qxcnf.formula.cpsat.rules import (
    INFINITY,
    MINUS_INFINITY,
    Affine,
    Operands,
    Rule,
    Variables,
    is_constant,
    total,
    value_getter,
    variable_of,
)
from qxcnf.formula.linear import Direction, Linear, Relation, StatedBound, Values

# The part of a model that it stands for. Only the first is among the model's constraints.
Role = Literal["constraint", "assumption", "objective", "domain"]

_COUNTS: dict[str, Relation] = {"bool_or": ">=", "at_most_one": "<=", "exactly_one": "="}


@dataclass(frozen=True, eq=False, repr=False)
class ModelExpression(Expression):
    library = "ortools"

    rule: Rule
    declared: Variables
    role: Role = "constraint"
    is_denied: bool = False

    @property
    def source(self) -> str:  # type: ignore[override]
        return self.text(is_brief=False)

    @property
    def operands(self) -> Operands:
        return Operands(self.rule, self.declared)

    @cached_property
    def variables(self) -> list[int]:
        numbers = dict.fromkeys(map(variable_of, self.rule.references()))
        return [number for number in numbers if not is_constant(self.declared[number])]

    @property
    def intervals(self) -> list[int]:
        return [each.position for each in self.rule.intervals if each.position is not None]

    def holds(self, values: Values) -> bool:
        value_of = value_getter(values, self.declared)
        return Evaluation(self.operands, value_of).holds() != self.is_denied

    def text(self, is_brief: bool = True) -> str:
        text = self._brief_text if is_brief else Printing(self.operands, False).text()
        return f"not ({text})" if self.is_denied else text

    @cached_property
    def _brief_text(self) -> str:
        return Printing(self.operands, is_brief=True).text()

    def failure(self, values: Values) -> str:
        if self.rule.kind != "linear":
            return ""
        value, _ = as_people_say_it(self.operands)
        sides = (side for side in value.sides() if side.terms)
        text_of = Printing(self.operands, is_brief=True).sum
        value_of = value_getter(values, self.declared)
        return " and ".join(f"{text_of(side)} is {side.value(value_of)}" for side in sides)

    @cached_property
    def inequalities(self) -> list[Linear]:
        rule, own = self.rule, self.operands
        if rule.enforcement or self.is_denied:
            return []
        if rule.kind in _COUNTS:
            return [_linear(total(own.literals()), _COUNTS[rule.kind], 1)]
        if rule.kind == "bool_and":
            return [_linear(total(own.literals()), ">=", len(own.literals()))]
        if rule.kind == "interval":
            start, size, end, _ = own.task()
            is_sized = [_linear(size, ">=", 0)] if size.ends(self.declared)[0] < 0 else []
            return [_linear(start.plus(size).minus(end), "=", 0), *is_sized]
        return [_linear(*each) for each in self._bounds()]

    @property
    def linear(self) -> Linear | None:
        return self.inequalities[0] if len(self.inequalities) == 1 else None

    def _bounds(self) -> list[tuple[Affine, Relation, int]]:
        """Those of a linear constraint whose domain is one range."""
        if self.rule.kind != "linear":
            return []
        value, domain = as_people_say_it(self.operands)
        if len(domain) != 1:
            return []
        ((low, high),) = domain
        if low == high:
            return [(value, "=", low)]
        bounds: list[tuple[Affine, Relation, int]] = [(value, ">=", low), (value, "<=", high)]
        return [each for each in bounds if each[2] not in (INFINITY, MINUS_INFINITY)]

    @cached_property
    def stated_bound(self) -> StatedBound | None:
        if self.is_denied:
            return None
        if self.rule.kind == "cumulative":
            capacity = self.operands.expression("capacity")
            return None if capacity.terms else StatedBound("<=", capacity.offset)
        bounds = self._bounds()
        if len(bounds) != 1 or any(weight < 0 for _, weight in bounds[0][0].terms):
            return None
        return StatedBound(*bounds[0][1:])

    def room(self, direction: Direction) -> int:
        assert self.stated_bound
        if self.rule.kind == "cumulative":
            value = total(self.operands.expressions("demands"))
        else:
            value = self._bounds()[0][0]
        low, high = value.ends(self.declared)
        number = self.stated_bound.number
        return high - number if direction == "<=" else number - low

    def moved(self, direction: Direction, change: int) -> Expression:
        assert self.stated_bound
        number = self.stated_bound.number
        if self.rule.kind == "cumulative":
            fields = {**self.rule.fields, "capacity": {"offset": number + change}}
        elif direction == "<=":
            fields = linear_fields(self._bounds()[0][0], [MINUS_INFINITY, number + change])
        else:
            fields = linear_fields(self._bounds()[0][0], [number - change, INFINITY])
        return replace(self, rule=self.rule._replace(fields=fields))

    def with_domains(self, domains: Mapping[int, Integer]) -> Expression:
        return replace(self, declared=ChainMap(dict(domains), self.declared))  # type: ignore[arg-type]

    def opposite(self) -> Expression:
        return replace(self, is_denied=not self.is_denied)

    def equation(self, variable: int, value: int) -> Expression:
        fields = linear_fields(Affine(((variable, 1),)), [value, value])
        return ModelExpression(Rule("linear", fields), self.declared)


def linear_fields(value: Affine, domain: list[int]) -> dict[str, list[int]]:
    """Those of the constraint that a sum, without its constant, lies in a domain."""
    return {
        "vars": [variable - 1 for variable, _ in value.terms],
        "coeffs": [weight for _, weight in value.terms],
        "domain": domain,
    }


def _linear(value: Affine, relation: Relation, bound: int) -> Linear:
    variables = tuple(variable for variable, _ in value.terms)
    return Linear(variables, tuple(w for _, w in value.terms), relation, bound - value.offset)
