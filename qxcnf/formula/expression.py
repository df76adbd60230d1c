"""A constraint of CPMpy's, and what can be read from it without a solver.

CPMpy is never imported for a formula that has none of its expressions.
"""

from collections.abc import Callable, Iterator
from copy import copy
from functools import cached_property
from typing import Any, NamedTuple

from qxcnf.formula.linear import Relation, StatedBound

_RELATIONS: dict[str, Relation] = {"<=": "<=", "<": "<=", ">=": ">=", ">": ">=", "==": "="}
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


class Inequality(NamedTuple):
    """The sum of the terms stands in the relation to the bound."""

    terms: tuple[Term, ...]
    relation: Relation
    bound: int


class _NotLinear(Exception):
    pass


class Expression:
    """`tree` is CPMpy's object, with whole numbers only. `text` is what its author wrote."""

    def __init__(self, tree: Any, text: str, is_rounded: bool = False) -> None:
        self.tree = tree
        self.text = text
        self._is_rounded = is_rounded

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
        comparison = self.tree
        while _is_implication(comparison):
            comparison = comparison.args[1]
        if not _is_comparison(comparison) or comparison.name not in _RELATIONS:
            return None
        if self._is_rounded or not _is_number(comparison.args[1]):
            return None
        is_strict = comparison.name in _STRICT
        return StatedBound(_RELATIONS[comparison.name], int(comparison.args[1]), is_strict)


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
