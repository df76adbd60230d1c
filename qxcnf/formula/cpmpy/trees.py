"""Walking through CPMpy's objects, which are only read."""

from collections.abc import Callable, Iterator
from copy import copy
from typing import Any


def is_from_cpmpy(thing: object) -> bool:
    """Whether it is an expression, an array of them, or a model."""
    return any(base.__module__.partition(".")[0] == "cpmpy" for base in type(thing).__mro__)


def class_of(node: object) -> str:
    """Unlike its `name`, this cannot be the name that a user gave to a variable."""
    return type(node).__name__


def operator_of(node: Any) -> str:
    """Such as `sum` or `->`. It is "" for any other node."""
    return str(node.name) if class_of(node) == "Operator" else ""


def is_variable(node: object) -> bool:
    return hasattr(node, "lb")


def is_negated(node: object) -> bool:
    return class_of(node) == "NegBoolView"


def is_comparison(node: object) -> bool:
    return class_of(node) == "Comparison"


def is_number(node: object) -> bool:
    return isinstance(node, int) or class_of(node).startswith(("int", "uint", "bool"))


def parts_of(node: Any) -> list[Any]:
    """The arguments of an expression, or the items of a list. A table of integers has none."""
    if isinstance(node, list | tuple):
        return list(node)
    if hasattr(node, "tolist") and node.ndim:
        return [] if node.dtype.kind in "iub" else list(node.tolist())
    if is_variable(node) or not hasattr(node, "args"):
        return []
    return list(node.args)


def nodes_of(tree: Any) -> Iterator[Any]:
    """All expressions, lists and numbers in it, from left to right."""
    waiting = [tree]
    while waiting:
        node = waiting.pop()
        yield node
        waiting += reversed(parts_of(node))


def rebuilt(node: Any, replaced: Callable[[Any], Any]) -> Any:
    """A copy in which each node is replaced, after its parts. The original stays as it is."""
    parts = [rebuilt(part, replaced) for part in parts_of(node)]
    if not parts:
        return replaced(node)
    if isinstance(node, list | tuple):
        return type(node)(parts)
    if hasattr(node, "tolist"):
        import numpy

        return numpy.array(parts, dtype=object if node.dtype == object else None).view(type(node))
    changed = copy(node)
    changed.update_args(parts)
    return replaced(changed)


def weighted_parts(node: Any) -> list[tuple[int, Any]] | None:
    """The terms of a sum, a difference or a multiple, each after its factor."""
    operator = operator_of(node)
    if operator == "sum":
        return [(1, part) for part in node.args]
    if operator == "wsum":
        return [(int(weight), part) for weight, part in zip(*node.args, strict=True)]
    if operator == "sub":
        return [(1, node.args[0]), (-1, node.args[1])]
    if operator == "-":
        return [(-1, node.args[0])]
    if class_of(node) == "Multiplication" and is_number(node.args[0]):
        return [(int(node.args[0]), node.args[1])]
    return None
