"""CP-SAT's constraints as their author would write them in Python, less the `model.add_`."""

from collections.abc import Iterable

from qxcnf.formula.cpsat.rules import INFINITY, MINUS_INFINITY, Affine, Operands, Rule
from qxcnf.formula.folding import Term, list_items, shortened, sum_text

_OPERATORS = {"int_div": " // ", "int_mod": " % ", "int_prod": "*"}


class Printing:
    """It has a method for each kind."""

    def __init__(self, operands: Operands, is_brief: bool) -> None:
        self._own = operands
        self._is_brief = is_brief

    def text(self) -> str:
        rule = self._own.rule
        text: str = getattr(self, rule.kind)() if rule.kind else "True"
        if not rule.enforcement:
            return text
        is_call = text.endswith(")") and text.partition("(")[0].isidentifier()
        conditions = self._items(map(self._literal, self._own.enforcement))
        return f"{text if is_call else f'({text})'}.only_enforce_if({conditions})"

    def sum(self, expression: Affine) -> str:
        terms = [Term(weight, self._own.variables[v].name) for v, weight in expression.terms]
        if expression.offset:
            terms.append(Term(expression.offset, ""))
        text = sum_text(terms, self._is_brief)
        return shortened(text) if self._is_brief else text

    def _factor(self, expression: Affine) -> str:
        is_simple = len(expression.terms) + bool(expression.offset) <= 1
        is_bare = is_simple and all(weight == 1 for _, weight in expression.terms)
        return self.sum(expression) if is_bare else f"({self.sum(expression)})"

    def _literal(self, literal: Affine) -> str:
        if not literal.terms:
            return str(bool(literal.offset))
        return f"~{self.sum(literal.negation())}" if literal.offset else self.sum(literal)

    def _items(self, texts: Iterable[str]) -> str:
        return ", ".join(list_items(list(texts), self._is_brief))

    def _sums(self, expressions: Iterable[Affine]) -> str:
        return f"[{self._items(map(self.sum, expressions))}]"

    def _list(self, items: Iterable[object]) -> str:
        return f"[{self._items(map(str, items))}]"

    def _intervals(self, name: str = "intervals") -> str:
        return self._list(map(interval_name, self._own.rule.fields.get(name, ())))

    def _of_literals(self) -> str:
        return f"{self._own.rule.kind}({self._items(map(self._literal, self._own.literals()))})"

    bool_and = at_most_one = exactly_one = bool_xor = _of_literals

    def bool_or(self) -> str:
        literals = self._own.literals()
        if len(literals) > 1:
            return self._of_literals()
        return self._literal(literals[0]) if literals else "False"

    def _by_operator(self) -> str:
        operands = map(self._factor, self._own.expressions())
        outcome = _OPERATORS[self._own.rule.kind].join(operands) or "1"
        return f"{self.sum(self._own.expression('target'))} == {outcome}"

    int_div = int_mod = int_prod = _by_operator

    def lin_max(self) -> str:
        """OR-Tools writes a minimum and an absolute value as a maximum."""
        target, operands = self._own.expression("target"), self._own.expressions()
        if len(operands) == 2 and operands[0] == operands[1].times(-1):
            return f"{self.sum(target)} == abs({self.sum(operands[0])})"
        function = "max"
        if target.terms and all(weight < 0 for _, weight in target.terms):
            function = "min"
            target, *operands = (each.times(-1) for each in [target, *operands])
        return f"{self.sum(target)} == {function}({self._items(map(self.sum, operands))})"

    def linear(self) -> str:
        value, domain = as_people_say_it(self._own)
        if len(domain) == 2 and domain[0][0] == MINUS_INFINITY and domain[1][1] == INFINITY:
            (_, below), (above, _) = domain
            if above - below == 2:
                return self._comparison(value, "!=", below + 1)
        if len(domain) != 1:
            ranges = (str(a) if a == b else f"{_end(a)}..{_end(b)}" for a, b in domain)
            return f"{self.sum(value)} in {self._list(ranges)}"
        ((low, high),) = domain
        if low == MINUS_INFINITY:
            return self._comparison(value, "<=", high)
        if high == INFINITY or low == high:
            return self._comparison(value, "==" if low == high else ">=", low)
        return f"{low} <= {self.sum(value)} <= {high}"

    def _comparison(self, value: Affine, operator: str, number: int) -> str:
        """With each term on the side where it has no minus."""
        left, right = value.sides()
        if right.terms and number < 0:
            left, number = left.minus(number), 0
        return f"{self.sum(left)} {operator} {self.sum(right.plus(number))}"

    def all_diff(self) -> str:
        return f"all_different({self._items(map(self.sum, self._own.expressions()))})"

    def element(self) -> str:
        index, target = map(self.sum, self._own.index_and_target())
        return f"{self._sums(self._own.expressions())}[{index}] == {target}"

    def circuit(self) -> str:
        arcs = (f"({tail}, {head}, {self._literal(x)})" for tail, head, x in self._own.arcs())
        return f"circuit({self._list(arcs)})"

    def routes(self) -> str:
        return f"multiple_{self.circuit()}"

    def table(self) -> str:
        which = "forbidden" if self._own.number("negated") else "allowed"
        operands = self._sums(self._own.expressions())
        return f"{which}_assignments({operands}, {self._list(self._own.rows())})"

    def automaton(self) -> str:
        own = self._own
        states = f"{own.number('starting_state')}, {self._list(own.numbers('final_states'))}"
        operands = self._sums(own.expressions())
        return f"automaton({operands}, {states}, {self._list(own.transitions())})"

    def inverse(self) -> str:
        return f"inverse({', '.join(map(self._sums, self._own.functions()))})"

    def reservoir(self) -> str:
        own = self._own
        parts = [self._sums(own.expressions(name)) for name in ("time_exprs", "level_changes")]
        if active := own.literals("active_literals"):
            parts.append(self._list(map(self._literal, active)))
        return (
            f"reservoir({', '.join(parts)}, {own.number('min_level')}, {own.number('max_level')})"
        )

    def interval(self) -> str:
        start, size, end = map(self.sum, self._own.task()[:3])
        return f"interval({start}, {size}, {end})"

    def no_overlap(self) -> str:
        return f"no_overlap({self._intervals()})"

    def no_overlap_2d(self) -> str:
        return f"no_overlap_2d({self._intervals('x_intervals')}, {self._intervals('y_intervals')})"

    def cumulative(self) -> str:
        demands = self._sums(self._own.expressions("demands"))
        capacity = self.sum(self._own.expression("capacity"))
        return f"cumulative({self._intervals()}, {demands}, {capacity})"


def interval_name(interval: Rule) -> str:
    return interval.name or f"interval_{(interval.position or 0) + 1}"


def as_people_say_it(own: Operands) -> tuple[Affine, list[tuple[int, int]]]:
    """A linear constraint's sum, with no constant and not all of it negative, and its domain."""
    terms, offset = own.sum_of(own.rule.fields)
    sign = -1 if terms and all(weight < 0 for _, weight in terms) else 1

    def moved(end: int) -> int:
        if end in (INFINITY, MINUS_INFINITY):
            return INFINITY if sign * end > 0 else MINUS_INFINITY
        return sign * (end - offset)

    ranges = (sorted(map(moved, ends)) for ends in own.domain())
    return Affine(terms).times(sign), sorted((low, high) for low, high in ranges)


def _end(number: int) -> str:
    return "" if number in (INFINITY, MINUS_INFINITY) else str(number)
