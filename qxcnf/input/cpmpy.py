"""Taking in CPMpy's constraints. What cannot be taken exactly is refused, and never rounded."""

import math
import sys
from collections.abc import Iterator, Mapping
from numbers import Integral, Number
from typing import Any

from qxcnf.errors import UsageError
from qxcnf.formula.cpmpy.expression import CpmpyExpression
from qxcnf.formula.cpmpy.printing import text_of
from qxcnf.formula.cpmpy.trees import class_of, is_comparison, nodes_of, parts_of, rebuilt
from qxcnf.support.messages import quoted

# A whole number is at most 1.5 exactly if it is at most 1, and below 1.5 exactly if below 2.
_EXACT_ROUNDING = {"<=": math.floor, ">": math.floor, ">=": math.ceil, "<": math.ceil}


def constraints_in(thing: Any) -> list[Any]:
    """The single constraints of a model, an array, or nested lists."""
    if hasattr(thing, "constraints"):
        return [
            *constraints_in(thing.constraints),
            *conditions_of(getattr(thing, "objective_", None)),
        ]
    if hasattr(thing, "flat") and thing.ndim:
        thing = list(thing.flat)
    if not isinstance(thing, list | tuple):
        return [thing]
    return [constraint for part in thing for constraint in constraints_in(part)]


def conditions_of(objective: Any) -> Iterator[Any]:
    """CPMpy finds no solution for which the objective is undefined, so that is a constraint too."""
    waiting = list(getattr(objective, "vars", [objective]))  # a sum with fractions has no `args`
    while waiting:
        node = waiting.pop()
        if hasattr(node, "is_bool") and node.is_bool():  # it is false where a part is undefined
            continue
        waiting += parts_of(node)
        for condition in _conditions(node):
            condition.set_description(f"the objective's {text_of(node)} is defined")
            yield condition


def _conditions(node: Any) -> Iterator[Any]:
    """Those under which a partial function has a value, unless the domains see to them."""
    from cpmpy.expressions.utils import get_bounds

    if class_of(node) in ("Division", "Modulo"):
        low, high = get_bounds(node.args[1])
        if low <= 0 <= high:
            import cpmpy

            yield cpmpy.BoolVal(False) if low == high else node.args[1] != 0
    elif class_of(node) in ("Element", "NDElement"):
        array, *indices = node.args
        for index, size in zip(indices, getattr(array, "shape", [len(array)]), strict=True):
            low, high = get_bounds(index)
            if low < 0:
                yield index >= 0
            if high >= size:
                yield index < size


def expression_of(constraint: Any, numbers: Mapping[str, int], where: str = "") -> CpmpyExpression:
    """`numbers` will have its variables by the time it is used. `where` opens any message."""
    _require_version()

    def refusal(problem: str) -> UsageError:
        return UsageError(f"{where}{quoted(str(constraint))} {problem}")

    if not (hasattr(constraint, "is_bool") and constraint.is_bool()):
        raise refusal("is a number, not a constraint")
    nodes = list(nodes_of(constraint))
    if any(class_of(node) == "DirectConstraint" for node in nodes):
        raise refusal(
            "is a DirectConstraint, which CPMpy cannot evaluate: use its global constraint"
        )
    if not any(map(_is_inexact, nodes)):
        return CpmpyExpression(constraint, numbers)

    def whole(node: Any) -> Any:
        if is_comparison(node) and node.name in _EXACT_ROUNDING:
            left, right = node.args
            if _is_inexact(right) and math.isfinite(right):
                return type(node)(node.name, left, _EXACT_ROUNDING[node.name](right))
        if _is_inexact(node) and math.isfinite(node) and node == int(node):
            return int(node)
        return node

    tree = rebuilt(constraint, whole)
    for fraction in filter(_is_inexact, nodes_of(tree)):
        raise refusal(f"holds {fraction}, which is no whole number")
    return CpmpyExpression(tree, numbers, source=constraint)


def _is_inexact(node: object) -> bool:
    return isinstance(node, Number) and not isinstance(node, Integral)


def _require_version() -> None:
    version = getattr(sys.modules["cpmpy"], "__version__", "0")
    if version.startswith(("0", "1.0.")):
        advice = "pip install 'qxcnf[cpmpy]' brings it"
        raise UsageError(f"CPMpy's expressions need CPMpy 1.1 or later, not {version}: {advice}")
