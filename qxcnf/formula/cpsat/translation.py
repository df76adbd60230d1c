"""CP-SAT's constraints as inequalities over Booleans, with one for each value of an integer."""

from qxcnf.formula.constraints import Expression
from qxcnf.formula.cpsat.decomposition import Decomposition, Implication
from qxcnf.formula.cpsat.expression import ModelExpression
from qxcnf.formula.cpsat.rules import Affine, total
from qxcnf.formula.encoding import CLAUSES_PER_VALUE, values_of
from qxcnf.formula.linear import Linear
from qxcnf.formula.naming import ValueOf
from qxcnf.formula.translator import Translator


class ModelTranslator(Translator):
    def _translated(self, expression: Expression) -> list[Linear]:
        assert isinstance(expression, ModelExpression)
        for variable in filter(self._integers.__contains__, expression.variables):
            for value in values_of(self._integers[variable]):
                self._declare_value(variable, value)
        parts = Decomposition(expression.operands, self._new_variable, self._boolean_for)
        return list(filter(None, map(self._inequality, parts.implications(expression.is_denied))))

    def _boolean_for(self, variable: int, value: int) -> int | None:
        return self._booleans.get(ValueOf(variable, value))

    def _inequality(self, implication: Implication) -> Linear | None:
        """A false condition adds all that the sum can lack. None if it lacks nothing."""
        conditions, demand = implication
        lacking = -demand.ends(self._integers)[0]
        if lacking <= 0:
            return None
        eased = demand.plus(*(condition.negation().times(lacking) for condition in conditions))
        terms, offset = total([Affine((), eased.offset), *map(self._in_booleans, eased.terms)])
        literals = tuple(variable for variable, _ in terms)
        return Linear(literals, tuple(weight for _, weight in terms), ">=", -offset)

    def _in_booleans(self, term: tuple[int, int]) -> Affine:
        variable, weight = term
        if variable not in self._integers:
            return Affine((term,))
        low = self._integers[variable].low
        values = values_of(self._integers[variable])
        terms = ((self._booleans[ValueOf(variable, v)], weight * (v - low)) for v in values)
        return Affine(tuple(terms), weight * low)

    def least_clauses(self, expression: Expression) -> int:
        """An integer has a term for each value, and a task meets each other one."""
        assert isinstance(expression, ModelExpression)
        own = (self._integers[v] for v in expression.variables if v in self._integers)
        meetings = max(1, len(expression.rule.intervals))
        return CLAUSES_PER_VALUE * meetings * sum(len(values_of(each)) - 1 for each in own)
