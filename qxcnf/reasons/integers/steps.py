"""Steps that state bounds: what each constraint forces, given the bounds so far, until one fails.

Where that stalls, one constraint may be all that ties some groups of the others together. Each
group then gives its bounds at once. CP-SAT confirms each step when its premises are chosen.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.answers.constraint import Constraint
from qxcnf.answers.integers import BoundStep, Limit
from qxcnf.formula.expression import Inequality
from qxcnf.quickxplain import quickxplain
from qxcnf.reasons.integers.rules import Rule, expressions_of, variables_of
from qxcnf.solvers.cpsat.engine import Engine, Objective
from qxcnf.support.union_find import UnionFind

_Range = tuple[int, int]


class _Visit(NamedTuple):
    """Some rules were asked what they force."""

    places: tuple[int, ...]
    known: tuple[Limit, ...]  # the tightest limits on their variables at that time


def steps_for(rules: list[Rule], engine: Engine) -> tuple[BoundStep, ...]:
    """None are given unless they end in a conflict."""
    end = engine.seconds + tuning.BOUND_STEP_SECONDS
    chain = _Chain(rules, engine, end)
    if last := chain.by_propagation():
        return chain.steps_to(last)
    for hub in range(len(rules)):
        chain = _Chain(rules, engine, end)
        if last := chain.around(hub):
            return chain.steps_to(last)
    return ()


class _Chain:
    def __init__(self, rules: list[Rule], engine: Engine, end: float) -> None:
        self._rules = rules
        self._engine = engine
        self._end = end  # of its budget
        self._variables = variables_of(rules)
        self._users: dict[str, list[int]] = {name: [] for name in self._variables}
        for place, rule in enumerate(rules):
            for name in rule.names:
                self._users[name].append(place)
        self._found: dict[Limit, _Visit] = {}  # in the order in which they were found
        self._tightest: dict[tuple[str, str], Limit] = {}

    def by_propagation(self) -> _Visit | None:
        """The visit that ends in a conflict. Visits are few, as bounds creep in a cycle."""
        is_linear = [all(each.inequality for each in rule.expressions) for rule in self._rules]
        waiting = deque(sorted(range(len(self._rules)), key=lambda place: not is_linear[place]))
        for _ in range(tuning.BOUND_VISITS * len(self._rules)):
            if not waiting or self._engine.seconds > self._end:
                break
            place = waiting.popleft()
            visit = self._visit((place,))
            if self._conflicts(visit.places, visit.known):
                return visit
            shared = (name for name in self._rules[place].names if len(self._users[name]) > 1)
            for limit in self._learn(visit, shared):
                users = self._users[limit.name]
                waiting += [user for user in users if user != place and user not in waiting]
        return None

    def around(self, hub: int) -> _Visit | None:
        """The visit that ends in a conflict. Bounds can creep in a cycle, so visits are few."""
        joined = UnionFind[int]()
        for users in self._users.values():
            joined.join([user for user in users if user != hub] or [hub])
        groups: dict[int, list[int]] = {}
        for place in range(len(self._rules)):
            if place != hub:
                groups.setdefault(joined.root(place), []).append(place)
        if len(groups) < 2 or self._engine.seconds > self._end:
            return None
        for places in groups.values():
            names = set().union(*(self._rules[place].names for place in places))
            self._learn(self._visit(tuple(places)), names & self._rules[hub].names)
        visit = self._visit((hub,))
        return visit if self._conflicts(visit.places, visit.known) else None

    def steps_to(self, last: _Visit) -> tuple[BoundStep, ...]:
        """The steps that the last one rests on, and itself."""
        premises = self._premises(last, [])
        if premises is None:
            return ()
        steps = {last: BoundStep(self._constraints(last), premises)}
        needed = set(premises)
        for limit, visit in reversed(self._found.items()):
            if limit not in needed:
                continue
            premises = self._premises(visit, [_opposite(limit)])
            if premises is None:
                return ()
            needed.update(premises)
            step = steps.get(visit, BoundStep(self._constraints(visit), ()))
            together = tuple(dict.fromkeys((*premises, *step.premises)))
            steps[visit] = BoundStep(step.constraints, together, (limit, *step.limits))
        return tuple(reversed(steps.values()))

    def _constraints(self, visit: _Visit) -> tuple[Constraint, ...]:
        return tuple(self._rules[place].constraint for place in visit.places)

    def _visit(self, places: tuple[int, ...]) -> _Visit:
        names = set().union(*(self._rules[place].names for place in places))
        return _Visit(places, tuple(x for x in self._tightest.values() if x.name in names))

    def _learn(self, visit: _Visit, names: Iterable[str]) -> list[Limit]:
        """Take note of the limits on these variables that a visit makes tighter."""
        limits = [limit for name in sorted(names) for limit in self._forced(visit, name)]
        for limit in limits:
            self._found[limit] = visit
            self._tightest[limit.name, limit.relation] = limit
        return limits

    def _forced(self, visit: _Visit, name: str) -> Iterator[Limit]:
        ranges = self._ranges(visit.places, visit.known)
        first, *more = expressions = expressions_of(self._rules[at] for at in visit.places)
        low, high = ranges[name]
        if first.inequality and not more:
            least, most = _range_by_arithmetic(first.inequality, name, ranges)
        else:
            extremes = []
            for sign, end in ((1, low), (-1, high)):
                objective = Objective(name, sign)
                seconds = tuning.BOUND_CALL_SECONDS if self._engine.seconds < self._end else 0
                outcome = self._engine.solve(expressions, seconds, ranges, objective)
                extremes.append(outcome.values[name] if outcome.has_model else end)
            least, most = extremes
        is_boolean = self._variables[name].is_boolean
        if least > low:
            yield Limit(name, ">=", least, is_boolean)
        if most < high:
            yield Limit(name, "<=", most, is_boolean)

    def _premises(self, visit: _Visit, denial: list[Limit]) -> tuple[Limit, ...] | None:
        """Of the limits known at a visit, a minimal set that is enough. None if not confirmed."""

        def conflicts(limits: Sequence[Limit]) -> bool:
            return self._conflicts(visit.places, [*denial, *limits])

        if conflicts([]):
            return ()
        needed = quickxplain(visit.known, conflicts)
        return None if needed is None else tuple(needed)

    def _conflicts(self, places: tuple[int, ...], limits: Iterable[Limit]) -> bool:
        expressions = expressions_of(self._rules[place] for place in places)
        ranges = self._ranges(places, limits)
        return self._engine.solve(expressions, tuning.BOUND_CALL_SECONDS, ranges).has_model is False

    def _ranges(self, places: tuple[int, ...], limits: Iterable[Limit]) -> dict[str, _Range]:
        variables = variables_of(self._rules[place] for place in places)
        ranges = {name: (variable.low, variable.high) for name, variable in variables.items()}
        for name, relation, value, _ in limits:
            low, high = ranges[name]
            ranges[name] = (max(low, value), high) if relation == ">=" else (low, min(high, value))
        return ranges


def _opposite(limit: Limit) -> Limit:
    if limit.relation == ">=":
        return limit._replace(relation="<=", value=limit.value - 1)
    return limit._replace(relation=">=", value=limit.value + 1)


def _range_by_arithmetic(inequality: Inequality, name: str, ranges: dict[str, _Range]) -> _Range:
    """What an inequality leaves of a variable's range, with the others at their best."""
    least, most = ranges[name]
    for coefficients, limit in inequality.upper_bounds():
        own = coefficients.get(name, 0)
        others = (min(c * x for x in ranges[n]) for n, c in coefficients.items() if n != name)
        room = limit - sum(others)
        if own > 0:
            most = min(most, room // own)
        elif own < 0:
            least = max(least, -(room // -own))
    return least, most
