"""A constraint of CPMpy's, and what can be read from it without a solver.

CPMpy is never imported for a formula that has none of its expressions.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from copy import copy
from functools import cached_property
from typing import Any, Literal, NamedTuple

from qxcnf.formula.linear import Relation, StatedBound

_RELATIONS: dict[str, Relation] = {"<=": "<=", "<": "<=", ">=": ">=", ">": ">=", "==": "="}
_OPPOSITES = {"<=": ">", "<": ">=", ">=": "<", ">": "<=", "==": "!="}
_STRICT = {"<": -1, ">": 1}  # what makes the bound of a strict comparison inclusive


class Variable(NamedTuple):
    name: str
    low: int
    high: int
    is_boolean: bool


class Term(NamedTuple):
    coefficient: int
    name: str
    is_negated: bool = False  # a Boolean that counts when it is false


class UpperBound(NamedTuple):
    """The sum of the coefficients times their variables is at most the limit."""

    coefficients: dict[str, int]
    limit: int


class Inequality(NamedTuple):
    """The sum of the terms stands in the relation to the bound."""

    terms: tuple[Term, ...]
    relation: Relation
    bound: int

    @property
    def sides(self) -> list[Literal["<=", ">="]]:
        return ["<=", ">="] if self.relation == "=" else [self.relation]

    def upper_bounds(self) -> list[UpperBound]:
        """One for each of its sides."""
        total = Counter[str]()
        bound = self.bound
        for coefficient, name, is_negated in self.terms:
            if is_negated:  # c times "not x" is c, less c times x
                bound -= coefficient
            total[name] += -coefficient if is_negated else coefficient
        signs = (1 if side == "<=" else -1 for side in self.sides)
        return [
            UpperBound({name: sign * each for name, each in total.items() if each}, sign * bound)
            for sign in signs
        ]


class _NotLinear(Exception):
    pass


class Expression:
    """`tree` is CPMpy's object, with whole numbers only. `text` is what its author wrote."""

    def __init__(self, tree: Any, text: str, is_rounded: bool = False) -> None:
        self.tree = tree
        self.text = text
        self._is_rounded = is_rounded

    def __setstate__(self, state: dict[str, Any]) -> None:
        """In a new process, CPMpy would give its own helpers the names of unnamed variables."""
        import cpmpy

        vars(self).update(state)
        for prefix, make in (("BV", cpmpy.boolvar), ("IV", lambda: cpmpy.intvar(0, 1))):
            found = (re.fullmatch(f"{prefix}([0-9]+)", each.name) for each in self.variables)
            highest = max((int(each[1]) for each in found if each), default=-1)
            while highest >= 0 and int(make().name[len(prefix) :]) < highest:
                pass

    @cached_property
    def objects(self) -> list[Any]:
        """CPMpy's variables in it. Two objects may have one name."""
        found = (~node if is_negated(node) else node for node in nodes_of(self.tree))
        return list({id(node): node for node in found if is_variable(node)}.values())

    @cached_property
    def variables(self) -> list[Variable]:
        each = (Variable(v.name, int(v.lb), int(v.ub), v.is_bool()) for v in self.objects)
        return list(dict.fromkeys(each))

    @cached_property
    def inequality(self) -> Inequality | None:
        """The same as one inequality, if it is linear."""
        tree = self.tree
        if is_variable(tree):
            return Inequality(tuple(_terms(tree, 1, [])), ">=", 1)
        if not _is_comparison(tree) or tree.name not in _RELATIONS:
            return None
        left, right = tree.args
        constants: list[int] = []
        try:
            terms = (*_terms(left, 1, constants), *_terms(right, -1, constants))
        except _NotLinear:
            return None
        return Inequality(terms, _RELATIONS[tree.name], _STRICT.get(tree.name, 0) - sum(constants))

    @cached_property
    def stated_bound(self) -> StatedBound | None:
        """The number that it compares something with, perhaps under a condition."""
        comparison = self._conclusion
        if not _is_comparison(comparison) or comparison.name not in _RELATIONS:
            return None
        if self._is_rounded or not _is_number(comparison.args[1]):
            return None
        is_strict = comparison.name in _STRICT
        return StatedBound(_RELATIONS[comparison.name], int(comparison.args[1]), is_strict)

    @property
    def _conclusion(self) -> Any:
        """What it says if all its conditions hold."""
        node = self.tree
        while _is_implication(node):
            node = node.args[1]
        return node

    @property
    def constant(self) -> int:
        """What a linear one adds to its variables, before it compares them with its number."""
        assert self.inequality
        if not self.stated_bound:
            return 0
        negated = sum(term.coefficient for term in self.inequality.terms if term.is_negated)
        inclusive = self.stated_bound.number + _STRICT.get(self.tree.name, 0)
        return inclusive - self.inequality.bound + negated

    @property
    def room(self) -> int:
        """A change of its stated bound with which that says nothing."""
        assert self.stated_bound
        relation, number, is_strict = self.stated_bound
        low, high = map(int, self._conclusion.args[0].get_bounds())
        return (high - number if relation == "<=" else number - low) + is_strict

    def moved(self, change: int) -> "Expression":
        """The same, with a stated bound that allows so much more."""
        assert self.stated_bound
        relation, number, _ = self.stated_bound

        def with_number(node: Any) -> Any:
            if _is_implication(node):
                return node.args[0].implies(with_number(node.args[1]))
            moved = number + change if relation == "<=" else number - change
            return type(node)(node.name, node.args[0], moved)

        return Expression(with_number(self.tree), self.text)

    def with_domains(self, domains: Mapping[str, tuple[int, int]]) -> "Expression":
        """The same over new integers of the same names."""

        def replaced(node: Any) -> Any:
            if is_variable(node) and node.name in domains:
                return type(node)(*domains[node.name], name=node.name)
            return node

        return Expression(rebuilt(self.tree, replaced), self.text)

    @cached_property
    def opposite(self) -> "Expression":
        tree = ~self.tree
        if _is_comparison(self.tree) and self.inequality:  # a linear one is defined everywhere
            tree = type(self.tree)(_OPPOSITES[self.tree.name], *self.tree.args)
        return Expression(tree, str(tree))

    def holds(self, values: Mapping[Any, int]) -> bool:
        """By CPMpy's own evaluation. A variable without a value takes its least."""
        from cpmpy.expressions.utils import argval

        for variable in self.objects:
            value = values.get(variable.name, variable.lb)
            variable._value = bool(value) if variable.is_bool() else value
        return bool(argval(self.tree))


