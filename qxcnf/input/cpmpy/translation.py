"""CPMpy's expressions as inequalities over Booleans.

One that is linear in Booleans is read as it stands. Any other goes through CPMpy's own `to_opb`.
All constraints share one Boolean for each value of an integer, and nothing else. So none leans on
the helpers of another, which a search may take away.
"""

from collections.abc import Callable, Iterator
from typing import Any

from qxcnf.errors import Keyword, UsageError
from qxcnf.formula.expression import (
    Expression,
    is_from_cpmpy,
    is_negated,
    is_variable,
    nodes_of,
)
from qxcnf.formula.linear import Linear
from qxcnf.support.messages import quoted

MAX_VALUES = 10_000  # of one integer
_CLAUSES_PER_TERM = 25  # of a weighted sum of values, at the least


class Translator:
    def __init__(self, new_variable: Callable[[], int]) -> None:
        self._new_variable = new_variable
        self._numbers: dict[str, int] = {}  # by CPMpy's name for a Boolean
        self.encodings: dict[str, Any] = {}  # by the name of an integer of the user's
        self.names: dict[int, str] = {}
        self.booleans: set[int] = set()  # the user's
        self.helpers: set[int] = set()
        self.domains: dict[str, Linear] = {}  # that each integer has one value, under a label

    def declare(self, expression: Expression) -> None:
        """Give numbers to the variables of an expression."""
        for each in expression.objects:
            if each.is_bool() and each.name not in self._numbers:
                self.booleans.add(self._name(each, each.name))
            elif not each.is_bool() and each.name not in self.encodings:
                self._declare_integer(each)

    def as_written(self, expression: Expression) -> Linear | None:
        """The inequality that a declared expression is, if it is linear in Booleans."""
        inequality = expression.inequality
        if inequality is None or not all(each.is_boolean for each in expression.variables):
            return None
        terms, relation, bound = inequality
        literals = (self._numbers[name] * (-1 if negated else 1) for _, name, negated in terms)
        return Linear(tuple(literals), tuple(term.coefficient for term in terms), relation, bound)

    def translated(self, expression: Expression) -> list[Linear]:
        """Inequalities that can hold, through their helpers, exactly if the expression does."""
        import cpmpy

        try:
            return list(self._inequalities(expression.tree))
        except NotImplementedError:  # `to_opb` cannot write a constraint that is false by itself
            never = cpmpy.boolvar()
        try:
            either = list(self._inequalities(expression.tree | never))
        except NotImplementedError as error:
            raise UsageError(
                f"CPMpy cannot make {quoted(expression.text)} linear: {error}"
            ) from None
        return [*either, Linear((self._literal(never),), (1,), "<=", 0)]

    def _declare_integer(self, integer: Any) -> None:
        from cpmpy.transformations.int2bool import IntVarEncDirect

        name, low, high = integer.name, int(integer.lb), int(integer.ub)
        if high - low >= MAX_VALUES:
            problem = f"has more values than the limit of {MAX_VALUES} for clauses; "
            raise UsageError(f"{quoted(name)} {problem}", Keyword("solver"), " cp-sat has none")
        encoding = self.encodings[name] = IntVarEncDirect(integer)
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
        if is_negated(boolean):
            return -self._literal(~boolean)
        if boolean.name not in self._numbers:
            self._numbers[boolean.name] = self._new_variable()
            self.helpers.add(self._numbers[boolean.name])
        return self._numbers[boolean.name]


def least_clauses(expression: Expression) -> int:
    """A low estimate of its size as clauses. An integer in a sum has a term for each value."""
    if all(variable.is_boolean for variable in expression.variables):
        return 0
    from cpmpy.transformations.cse import CSEMap
    from cpmpy.transformations.linearize import decompose_linear
    from cpmpy.transformations.normalize import toplevel_list
    from cpmpy.transformations.safening import no_partial_functions

    widest = max(variable.high - variable.low for variable in expression.variables)
    trees = [expression.tree]
    if widest < MAX_VALUES and not expression.inequality:
        partial_functions = {"div", "mod", "element"}
        trees = no_partial_functions(toplevel_list(trees), safen_toplevel=partial_functions)
        trees = decompose_linear(trees, frozenset(), frozenset(), CSEMap())
    terms = 0
    for node in nodes_of(trees):
        if getattr(node, "name", "") in ("==", "!=") and _is_single_value(*node.args):
            terms -= node.args[0].ub - node.args[0].lb  # one Boolean says that
        elif is_variable(node):
            terms += node.ub - node.lb
    return _CLAUSES_PER_TERM * int(terms)


def _is_single_value(left: Any, right: Any) -> bool:
    return is_variable(left) and not is_from_cpmpy(right)
