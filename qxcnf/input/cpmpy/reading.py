"""Taking in CPMpy's constraints. What cannot be taken exactly is refused, and never rounded."""

import math
import sys
from numbers import Integral, Number
from typing import Any

from qxcnf.errors import UsageError
from qxcnf.formula.expression import Expression, nodes_of, rebuilt
from qxcnf.support.messages import quoted

# A whole number is at most 1.5 exactly if it is at most 1, and below 1.5 exactly if below 2.
_EXACT_ROUNDING = {"<=": math.floor, ">": math.floor, ">=": math.ceil, "<": math.ceil}


def constraints_in(thing: Any) -> list[Any]:
    """The single constraints of a model, an array, or nested lists."""
    if hasattr(thing, "constraints"):
        thing = thing.constraints
    elif hasattr(thing, "flat") and thing.ndim:
        thing = list(thing.flat)
    if not isinstance(thing, list | tuple):
        return [thing]
    return [constraint for part in thing for constraint in constraints_in(part)]


def expression_of(constraint: Any, where: str) -> Expression:
    """`where` opens any message."""
    _require_version()
    text = str(constraint)
    if not (hasattr(constraint, "is_bool") and constraint.is_bool()):
        raise UsageError(f"{where}{quoted(text)} is a number, not a constraint")
    nodes = list(nodes_of(constraint))
    if any(type(node).__name__ == "DirectConstraint" for node in nodes):
        problem = "is a DirectConstraint, which CPMpy cannot evaluate: use its global constraint"
        raise UsageError(f"{where}{quoted(text)} {problem}")
    inexact = list(filter(_is_inexact, nodes))
    if not inexact:
        return Expression(constraint, text)

    def whole(node: Any) -> Any:
        if _is_inexact(node):
            if not _is_whole(node):
                raise UsageError(f"{where}{quoted(text)} holds {node}, which is no whole number")
            return int(node)
        if type(node).__name__ == "Comparison" and node.name in _EXACT_ROUNDING:
            left, right = node.args
            if _is_inexact(right) and math.isfinite(right):
                return type(node)(node.name, left, _EXACT_ROUNDING[node.name](right))
        return node

    is_rounded = not all(map(_is_whole, inexact))
    return Expression(rebuilt(constraint, whole), text, is_rounded)


def _is_inexact(node: object) -> bool:
    return isinstance(node, Number) and not isinstance(node, Integral)


def _is_whole(number: Any) -> bool:
    return math.isfinite(number) and number == int(number)


def _require_version() -> None:
    version = getattr(sys.modules["cpmpy"], "__version__", "0")
    if version.startswith(("0", "1.0.")):
        advice = "pip install 'qxcnf[cpmpy]' brings it"
        raise UsageError(f"CPMpy's expressions need CPMpy 1.1 or later, not {version}: {advice}")