def is_from_cpmpy(thing: object) -> bool:
    """Whether it is an expression, an array of them, or a model."""
    return any(base.__module__.partition(".")[0] == "cpmpy" for base in type(thing).__mro__)


def is_variable(node: object) -> bool:
    return hasattr(node, "lb")


def is_negated(node: object) -> bool:
    return type(node).__name__ == "NegBoolView"


def _is_comparison(node: object) -> bool:
    return type(node).__name__ == "Comparison"


def _is_implication(node: Any) -> bool:
    return type(node).__name__ == "Operator" and node.name == "->"


def _is_number(node: object) -> bool:
    return isinstance(node, int) or type(node).__name__.startswith(("int", "uint", "bool"))


def _parts(node: Any) -> list[Any]:
    """The arguments of an expression, or the items of a list or an array."""
    if isinstance(node, list | tuple):
        return list(node)
    if hasattr(node, "tolist") and node.ndim:
        return list(node.tolist())
    if is_variable(node) or not hasattr(node, "args"):
        return []
    return list(node.args)


def nodes_of(tree: Any) -> Iterator[Any]:
    """All expressions, lists and numbers in it, from left to right."""
    waiting = [tree]
    while waiting:
        node = waiting.pop()
        yield node
        waiting += reversed(_parts(node))


def rebuilt(node: Any, replaced: Callable[[Any], Any]) -> Any:
    """A copy in which each node is replaced, from the top. The original stays as it is."""
    node = replaced(node)
    parts = [rebuilt(part, replaced) for part in _parts(node)]
    if not parts:
        return node
    if isinstance(node, list | tuple):
        return type(node)(parts)
    if hasattr(node, "tolist"):
        import numpy

        return numpy.array(parts).view(type(node))
    changed = copy(node)
    changed.update_args(parts)
    return changed


def _terms(node: Any, factor: int, constants: list[int]) -> Iterator[Term]:
    """The terms of a linear expression times a factor. Its constants go to the list."""
    if _is_number(node) or type(node).__name__ == "BoolVal":
        constants.append(factor * int(node))
    elif is_negated(node):
        yield Term(factor, (~node).name, is_negated=True)
    elif is_variable(node):
        yield Term(factor, node.name)
    else:
        for weight, part in _weighted_parts(node):
            yield from _terms(part, factor * int(weight), constants)


def _weighted_parts(node: Any) -> list[tuple[int, Any]]:
    if node.name == "sum":
        return [(1, part) for part in node.args]
    if node.name == "wsum":
        return list(zip(*node.args, strict=True))
    if node.name == "sub":
        return [(1, node.args[0]), (-1, node.args[1])]
    if node.name == "-":
        return [(-1, node.args[0])]
    if node.name == "mul" and _is_number(node.args[0]):
        return [(node.args[0], node.args[1])]
    raise _NotLinear
