"""CPMpy's expressions as linear constraints, by its own `to_opb`. CPMpy is imported only here.

All constraints share one Boolean for each value of an integer, and nothing else. So none leans on
the helpers of another, which a search may take away.
"""

from collections.abc import Callable, Iterator
from typing import Any

from qxcnf.errors import UsageError
from qxcnf.model.linear import Linear
from qxcnf.support.messages import quoted

MAX_VALUES = 10_000  # of one integer


def is_from_cpmpy(thing: object) -> bool:
    """Whether it is an expression, an array of them, or a model."""
    return any(base.__module__.partition(".")[0] == "cpmpy" for base in type(thing).__mro__)


def constraints_in(thing: Any) -> list[Any]:
    """The single constraints of a model, an array, or nested lists."""
    if hasattr(thing, "constraints"):
        thing = thing.constraints
    elif hasattr(thing, "flat") and thing.ndim:
        thing = list(thing.flat)
    if not isinstance(thing, list | tuple):
        return [thing]
    return [constraint for part in thing for constraint in constraints_in(part)]


class Translator:
    def __init__(self, new_variable: Callable[[], int]) -> None:
        self._new_variable = new_variable
        self._numbers: dict[str, int] = {}  # by CPMpy's name for a Boolean
        self.encodings: dict[str, Any] = {}  # by the name of an integer of the user's
        self._ranges: dict[str, tuple[int, int]] = {}
        self.names: dict[int, str] = {}
        self.helpers: set[int] = set()
        self.domains: dict[str, Linear] = {}  # that each integer has one value, under a label

    def translate(self, constraint: Any) -> list[Linear]:
        import cpmpy
        from cpmpy.transformations.get_variables import get_variables

        if not (hasattr(constraint, "is_bool") and constraint.is_bool()):
            raise UsageError(f"{quoted(str(constraint))} is a number, not a constraint")
        for variable in get_variables(constraint):
            self._declare(variable)
        try:
            return list(self._inequalities(constraint))
        except NotImplementedError:  # `to_opb` cannot write a constraint that is false by itself
            never = cpmpy.boolvar()
        try:
            either = list(self._inequalities(constraint | never))
        except NotImplementedError as error:
            raise UsageError(
                f"CPMpy cannot make {quoted(str(constraint))} linear: {error}"
            ) from None
        return [*either, Linear((self._literal(never),), (1,), "<=", 0)]

    def _declare(self, variable: Any) -> None:
        from cpmpy.transformations.int2bool import IntVarEncDirect

        name = variable.name
        low, high = map(int, variable.get_bounds())
        if name in self._ranges:
            if self._ranges[name] != (low, high):
                raise UsageError(f"two of CPMpy's variables are named {quoted(name)}")
            return
        self._ranges[name] = (low, high)
        if variable.is_bool():
            self._name(variable, name)
            return
        if high - low >= MAX_VALUES:
            raise UsageError(f"{quoted(name)} has more values than the limit of {MAX_VALUES}")
        encoding = self.encodings[name] = IntVarEncDirect(variable)
        values = [self._name(encoding.eq(v), f"{name}={v}") for v in range(low, high + 1)]
        self.domains[f"{name} has one value"] = Linear(tuple(values), (1,) * len(values), "=", 1)

    def _name(self, boolean: Any, name: str) -> int:
        number = self._numbers[boolean.name] = self._new_variable()
        self.names[number] = name
        return number

    def _inequalities(self, constraint: Any) -> Iterator[Linear]:
        from cpmpy.transformations.cse import CSEMap
        from cpmpy.transformations.to_opb import to_opb

        for comparison in to_opb(constraint, CSEMap(), dict(self.encodings)):
            weighted_sum, bound = comparison.args
            weights, booleans = weighted_sum.args
            literals = tuple(map(self._literal, booleans))
            yield Linear(literals, tuple(map(int, weights)), ">=", int(bound))

    def _literal(self, boolean: Any) -> int:
        from cpmpy.expressions.variables import NegBoolView

        if isinstance(boolean, NegBoolView):
            return -self._literal(~boolean)
        if boolean.name not in self._numbers:
            self._numbers[boolean.name] = self._new_variable()
            self.helpers.add(self._numbers[boolean.name])
        return self._numbers[boolean.name]
