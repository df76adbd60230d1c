"""CPMpy's expressions as constraints of CP-SAT, by CPMpy's own interface to it."""

from typing import Any

from cpmpy.solvers.ortools import CPM_ortools
from ortools.sat.python import cp_model

from qxcnf.errors import UsageError
from qxcnf.formula.expression import Expression
from qxcnf.support.messages import quoted


class Translator:
    """All expressions go into one model, where they share the user's variables and nothing else.

    Each gets an interface of its own, so that none leans on the helpers of another.
    """

    def __init__(self) -> None:
        self._model = cp_model.CpModel()
        self._variables: dict[str, Any] = {}
        self.proto: Any = self._model.proto

    def post(self, expression: Expression) -> dict[str, int]:
        """Returns the index of each of its variables."""
        interface = CPM_ortools()
        interface.ort_model = self._model
        interface._varmap = self._variables
        try:
            indices = {each.name: interface.solver_var(each).index for each in expression.objects}
            interface.add(expression.tree)
        except Exception as error:  # CPMpy and OR-Tools raise many kinds
            problem = f"{type(error).__name__}: {quoted(str(error))}"
            raise UsageError(f"CP-SAT cannot take {quoted(expression.text)}: {problem}") from None
        return indices
