"""Every global constraint and function of CPMpy's means the same on every path."""

import inspect
from itertools import product

import pytest

import qxcnf

pytestmark = [pytest.mark.large_import, pytest.mark.usefixtures("in_process")]

ABSTRACT = {"GlobalConstraint", "GlobalFunction"}
REFUSED = {"DirectConstraint", "FloatSum"}
AUTOMATON = [("A", 0, "A"), ("A", 1, "B"), ("B", 0, "A"), ("B", 1, "B")]
DIAGRAM = [("r", 0, "a"), ("r", 1, "b"), ("a", 1, "t"), ("b", 0, "t"), ("b", 2, "t")]

# Each gets the module with the class, and variables: x, y and z from 0 to 2, n from -1 to 1,
# w from -1 to 3, and the Booleans p and q.
TABLE = {
    "AllDifferent": [lambda c, v: c(v.x, v.y, v.n), lambda c, v: c(v.x + 1, v.y, 2)],
    "AllDifferentExceptN": [lambda c, v: c([v.x, v.y, v.n], [1, -1])],
    "AllDifferentExcept0": [lambda c, v: c(v.x, v.y, v.n)],
    "AllEqual": [lambda c, v: c(v.x, v.y, v.n)],
    "AllEqualExceptN": [lambda c, v: c([v.x, v.y, v.n], 0)],
    "Circuit": [
        lambda c, v: c(v.x, v.y, v.z),
        lambda c, v: c(v.w, v.n),
        lambda c, v: c(v.x + v.n, 2 - v.y, v.z),
    ],
    "Inverse": [lambda c, v: c([v.x, v.y], [v.n, v.z])],
    "Table": [lambda c, v: c([v.x, v.n], [[0, 1], [2, -1], [5, 0], [0, 1]])],
    "ShortTable": [lambda c, v: c([v.x, v.n], [[0, "*"], ["*", -1], [0, -1]])],
    "NegativeTable": [lambda c, v: c([v.x, v.n], [[0, 1], [2, -1], [5, 0]])],
    "Regular": [lambda c, v: c([v.x, v.w], AUTOMATON, "A", ["B"])],
    "MDD": [lambda c, v: c([v.x, v.w], DIAGRAM)],
    "IfThenElse": [lambda c, v: c(v.p, v.q, v.x > 1)],
    "InDomain": [lambda c, v: c(v.w, [0, 2, 2, 7]), lambda c, v: c(v.x + v.n, [0, 3])],
    "Xor": [lambda c, v: c([v.p, v.q, v.x > 0])],
    "Cumulative": [
        lambda c, v: c([v.x, v.y], [v.n, 2], demand=[1, 1], capacity=1),
        lambda c, v: c([v.x, 1], [1, 1], [v.y, 2], [v.n, 1], v.z),
        lambda c, v: c([v.x, v.y], [0, v.z], demand=[1, 0], capacity=v.n),
    ],
    "CumulativeOptional": [
        lambda c, v: c([v.x, 1], [v.n, 2], demand=[1, 1], capacity=1, is_present=[v.p, v.q]),
        lambda c, v: c([v.x, 1], [1, 1], [v.y, 2], [v.n, 1], 1, [v.p, v.q]),
        lambda c, v: c([v.x], [1], demand=[1], capacity=v.n, is_present=[v.p]),
    ],
    "Reservoir": [
        lambda c, v: c([v.x, v.y], [-1, 1], 0, 1),
        lambda c, v: c([v.x, v.w, 1], [2, -1, 1], -1, 2),
    ],
    "ReservoirOptional": [
        lambda c, v: c([v.x, v.y], [-1, 1], 0, 1, [v.p, v.q]),
        lambda c, v: c([v.x], [2], 0, 1, [v.p]),
    ],
    "NoOverlap": [
        lambda c, v: c([v.x, v.y], [v.n, 2]),
        lambda c, v: c([v.x, 0], [v.n, 2], [v.y, 2]),
    ],
    "NoOverlapOptional": [
        lambda c, v: c([v.x, 0], [v.n, 2], is_present=[v.p, v.q]),
        lambda c, v: c([v.x, 0], [v.n, 2], [v.y, 2], [v.p, v.q]),
    ],
    "Precedence": [lambda c, v: c([v.x, v.y, v.z], [0, 1, 2]), lambda c, v: c([v.x, v.w], [2, 1])],
    "GlobalCardinalityCount": [
        lambda c, v: c([v.x, v.y], [0, 2], [v.z, 1]),
        lambda c, v: c([v.x, v.y], [0, 2], [v.z, v.n], closed=True),
    ],
    "Increasing": [lambda c, v: c(v.n, v.x, v.y)],
    "Decreasing": [lambda c, v: c(v.x, v.y, v.n)],
    "IncreasingStrict": [lambda c, v: c(v.n, v.x, v.y)],
    "DecreasingStrict": [lambda c, v: c(v.x, v.y, v.n)],
    "LexLess": [lambda c, v: c([v.x, v.y], [v.z, v.n])],
    "LexLessEq": [lambda c, v: c([v.x, v.y], [v.z, v.n])],
    "LexChainLess": [lambda c, v: c([[v.x, v.y], [v.z, 1], [2, 0]])],
    "LexChainLessEq": [lambda c, v: c([[v.x, v.y], [v.z, 1], [2, 0]])],
    "Minimum": [lambda c, v: c([v.x, v.w]) == v.n],
    "Maximum": [lambda c, v: c([v.x, v.n]) >= v.y],
    "Abs": [lambda c, v: c(v.w) == v.x],
    "Multiplication": [lambda c, v: c(v.w, v.n) == v.x, lambda c, v: c(v.p, v.w) < v.n],
    "Division": [lambda c, v: c(v.w, v.x) == v.n, lambda c, v: c(v.x, v.n) != 1],
    "Modulo": [lambda c, v: c(v.w, v.x) == v.n, lambda c, v: c(v.w, v.n - 1) <= 0],
    "Power": [lambda c, v: c(v.w, 2) > v.x, lambda c, v: c(v.n, 3) == v.w],
    "Element": [lambda c, v: c([v.x, 1, v.y], v.w) == 1, lambda c, v: c([3, 1], v.w) != v.x],
    "NDElement": [lambda c, v: c([[v.y, 1], [0, 2]], [v.x, v.n]) >= 1],
    "Count": [lambda c, v: c([v.x, v.y], v.n) == v.z],
    "Among": [lambda c, v: c([v.x, v.y], [1, 1, 2]) == v.z],
    "NValue": [lambda c, v: c([v.x, v.y, v.n]) == 2],
    "NValueExcept": [lambda c, v: c([v.x, v.y, v.n], 0) == 1],
}
CONTEXTS = {
    "plain": lambda constraint, switch: constraint,
    "negated": lambda constraint, switch: ~constraint,
    "implied": lambda constraint, switch: switch.implies(constraint),
    "reified": lambda constraint, switch: switch == constraint,
}


