"""CPMpy's expressions as inequalities over Booleans.

One that is linear in Booleans is read as it stands. Any other goes through CPMpy's own `to_opb`.
All constraints share one Boolean for each value of an integer, and nothing else. So none leans on
the helpers of another, which a search may take away.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import cpmpy
from cpmpy.transformations.cse import CSEMap
from cpmpy.transformations.int2bool import IntVarEncDirect
from cpmpy.transformations.linearize import decompose_linear
from cpmpy.transformations.normalize import toplevel_list
from cpmpy.transformations.safening import no_partial_functions
from cpmpy.transformations.to_opb import to_opb

from qxcnf.errors import UsageError
from qxcnf.formula.constraints import Expression, Integer
from qxcnf.formula.cpmpy.expression import CpmpyExpression, own_name
from qxcnf.formula.cpmpy.trees import is_comparison, is_negated, is_number, is_variable, nodes_of
from qxcnf.formula.cpmpy.workarounds import safe_to_translate
from qxcnf.formula.encoding import CLAUSES_PER_VALUE, MAX_VALUES, values_of
from qxcnf.formula.linear import Linear
from qxcnf.formula.naming import ValueOf
from qxcnf.formula.translator import Translator
from qxcnf.support.messages import quoted


class CpmpyTranslator(Translator):
    def __init__(
        self,
        integers: Mapping[int, Integer],
        values: dict[int, ValueOf],
        new_variable: Callable[[], int],
    ) -> None:
        super().__init__(integers, values, new_variable)
        self._numbers: dict[str, int] = {}  # by CPMpy's name for a Boolean
        self._encodings: dict[str, Any] = {}  # by CPMpy's name for an integer

    def _translated(self, expression: Expression) -> list[Linear]:
        assert isinstance(expression, CpmpyExpression)
        for number, variable in expression.own_variables.items():
            if number not in self._integers:
                self._numbers[variable.name] = number
            elif variable.name not in self._encodings:
                self._declare_integer(number, variable)
        tree = safe_to_translate(expression.own_tree)
        try:
            return list(self._by_cpmpy(tree))
        except NotImplementedError:  # `to_opb` cannot write a constraint that is false by itself
            never = cpmpy.boolvar()
        try:
            either = list(self._by_cpmpy(never | tree))
        except NotImplementedError as error:
            problem = f"CPMpy cannot make {quoted(expression.text())} linear: {error}"
            raise UsageError(problem) from None
        return [*either, Linear((self._literal(never),), (1,), "<=", 0)]

    def _declare_integer(self, number: int, variable: Any) -> None:
        values = values_of(self._integers[number])
        encoding = self._encodings[own_name(number)] = IntVarEncDirect(variable)
        for value in values:
            self._numbers[encoding.eq(value).name] = self._declare_value(number, value)

    def _by_cpmpy(self, constraint: Any) -> Iterator[Linear]:
        for comparison in to_opb(constraint, CSEMap(), dict(self._encodings)):
            weighted_sum, bound = comparison.args
            weights, booleans = weighted_sum.args
            literals = tuple(map(self._literal, booleans))
            yield Linear(literals, tuple(map(int, weights)), ">=", int(bound))

    def _literal(self, boolean: Any) -> int:
        if is_negated(boolean):
            return -self._literal(~boolean)
        if boolean.name not in self._numbers:
            self._numbers[boolean.name] = self._new_variable()
        return self._numbers[boolean.name]

    def least_clauses(self, expression: Expression) -> int:
        """An integer has a term for each value."""
        assert isinstance(expression, CpmpyExpression)
        integers = [self._integers[v] for v in expression.variables if v in self._integers]
        if not integers:
            return 0
        trees = [expression.tree]
        if max(each.high - each.low for each in integers) < MAX_VALUES and not expression.linear:
            trees = toplevel_list([safe_to_translate(expression.own_tree)])
            trees = no_partial_functions(trees, safen_toplevel={"div", "mod", "element"})
            trees = decompose_linear(trees, frozenset(), frozenset(), CSEMap())
        terms = 0
        for node in nodes_of(trees):
            if is_comparison(node) and node.name in ("==", "!=") and _is_single_value(*node.args):
                terms -= node.args[0].ub - node.args[0].lb  # one Boolean says that
            elif is_variable(node):
                terms += node.ub - node.lb
        return CLAUSES_PER_VALUE * int(terms)


def _is_single_value(left: Any, right: Any) -> bool:
    return is_variable(left) and is_number(right)
