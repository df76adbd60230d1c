"""Whether values satisfy a constraint of CP-SAT's, by the definitions in its `cp_model.proto`."""

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import accumulate, combinations, pairwise
from math import prod

from qxcnf.formula.cpsat.rules import Affine, Operands, Task


def quotient(dividend: int, divisor: int) -> int:
    """CP-SAT rounds towards zero."""
    sign = 1 if (dividend < 0) == (divisor < 0) else -1
    return sign * (abs(dividend) // abs(divisor))


def arithmetic(kind: str, operands: list[int]) -> int | None:
    """None where it is undefined."""
    if kind == "int_prod":
        return prod(operands)
    if kind == "lin_max":
        return max(operands, default=None)
    dividend, divisor = operands
    if not divisor:
        return None
    whole = quotient(dividend, divisor)
    return whole if kind == "int_div" else dividend - whole * divisor


class Evaluation:
    """It has a method for each kind."""

    def __init__(self, operands: Operands, value_of: Callable[[int], int]) -> None:
        self._own = operands
        self._value_of = value_of

    def holds(self) -> bool:
        kind = self._own.rule.kind
        if not kind or not all(self._values(self._own.enforcement)):
            return True
        return bool(getattr(self, kind)())

    def _value(self, expression: Affine) -> int:
        return expression.value(self._value_of)

    def _values(self, expressions: Iterable[Affine]) -> list[int]:
        return list(map(self._value, expressions))

    def _true_literals(self) -> int:
        return sum(self._values(self._own.literals()))

    def bool_or(self) -> bool:
        return self._true_literals() >= 1

    def bool_and(self) -> bool:
        return all(self._values(self._own.literals()))

    def at_most_one(self) -> bool:
        return self._true_literals() <= 1

    def exactly_one(self) -> bool:
        return self._true_literals() == 1

    def bool_xor(self) -> bool:
        return self._true_literals() % 2 == 1

    def _is_target(self) -> bool:
        own = self._own
        outcome = arithmetic(own.rule.kind, self._values(own.expressions()))
        return outcome == self._value(own.expression("target"))

    int_div = int_mod = int_prod = lin_max = _is_target

    def linear(self) -> bool:
        value = self._value(self._own.sum_of(self._own.rule.fields))
        return any(low <= value <= high for low, high in self._own.domain())

    def all_diff(self) -> bool:
        values = self._values(self._own.expressions())
        return len(set(values)) == len(values)

    def element(self) -> bool:
        index, target = self._values(self._own.index_and_target())
        items = self._own.expressions()
        return 0 <= index < len(items) and self._value(items[index]) == target

    def _taken_arcs(self) -> tuple[set[int], list[tuple[int, int]]]:
        """All nodes, and the arcs whose literals are true."""
        arcs = self._own.arcs()
        nodes = {node for tail, head, _ in arcs for node in (tail, head)}
        return nodes, [(tail, head) for tail, head, literal in arcs if self._value(literal)]

    def circuit(self) -> bool:
        nodes, taken = self._taken_arcs()
        if not _has_each_once(nodes, taken):
            return False
        following = {tail: head for tail, head in taken if tail != head}
        node = next(iter(following), 0)
        while node in following:
            node = following.pop(node)
        return not following

    def routes(self) -> bool:
        nodes, taken = self._taken_arcs()
        if not _has_each_once(nodes - {0}, taken) or (0, 0) in taken:
            return False
        following = {tail: head for tail, head in taken if tail not in (0, head)}
        for node in [head for tail, head in taken if tail == 0]:
            while node in following:
                node = following.pop(node)
        return not following

    def table(self) -> bool:
        values = tuple(self._values(self._own.expressions()))
        return (values in self._own.rows()) != bool(self._own.number("negated"))

    def automaton(self) -> bool:
        states = {self._own.number("starting_state")}
        transitions = self._own.transitions()
        for value in self._values(self._own.expressions()):
            states = {
                head for tail, label, head in transitions if label == value and tail in states
            }
        return not states.isdisjoint(self._own.numbers("final_states"))

    def inverse(self) -> bool:
        direct, inverse = map(self._values, self._own.functions())
        return all(0 <= to < len(inverse) and inverse[to] == at for at, to in enumerate(direct))

    def reservoir(self) -> bool:
        changes = Counter[int]()
        for time, change, is_active in map(self._values, self._own.events()):
            changes[time] += change * is_active
        least, most = self._own.number("min_level"), self._own.number("max_level")
        return all(least <= level <= most for level in _levels(changes))

    def _is_present(self, task: Task) -> bool:
        return all(self._values(task.presence))

    def _is_whole(self, task: Task) -> bool:
        start, size, end = self._values(task[:3])
        return not self._is_present(task) or (size >= 0 and start + size == end)

    def _span(self, task: Task) -> tuple[int, int]:
        return self._value(task.start), self._value(task.end)

    def interval(self) -> bool:
        return self._is_whole(self._own.task())

    def no_overlap(self) -> bool:
        tasks = self._own.tasks()
        spans = sorted(map(self._span, filter(self._is_present, tasks)))
        are_apart = all(earlier[1] <= later[0] for earlier, later in pairwise(spans))
        return are_apart and all(map(self._is_whole, tasks))

    def no_overlap_2d(self) -> bool:
        across, up = self._own.tasks("x_intervals"), self._own.tasks("y_intervals")
        present = (box for box in zip(across, up, strict=True) if all(map(self._is_present, box)))
        boxes = [tuple(map(self._span, box)) for box in present]
        are_apart = all(any(map(_are_apart, *pair)) for pair in combinations(boxes, 2))
        return are_apart and all(map(self._is_whole, [*across, *up]))

    def cumulative(self) -> bool:
        tasks = self._own.tasks()
        changes = Counter[int]()
        for task, demand in zip(tasks, self._values(self._own.expressions("demands")), strict=True):
            if self._is_present(task):
                start, end = self._span(task)
                changes[start] += demand
                changes[end] -= demand
        fits = max([0, *_levels(changes)]) <= self._value(self._own.expression("capacity"))
        return fits and all(map(self._is_whole, tasks))


def _has_each_once(nodes: set[int], arcs: list[tuple[int, int]]) -> bool:
    leaving, entering = Counter(tail for tail, _ in arcs), Counter(head for _, head in arcs)
    return all(leaving[node] == entering[node] == 1 for node in nodes)


def _levels(changes: Counter[int]) -> Iterable[int]:
    return accumulate(changes[time] for time in sorted(changes))


def _are_apart(one: tuple[int, int], other: tuple[int, int]) -> bool:
    return one[1] <= other[0] or other[1] <= one[0]
