"""A constraint of CPMpy's, and what can be read from it without a solver."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from typing import Any

from qxcnf.errors import UsageError
from qxcnf.formula.constraints import Expression, Integer
from qxcnf.formula.cpmpy.printing import text_of
from qxcnf.formula.cpmpy.trees import (
    class_of,
    is_comparison,
    is_negated,
    is_number,
    is_variable,
    nodes_of,
    operator_of,
    rebuilt,
    weighted_parts,
)
from qxcnf.formula.linear import Direction, Linear, Relation, StatedBound, Values
from qxcnf.formula.naming import Naming
from qxcnf.support.messages import quoted

_RELATIONS: dict[str, Relation] = {"<=": "<=", "<": "<=", ">=": ">=", ">": ">=", "==": "="}
_OPPOSITES = {"<=": ">", "<": ">=", ">=": "<", ">": "<=", "==": "!="}
_STRICT = {"<": -1, ">": 1}  # what makes the bound of a strict comparison inclusive


class Variables:
    """Gives CPMpy's variables numbers after a formula's last. CPMpy tells them by their names."""

    def __init__(self, naming: Naming, last: int) -> None:
        self._naming = naming
        self._last = last
        self._booleans = {number: naming.names[number] for number in naming.booleans}
        self._integers = dict(naming.integers)
        self.numbers = {name: number for number, name in self._booleans.items()}
        self.numbers.update((each.name, number) for number, each in self._integers.items())

    def declare(self, tree: Any) -> None:
        for variable in variables_in(tree):
            name = variable.name
            own = None if variable.is_bool() else Integer(name, int(variable.lb), int(variable.ub))
            if name in self.numbers:
                if self._integers.get(self.numbers[name]) != own:
                    raise UsageError(f"two of CPMpy's variables are named {quoted(name)}")
                continue
            self._last += 1
            self.numbers[name] = self._last
            if own:
                self._integers[self._last] = own
            else:
                self._booleans[self._last] = name

    @property
    def naming(self) -> Naming:
        return replace(
            self._naming,
            names={**self._naming.names, **self._booleans},
            booleans=frozenset(self._booleans),
            integers=self._integers,
            declared_variables=max(self._naming.declared_variables, self._last),
        )


def variables_in(tree: Any) -> list[Any]:
    """Each object once. Two objects may have one name."""
    found = (~node if is_negated(node) else node for node in nodes_of(tree) if is_variable(node))
    return list({id(node): node for node in found}.values())


def own_name(number: int) -> str:
    """CPMpy would take a variable named `sum` for a sum, and one named `BV0` for its own."""
    return f"v{number}"


class CpmpyExpression(Expression):
    """`tree` has whole numbers only. It is the `source` itself, unless a bound was rounded."""

    library = "cpmpy"

    def __init__(self, tree: Any, numbers: Mapping[str, int], source: object = None) -> None:
        self.tree = tree
        self.numbers = numbers  # of the variables, by their names
        self.source = tree if source is None else source

    @cached_property
    def variables(self) -> list[int]:
        return list(dict.fromkeys(self.numbers[each.name] for each in variables_in(self.tree)))

    @cached_property
    def own_variables(self) -> dict[int, Any]:
        """Copies of its variables under safe names, which may be given values."""
        import cpmpy

        copies = {}
        for each in variables_in(self.tree):
            number = self.numbers[each.name]
            if each.is_bool():
                copies[number] = cpmpy.boolvar(name=own_name(number))
            else:
                copies[number] = cpmpy.intvar(each.lb, each.ub, name=own_name(number))
        return copies

    @cached_property
    def own_tree(self) -> Any:
        """A copy over `own_variables`."""
        return self._over(self.own_variables)

    def _over(self, variables: Mapping[int, Any]) -> Any:
        def replaced(node: Any) -> Any:
            if is_negated(node):
                return ~replaced(~node)
            return variables.get(self.numbers[node.name], node) if is_variable(node) else node

        return rebuilt(self.tree, replaced)

    @cached_property
    def _evaluated_tree(self) -> Any:
        from qxcnf.formula.cpmpy.workarounds import quick_to_evaluate

        return quick_to_evaluate(self.own_tree)

    def holds(self, values: Values) -> bool:
        for number, variable in self.own_variables.items():
            value = values.get(number, variable.lb)
            variable._value = bool(value) if variable.is_bool() else value
        return bool(_value_of(self._evaluated_tree))

    def text(self, is_brief: bool = True) -> str:
        return text_of(self.source, is_brief)

    def failure(self, values: Values) -> str:
        self.holds(values)
        return _failure(self.tree, self._evaluated_tree)

    @cached_property
    def linear(self) -> Linear | None:
        tree = self.tree
        relation: Relation = ">="
        waiting = [(-1, 1), (1, tree)]
        if is_comparison(tree) and tree.name in _RELATIONS:
            relation = _RELATIONS[tree.name]
            waiting = [(-1, _STRICT.get(tree.name, 0)), (-1, tree.args[1]), (1, tree.args[0])]
        elif not is_variable(tree):
            return None
        literals = []
        coefficients = []
        bound = 0
        while waiting:
            factor, node = waiting.pop()
            if is_number(node) or class_of(node) == "BoolVal":
                bound -= factor * int(node)
            elif is_variable(node):
                literals.append(self.literal_for(node))
                coefficients.append(factor)
            elif (parts := weighted_parts(node)) is not None:
                waiting += ((factor * weight, part) for weight, part in reversed(parts))
            else:
                return None
        return Linear(tuple(literals), tuple(coefficients), relation, bound)

    def literal_for(self, variable: Any) -> int:
        if is_negated(variable):
            return -self.numbers[(~variable).name]
        return self.numbers[variable.name]

    @cached_property
    def stated_bound(self) -> StatedBound | None:
        comparison = _conclusion(self.tree)
        if not is_comparison(comparison) or comparison.name not in _RELATIONS:
            return None
        number = comparison.args[1]
        if not is_number(number) or number != _conclusion(self.source).args[1]:  # as in `<= 1.5`
            return None
        is_strict = comparison.name in _STRICT
        return StatedBound(_RELATIONS[comparison.name], int(number), is_strict)

    def room(self, direction: Direction) -> int:
        assert self.stated_bound
        _, number, is_strict = self.stated_bound
        low, high = map(int, _conclusion(self.tree).args[0].get_bounds())
        return (high - number if direction == "<=" else number - low) + is_strict

    def moved(self, direction: Direction, change: int) -> Expression:
        assert self.stated_bound
        number = self.stated_bound.number + (change if direction == "<=" else -change)

        def with_number(node: Any) -> Any:
            if operator_of(node) == "->":
                return node.args[0].implies(with_number(node.args[1]))
            return type(node)(direction if node.name == "==" else node.name, node.args[0], number)

        return CpmpyExpression(with_number(self.tree), self.numbers)

    def with_domains(self, domains: Mapping[int, Integer]) -> Expression:
        import cpmpy

        own = (number for number in self.variables if number in domains)
        wider = {n: cpmpy.intvar(domains[n].low, domains[n].high, name=own_name(n)) for n in own}
        numbers = {own_name(number): number for number in self.variables}
        return CpmpyExpression(self._over(self.own_variables | wider), numbers)

    def equation(self, variable: int, value: int) -> Expression:
        own = next(each for each in variables_in(self.tree) if self.numbers[each.name] == variable)
        return CpmpyExpression(own == value, self.numbers)

    def opposite(self) -> Expression:
        tree = self.tree
        if is_comparison(tree) and self.linear:  # a linear one is defined everywhere
            return CpmpyExpression(type(tree)(_OPPOSITES[tree.name], *tree.args), self.numbers)
        return CpmpyExpression(~tree, self.numbers)


def _conclusion(node: Any) -> Any:
    """What it says if all its conditions hold."""
    while operator_of(node) == "->":
        node = node.args[1]
    return node


def _value_of(node: Any) -> int | None:
    """None if a partial function in it is undefined."""
    from cpmpy.exceptions import IncompleteFunctionError
    from cpmpy.expressions.utils import argval

    try:
        return int(argval(node))
    except IncompleteFunctionError:
        return None


def _failure(node: Any, evaluated: Any) -> str:
    """`evaluated` is the same node over variables that have values, under which it is false."""
    if operator_of(node) == "->":
        return _failure(node.args[1], evaluated.args[1])
    if not (is_comparison(node) or operator_of(node) == "and" or class_of(node) == "AllDifferent"):
        return ""
    values = list(zip(node.args, map(_value_of, evaluated.args), strict=True))
    if is_comparison(node):
        sides = [(side, value) for side, value in values if not is_number(side)]
        return " and ".join(f"{text_of(side)} is {_said(side, value)}" for side, value in sides)
    if class_of(node) == "AllDifferent":
        for (one, value), (other, same) in combinations(values, 2):
            if value == same and value is not None:
                return f"{text_of(one)} and {text_of(other)} are both {value}"
        return ""
    return next((f"{text_of(part)} is false" for part, value in values if not value), "")


def _said(node: Any, value: int | None) -> str:
    if value is None:
        return "undefined"
    is_boolean = hasattr(node, "is_bool") and node.is_bool()
    return ("false", "true")[value] if is_boolean else str(value)