def classes():
    from cpmpy.expressions import globalconstraints, globalfunctions

    return {
        name: kind
        for module in (globalconstraints, globalfunctions)
        for name, kind in inspect.getmembers(module, inspect.isclass)
        if kind.__module__ == module.__name__
    }


class Variables:
    def __init__(self):
        import cpmpy

        self.x, self.y, self.z = (cpmpy.intvar(0, 2, name=name) for name in "xyz")
        self.n, self.w = cpmpy.intvar(-1, 1, name="n"), cpmpy.intvar(-1, 3, name="w")
        self.p, self.q, self.switch = (cpmpy.boolvar(name=name) for name in ("p", "q", "switch"))


def test_the_table_has_all_of_them():
    assert classes().keys() == TABLE.keys() | ABSTRACT | REFUSED


def test_what_cannot_be_evaluated_is_refused():
    v = Variables()
    with pytest.raises(qxcnf.UsageError, match="DirectConstraint"):
        qxcnf.find_mus([classes()["DirectConstraint"]("AddAllDifferent", [v.x, v.y])])
    with pytest.raises(qxcnf.UsageError, match="not a constraint"):
        qxcnf.find_mus([classes()["FloatSum"]([0.5], [v.x])])


def models_by_cp_sat(formula, assignments):
    from qxcnf.solvers.cpsat.engine import Engine

    engine = Engine(formula.naming.integers)
    for values in assignments:
        domains = {variable: (value, value) for variable, value in values.items()}
        yield engine.solve(formula.constraints, domains=domains).has_model


def models_by_clauses(formula, assignments):
    from pysat.solvers import Solver

    boolean_for = {meaning: v for v, meaning in formula.encoded().naming.values.items()}
    with Solver(name="cadical195", bootstrap_with=map(list, formula.clauses)) as solver:
        for values in assignments:
            yield solver.solve([boolean_for.get((v, x), v if x else -v) for v, x in values.items()])


@pytest.mark.parametrize("models", [models_by_cp_sat, models_by_clauses])
@pytest.mark.parametrize("context", CONTEXTS)
@pytest.mark.parametrize("name", TABLE)
def test_against_value(name, context, models):
    from cpmpy.expressions.utils import argval
    from cpmpy.transformations.get_variables import get_variables

    for make in TABLE[name]:
        v = Variables()
        constraint = CONTEXTS[context](make(classes()[name], v), v.switch)
        formula = qxcnf.build_formula([constraint])
        numbers = formula.constraints[0].numbers
        variables = get_variables(constraint)
        rows = list(product(*(range(each.lb, each.ub + 1) for each in variables)))
        assignments = [
            {numbers[each.name]: x for each, x in zip(variables, row, strict=True)} for row in rows
        ]
        for row, values, has_model in zip(
            rows, assignments, models(formula, assignments), strict=True
        ):
            for variable, value in zip(variables, row, strict=True):
                variable._value = bool(value) if variable.is_bool() else value
            truth = bool(argval(constraint))
            assert has_model == truth == formula.constraints[0].holds(values), (
                constraint,
                variables,
                row,
            )
