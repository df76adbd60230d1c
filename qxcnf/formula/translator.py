"""What a modelling library provides, so that a SAT solver can take its expressions."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping

from qxcnf.errors import UsageError
from qxcnf.formula.constraints import Expression, Integer
from qxcnf.formula.linear import TOO_LARGE, Linear
from qxcnf.formula.naming import ValueOf
from qxcnf.support.messages import quoted


class Translator(ABC):
    """It adds to `values` the Booleans of each integer that has none yet."""

    def __init__(
        self,
        integers: Mapping[int, Integer],
        values: dict[int, ValueOf],
        new_variable: Callable[[], int],
    ) -> None:
        self._integers = integers
        self._values = values
        self._booleans = {meaning: boolean for boolean, meaning in values.items()}
        self._new_variable = new_variable

    def inequalities(self, expression: Expression) -> list[Linear]:
        """They can hold, through their helpers, exactly if the expression does."""
        if expression.linear and self._integers.keys().isdisjoint(expression.variables):
            inequalities = [expression.linear]
        else:
            inequalities = self._translated(expression)
        if any(linear.is_too_large for linear in inequalities):
            raise UsageError(f"{quoted(expression.text())}: {TOO_LARGE}")
        return inequalities

    @abstractmethod
    def least_clauses(self, expression: Expression) -> int:
        """A low estimate, since translating takes long."""

    @abstractmethod
    def _translated(self, expression: Expression) -> list[Linear]:
        """For an expression that is not linear in Booleans."""

    def _declare_value(self, integer: int, value: int) -> int:
        """The Boolean that says that the integer has this value."""
        meaning = ValueOf(integer, value)
        if meaning not in self._booleans:
            self._booleans[meaning] = self._new_variable()
            self._values[self._booleans[meaning]] = meaning
        return self._booleans[meaning]
