"""CPMpy's expressions as constraints of CP-SAT, by CPMpy's own interface to it."""

from collections.abc import Mapping
from typing import Any

from cpmpy.solvers.ortools import CPM_ortools
from ortools.sat.python import cp_model

from qxcnf.errors import UsageError
from qxcnf.formula.constraints import Expression
from qxcnf.formula.cpmpy.expression import CpmpyExpression, own_name
from qxcnf.formula.cpmpy.workarounds import safe_to_translate
from qxcnf.support.messages import quoted


def post_expression(expression: Expression, proto: Any, indices: Mapping[int, int]) -> None:
    """Add it to a model that has its variables at these indices.

    Each expression gets an interface of its own, so that none leans on the helpers of another.
    """
    assert isinstance(expression, CpmpyExpression)
    interface = CPM_ortools()
    interface.ort_model = cp_model.CpModel(proto)
    interface._varmap = {
        own_name(number): cp_model.IntVar(proto, index) for number, index in indices.items()
    }
    tree = safe_to_translate(expression.own_tree)
    try:
        interface.add(tree)
    except Exception as error:  # CPMpy and OR-Tools raise many kinds
        problem = f"{type(error).__name__}: {quoted(str(error))}"
        raise UsageError(f"CP-SAT cannot take {quoted(expression.text())}: {problem}") from None
