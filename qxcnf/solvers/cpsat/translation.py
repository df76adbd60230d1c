"""CPMpy's expressions as constraints of CP-SAT, by CPMpy's own interface to it."""

import re

from cpmpy.solvers.ortools import CPM_ortools
from ortools.sat.python import cp_model

from qxcnf.errors import UsageError
from qxcnf.formula.constraints import Expression
from qxcnf.formula.cpmpy.expression import CpmpyExpression, own_name
from qxcnf.formula.cpmpy.trees import (
    class_of,
    is_negated,
    is_number,
    is_variable,
    nodes_of,
    parts_of,
)
from qxcnf.formula.cpmpy.workarounds import safe_to_translate
from qxcnf.solvers.cpsat.templates import Template, template_from
from qxcnf.support.messages import quoted

# Nodes that say nothing but their names and their arguments.
_PLAIN = {"Comparison", "Operator", "Multiplication", "AllDifferent", "list", "tuple"}

_of_shape: dict[tuple[object, ...], Template] = {}


def translated(expression: Expression) -> Template:
    """A loop makes many expressions that differ only in their variables. Those share one."""
    assert isinstance(expression, CpmpyExpression)
    shape = _shape(expression)
    if shape is None:
        return _by_cpmpy(expression)
    if shape not in _of_shape:
        _of_shape[shape] = _by_cpmpy(expression)
    return _of_shape[shape]


def _shape(expression: CpmpyExpression) -> tuple[object, ...] | None:
    places = {number: place for place, number in enumerate(expression.variables)}
    shape: list[object] = []
    for node in nodes_of(expression.tree):
        if is_variable(node):
            place = places[abs(expression.literal_for(node))]
            shape.append((place, is_negated(node), node.is_bool(), int(node.lb), int(node.ub)))
        elif is_number(node):
            shape.append((class_of(node), int(node)))
        elif class_of(node) in _PLAIN:
            shape.append((class_of(node), getattr(node, "name", ""), len(parts_of(node))))
        else:
            return None
    return tuple(shape)


def _by_cpmpy(expression: CpmpyExpression) -> Template:
    """Each expression gets an interface of its own, so that none leans on another's helpers."""
    interface = CPM_ortools()
    proto = interface.ort_model.proto
    for index, number in enumerate(expression.variables):
        own = expression.own_variables[number]
        proto.variables.add().domain.extend([int(own.lb), int(own.ub)])
        interface._varmap[own_name(number)] = cp_model.IntVar(proto, index)
    tree = safe_to_translate(expression.own_tree)
    try:
        interface.add(tree)
    except Exception as error:  # CPMpy and OR-Tools raise many kinds
        problem = f"{type(error).__name__}: {quoted(str(error))}"
        raise UsageError(f"CP-SAT cannot take {quoted(expression.text())}: {problem}") from None
    variables = len(expression.variables)
    helpers = [list(each.domain) for each in list(proto.variables)[variables:]]
    text = "".join(f"constraints {{ {each} }} " for each in proto.constraints)
    return template_from(re.sub(r'name: ".*"', "", text), variables, helpers)
