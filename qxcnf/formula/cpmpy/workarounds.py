"""Where CPMpy's decomposition of a global differs from its `value()`, or that value takes too long.

`tests/linear/test_globals.py` compares the two for every global.
"""

from collections.abc import Callable, Mapping
from itertools import compress
from operator import add
from typing import Any

import cpmpy
from cpmpy.expressions.utils import argvals, get_bounds, implies

from qxcnf.formula.cpmpy.trees import class_of, nodes_of, rebuilt

Decomposition = tuple[list[Any], list[Any]]  # what gives the value, and what always holds


def safe_to_translate(tree: Any) -> Any:
    return _with(tree, _FOR_TRANSLATING)


def quick_to_evaluate(tree: Any) -> Any:
    return _with(tree, _FOR_EVALUATING)


def _with(tree: Any, replacements: Mapping[str, Callable[[Any], Any]]) -> Any:
    if replacements.keys().isdisjoint(map(class_of, nodes_of(tree))):
        return tree
    return rebuilt(tree, lambda node: replacements.get(class_of(node), lambda same: same)(node))


def _all_conditional(decomposition: Decomposition) -> Decomposition:
    """CPMpy lists constraints as always holding that hold only if the global does."""
    value, defining = decomposition
    return [*value, *defining], []


def _circuit(node: Any) -> Any:
    node.decompose_linear_positive = lambda: _all_conditional(
        type(node).decompose_linear_positive(node)
    )
    return node


def _regular(node: Any) -> Any:
    """Its linear form takes a value without any transition for impossible. Both forms change it."""

    def fresh() -> Any:
        return cpmpy.Regular(*node.args)

    node.decompose = node.decompose_linear = lambda: fresh().decompose()
    node.decompose_positive = lambda: fresh().decompose_positive()
    node.decompose_linear_positive = lambda: _all_conditional(fresh().decompose_linear_positive())
    return node


def _among(node: Any) -> Any:
    """A repeated value would count twice."""
    array, values = node.args
    return cpmpy.Among(array, list(dict.fromkeys(values)))


def _no_overlap_optional(node: Any) -> Any:
    """A task that is present has no negative duration."""
    durations, presences = node.args[1], node.args[-1]
    tasks = zip(durations, presences, strict=True)
    doubtful = [
        implies(present, lasts >= 0) for lasts, present in tasks if get_bounds(lasts)[0] < 0
    ]
    return cpmpy.all([node, *doubtful]) if doubtful else node


def _with_capacity(node: Any) -> Any:
    """Even with no task at work, the capacity is not negative."""
    capacity = node.args[-2] if class_of(node) == "CumulativeOptional" else node.args[-1]
    return cpmpy.all([node, capacity >= 0]) if get_bounds(capacity)[0] < 0 else node


def _cumulative_by_starts(node: Any) -> Any:
    """CPMpy goes through every moment of the horizon. The load rises only where a task starts."""

    def value() -> bool:
        arguments = argvals(node.args)
        is_optional = class_of(node) == "CumulativeOptional"
        presences = arguments.pop() if is_optional else [True] * len(arguments[0])
        starts, durations, *maybe_ends, demands, capacity = arguments
        ends = maybe_ends[0] if maybe_ends else list(map(add, starts, durations))
        tasks = list(compress(zip(starts, durations, ends, demands, strict=True), presences))
        if any(
            min(lasts, demand) < 0 or start + lasts != end for start, lasts, end, demand in tasks
        ):
            return False
        loads = (sum(own for a, _, b, own in tasks if a <= start < b) for start, *_ in tasks)
        return bool(max(loads, default=0) <= capacity)

    node.value = value
    return node


_FOR_TRANSLATING: dict[str, Callable[[Any], Any]] = {
    "Among": _among,
    "Circuit": _circuit,
    "Cumulative": _with_capacity,
    "CumulativeOptional": _with_capacity,
    "NoOverlapOptional": _no_overlap_optional,
    "Regular": _regular,
}
_FOR_EVALUATING = dict.fromkeys(["Cumulative", "CumulativeOptional"], _cumulative_by_starts)
