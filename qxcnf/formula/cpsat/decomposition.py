"""A constraint of CP-SAT's as linear inequalities, each perhaps under conditions.

Every helper is true exactly if some inequality holds. So the helpers rule out no values, and the
constraint can be denied as easily as it is stated.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, product
from math import prod
from typing import NamedTuple

from qxcnf.errors import Keyword, UsageError
from qxcnf.formula.cpsat.evaluation import arithmetic
from qxcnf.formula.cpsat.rules import TRUE, Affine, Operands, Task, total

MAX_CASES = 100_000  # values of an operand, or of all operands of a product

FALSE = Affine()

Demands = Iterator[Affine]  # sums that must each be at least 0


class Implication(NamedTuple):
    conditions: list[Affine]  # literals
    demand: Affine  # it is at least 0 if they all hold


class Decomposition:
    """It has a method for each kind. `boolean_for` may know the Boolean of an integer's value."""

    def __init__(
        self,
        operands: Operands,
        new_variable: Callable[[], int],
        boolean_for: Callable[[int, int], int | None] = lambda *_: None,
    ) -> None:
        self._own = operands
        self._new_variable = new_variable
        self._boolean_for = boolean_for
        self._helpers: dict[Affine, Affine] = {}
        self._definitions: list[Implication] = []

    def implications(self, is_denied: bool) -> list[Implication]:
        kind = self._own.rule.kind
        demands = list(getattr(self, kind)()) if kind else []
        enforcement = self._own.enforcement
        if is_denied:
            demands = [_all_of([*enforcement, self._all(map(self._holds, demands)).negation()])]
            enforcement = []
        return [*self._definitions, *(Implication(enforcement, demand) for demand in demands)]

    # Literals

    def _ends(self, expression: Affine) -> tuple[int, int]:
        return expression.ends(self._own.variables)

    def _holds(self, demand: Affine) -> Affine:
        low, high = self._ends(demand)
        if low >= 0 or high < 0:
            return TRUE if low >= 0 else FALSE
        if (low, high, len(demand.terms)) == (-1, 0, 1) and demand.offset in (-1, 0):
            return demand.plus(1)  # it asks for one literal
        if demand not in self._helpers:
            helper = self._helpers[demand] = Affine(((self._new_variable(), 1),))
            self._definitions.append(Implication([helper], demand))
            self._definitions.append(Implication([helper.negation()], demand.times(-1).minus(1)))
        return self._helpers[demand]

    def _all(self, literals: Iterable[Affine]) -> Affine:
        return self._holds(_all_of(literals))

    def _any(self, literals: Iterable[Affine]) -> Affine:
        return self._holds(_any_of(literals))

    def _is_at_most(self, one: Affine, other: Affine) -> Affine:
        return self._holds(other.minus(one))

    def _is_equal(self, one: Affine, other: Affine | int) -> Affine:
        difference = one.minus(other)
        if len(difference.terms) == 1:
            ((variable, weight),) = difference.terms
            value, remainder = divmod(-difference.offset, weight)
            if remainder:
                return FALSE
            if boolean := self._boolean_for(variable, value):
                return Affine(((boolean, 1),))
        return self._all([self._holds(difference), self._holds(difference.times(-1))])

    def _values(self, expression: Affine) -> range:
        low, high = self._ends(expression)
        _require_few(high - low)
        return range(low, high + 1)

    def _if(self, literal: Affine, expression: Affine) -> Affine:
        """The expression if the literal holds, and else 0."""
        cases = self._values(expression)
        return total(self._all([literal, self._is_equal(expression, v)]).times(v) for v in cases)

    # Kinds

    def bool_or(self) -> Demands:
        yield _any_of(self._own.literals())

    def bool_and(self) -> Demands:
        return (literal.minus(1) for literal in self._own.literals())

    def at_most_one(self) -> Demands:
        yield total(self._own.literals()).negation()

    def exactly_one(self) -> Demands:
        return _equal(total(self._own.literals()), TRUE)

    def bool_xor(self) -> Demands:
        is_odd = FALSE
        for literal in self._own.literals():
            is_odd = self._is_equal(is_odd.plus(literal), 1)
        yield is_odd.minus(1)

    def _by_cases(self) -> Demands:
        operands, target = self._own.expressions(), self._own.expression("target")
        ranges = list(map(self._values, operands))
        _require_few(prod(map(len, ranges)))
        for values in product(*ranges):
            outcome = arithmetic(self._own.rule.kind, list(values))
            is_right = FALSE if outcome is None else self._is_equal(target, outcome)
            yield _implies(map(self._is_equal, operands, values), is_right)

    int_div = int_mod = int_prod = _by_cases

    def lin_max(self) -> Demands:
        operands, target = self._own.expressions(), self._own.expression("target")
        yield from map(target.minus, operands)
        yield _any_of(self._is_at_most(target, operand) for operand in operands)

    def linear(self) -> Demands:
        value = self._own.sum_of(self._own.rule.fields)
        least, most = self._ends(value)
        ranges = [
            [value.minus(max(low, least)), value.times(-1).plus(min(high, most))]
            for low, high in self._own.domain()
        ]
        if len(ranges) == 1:
            yield from ranges[0]
        else:
            yield _any_of(self._all(map(self._holds, demands)) for demands in ranges)

    def all_diff(self) -> Demands:
        takers: dict[int, list[Affine]] = {}
        for expression in self._own.expressions():
            for value in self._values(expression):
                takers.setdefault(value, []).append(self._is_equal(expression, value))
        return (total(literals).negation() for literals in takers.values())

    def element(self) -> Demands:
        index, target = self._own.index_and_target()
        items = self._own.expressions()
        yield _any_of(self._is_equal(index, at) for at in range(len(items)))
        for at, item in enumerate(items):
            yield _implies([self._is_equal(index, at)], self._is_equal(item, target))

    def circuit(self) -> Demands:
        """Each node is left out, or is reached from the first one that is not."""
        arcs = self._own.arcs()
        nodes = sorted({node for tail, head, _ in arcs for node in (tail, head)})
        skipped = [self._any(x for tail, head, x in arcs if tail == head == node) for node in nodes]
        firsts = [self._all([*skipped[:at], own.negation()]) for at, own in enumerate(skipped)]
        return self._tours(arcs, nodes, dict(zip(nodes, firsts, strict=True)))

    def routes(self) -> Demands:
        arcs = self._own.arcs()
        nodes = sorted({node for tail, head, _ in arcs for node in (tail, head)} - {0})
        yield from (literal.times(-1) for tail, head, literal in arcs if tail == head == 0)
        yield from self._tours(arcs, nodes, {0: TRUE, **dict.fromkeys(nodes, FALSE)})

    def _tours(
        self, arcs: list[tuple[int, int, Affine]], nodes: list[int], reached: dict[int, Affine]
    ) -> Demands:
        entering = {node: [(tail, x) for tail, head, x in arcs if head == node] for node in reached}
        for _ in nodes:
            reached = {
                node: self._any([own, *(self._all([reached[t], x]) for t, x in entering[node])])
                for node, own in reached.items()
            }
        for node in nodes:
            yield from _equal(total(x for tail, _, x in arcs if tail == node), TRUE)
            yield from _equal(total(x for _, x in entering[node]), TRUE)
            yield _any_of([reached[node], *(x for tail, x in entering[node] if tail == node)])

    def table(self) -> Demands:
        operands = self._own.expressions()
        rows = [list(map(self._is_equal, operands, row)) for row in self._own.rows()]
        if self._own.number("negated"):
            yield from (_implies(row, FALSE) for row in rows)
        else:
            yield _any_of(map(self._all, rows))

    def automaton(self) -> Demands:
        states = {self._own.number("starting_state"): TRUE}
        for operand in self._own.expressions():
            ways: dict[int, list[Affine]] = {}
            for tail, label, head in self._own.transitions():
                step = [states.get(tail, FALSE), self._is_equal(operand, label)]
                ways.setdefault(head, []).append(self._all(step))
            states = {state: self._any(own) for state, own in ways.items()}
        yield _any_of(states.get(state, FALSE) for state in set(self._own.numbers("final_states")))

    def inverse(self) -> Demands:
        direct, inverse = self._own.functions()
        for at, one in enumerate(direct):
            yield _any_of(self._is_equal(one, to) for to in range(len(inverse)))
            for to, other in enumerate(inverse):
                yield from _equal(self._is_equal(one, to), self._is_equal(other, at))

    def reservoir(self) -> Demands:
        events = self._own.events()
        for now, _, _ in events:
            level = total(
                self._if(self._all([is_active, self._is_at_most(time, now)]), change)
                for time, change, is_active in events
            )
            yield level.minus(self._own.number("min_level"))
            yield level.times(-1).plus(self._own.number("max_level"))

    def interval(self) -> Demands:
        start, size, end, _ = self._own.task()
        yield size
        yield from _equal(start.plus(size), end)

    def _whole(self, tasks: list[Task]) -> Demands:
        for start, size, end, presence in tasks:
            yield _implies(presence, self._holds(size))
            yield _implies(presence, self._is_equal(start.plus(size), end))

    def _apart(self, one: Task, other: Task) -> list[Affine]:
        """Literals, of which any keeps them apart."""
        absent = [literal.negation() for literal in [*one.presence, *other.presence]]
        orders = [self._is_at_most(one.end, other.start), self._is_at_most(other.end, one.start)]
        return absent + orders

    def no_overlap(self) -> Demands:
        tasks = self._own.tasks()
        yield from self._whole(tasks)
        yield from (_any_of(self._apart(*pair)) for pair in combinations(tasks, 2))

    def no_overlap_2d(self) -> Demands:
        across, up = self._own.tasks("x_intervals"), self._own.tasks("y_intervals")
        yield from self._whole([*across, *up])
        for in_x, in_y in zip(combinations(across, 2), combinations(up, 2), strict=True):
            yield _any_of([*self._apart(*in_x), *self._apart(*in_y)])

    def cumulative(self) -> Demands:
        tasks, capacity = self._own.tasks(), self._own.expression("capacity")
        demands = self._own.expressions("demands")
        yield from self._whole(tasks)
        yield capacity
        for now, *_ in tasks:
            running = [
                [*presence, self._is_at_most(start, now), self._is_at_most(now.plus(1), end)]
                for start, _, end, presence in tasks
            ]
            yield capacity.minus(total(map(self._if, map(self._all, running), demands)))


def _all_of(literals: Iterable[Affine]) -> Affine:
    return total(literal.minus(1) for literal in literals)


def _any_of(literals: Iterable[Affine]) -> Affine:
    return total(literals).minus(1)


def _implies(conditions: Iterable[Affine], conclusion: Affine) -> Affine:
    return _any_of([*(condition.negation() for condition in conditions), conclusion])


def _equal(one: Affine, other: Affine) -> Demands:
    yield one.minus(other)
    yield other.minus(one)


def _require_few(cases: int) -> None:
    if cases > MAX_CASES:
        problem = f"as clauses, a constraint would have more cases than the limit of {MAX_CASES}; "
        raise UsageError(problem, Keyword("solver"), " cp-sat has none")
