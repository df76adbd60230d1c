"""What follows from constraints over integers: by arithmetic if they are linear, else by CP-SAT."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from qxcnf.answers.reason import Cited, ConstraintStep, Fact
from qxcnf.errors import UsageError
from qxcnf.formula.constraints import Constraint, Expression, linear_form
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Linear
from qxcnf.quickxplain import quickxplain
from qxcnf.reasons.chain import Deducer, Places, Test
from qxcnf.solvers.cpsat.engine import Engine, Extreme
from qxcnf.solvers.cpsat.solver import engine_for

# Seconds for the steps of a reason. Higher finds longer chains of bounds.
BOUND_STEP_SECONDS = 1.0
# Seconds for one solve of such a step.
BOUND_CALL_SECONDS = 0.2
# The most times that each constraint is asked for bounds, on average.
BOUND_VISITS = 8
# Seconds for one test of whether a conflict needs some domains.
DOMAIN_SECONDS = 0.3
# Such a test moves the end of a domain by this many times the largest number in the conflict.
DOMAIN_WIDENING = 4
# Past this many integers, the domains of an array are tested together.
SINGLE_DOMAINS = 6

Range = tuple[int, int]


class BoundDeducer(Deducer):
    takes_several = True

    def __init__(self, formula: Formula, constraints: list[Cited]) -> None:
        self._formula = formula
        self._engine = engine_for(formula)
        self._end = self._engine.seconds + BOUND_STEP_SECONDS  # of its budget
        self.constraints = constraints
        self.variables = [sorted(formula.variables_at(each.positions)) for each in constraints]
        is_linear = [all(map(linear_form, self._own([each]))) for each in constraints]
        self.order = sorted(range(len(constraints)), key=lambda place: not is_linear[place])

    def may_go_on(self, visits: int) -> bool:
        """Visits are few, since bounds can creep in a cycle."""
        has_visits = visits < BOUND_VISITS * len(self.constraints)
        return has_visits and self._engine.seconds <= self._end

    def refutes(self, places: Places, facts: Sequence[Fact]) -> bool | None:
        return self._refutes([self.constraints[place] for place in places], facts)

    def forced(self, places: Places, known: Sequence[Fact], shared: set[int]) -> list[Fact]:
        cited = [self.constraints[place] for place in places]
        own = self._own(cited)
        ranges = self._ranges(cited, known)
        linear = linear_form(own[0]) if len(own) == 1 else None
        facts = []
        for variable in sorted(shared):
            if linear:
                least, most = _range_by_arithmetic(linear, variable, ranges)
            else:
                least, most = (self._extreme(own, ranges, Extreme(variable, s)) for s in (1, -1))
            low, high = ranges[variable]
            if least > low:
                facts.append(Fact(variable, ">=", least))
            if most < high:
                facts.append(Fact(variable, "<=", most))
        return facts

    def joint_test(self, facts: Sequence[Fact]) -> Test:
        size = len(self.constraints)
        self._end = self._engine.seconds + BOUND_STEP_SECONDS

        def conflicts(places: Sequence[int]) -> bool | None:
            own = tuple(place for place in places if place < size)
            given = [facts[place - size] for place in places if place >= size]
            return self.may_go_on(0) and self.refutes(own, given)

        return conflicts

    def confirms(self, step: ConstraintStep) -> bool | None:
        denials = [[fact.opposite()] for fact in step.facts] or [[]]
        verdicts = {self._refutes(step.constraints, [*step.premises, *own]) for own in denials}
        return None if None in verdicts else all(verdicts)

    def _refutes(self, cited: Sequence[Cited], facts: Iterable[Fact]) -> bool | None:
        ranges = self._ranges(cited, facts)
        has_model = self._engine.solve(self._own(cited), BOUND_CALL_SECONDS, ranges).has_model
        return None if has_model is None else not has_model

    def _extreme(self, own: list[Constraint], ranges: dict[int, Range], extreme: Extreme) -> int:
        low, high = ranges[extreme.variable]
        if low < high and self.may_go_on(0):
            has_model, values, _ = self._engine.solve(own, BOUND_CALL_SECONDS, ranges, extreme)
            if has_model:
                return values[extreme.variable]
        return low if extreme.sign > 0 else high

    def _own(self, cited: Iterable[Cited]) -> list[Constraint]:
        return [self._formula.constraints[at] for each in cited for at in each.positions]

    def _ranges(self, cited: Sequence[Cited], facts: Iterable[Fact]) -> dict[int, Range]:
        """Of their variables. Facts on other variables say nothing to them."""
        ranges = ranges_in(self._formula, cited)
        for variable, direction, value in facts:
            if variable in ranges:
                low, high = ranges[variable]
                is_lower = direction == ">="
                ranges[variable] = (max(low, value), high) if is_lower else (low, min(high, value))
        return ranges


def ranges_in(formula: Formula, constraints: Iterable[Cited]) -> dict[int, Range]:
    """The domains of their variables."""
    integers = formula.naming.integers
    variables = sorted(formula.variables_at(at for each in constraints for at in each.positions))
    return {v: (integers[v].low, integers[v].high) if v in integers else (0, 1) for v in variables}


def _range_by_arithmetic(linear: Linear, variable: int, ranges: dict[int, Range]) -> Range:
    """What an inequality leaves of a variable's range, with the others at their best."""
    least, most = ranges[variable]
    for coefficients, limit in linear.upper_bounds():
        own = coefficients.get(variable, 0)
        others = (min(c * x for x in ranges[v]) for v, c in coefficients.items() if v != variable)
        room = limit - sum(others)
        if own > 0:
            most = min(most, room // own)
        elif own < 0:
            least = max(least, -(room // -own))
    return least, most


class _Undecided(Exception):
    pass


def needed_domains(formula: Formula, cited: list[Cited]) -> tuple[Fact, ...]:
    """The ends of domains with any of which moved out there is a model. None if that is hard."""
    constraints = [formula.constraints[at] for each in cited for at in each.positions]
    used = ranges_in(formula, cited)
    integers = {v: each for v, each in formula.naming.integers.items() if v in used}
    bounds = (each.stated_bound for each in constraints if isinstance(each, Expression))
    numbers = [abs(end) for each in integers.values() for end in (each.low, each.high)]
    reach = DOMAIN_WIDENING * max([1, *numbers, *(abs(b.number) for b in bounds if b)])
    arrays: dict[object, list[Fact]] = {}  # the ends that stay or go together
    for variable, (name, low, high) in integers.items():
        array: object = variable
        if len(integers) > SINGLE_DOMAINS:
            array = formula.provenance.variable_origins.get(variable) or name.partition("[")[0]
        for end in (Fact(variable, ">=", low), Fact(variable, "<=", high)):
            arrays.setdefault((array, end.direction), []).append(end)

    def conflicts(kept: Sequence[list[Fact]]) -> bool:
        if len(kept) == len(arrays):
            return True
        stays = {(end.variable, end.direction) for ends in kept for end in ends}
        domains = {
            variable: each._replace(
                low=each.low if (variable, ">=") in stays else each.low - reach,
                high=each.high if (variable, "<=") in stays else each.high + reach,
            )
            for variable, each in integers.items()
        }
        wider = [c.with_domains(domains) if isinstance(c, Expression) else c for c in constraints]
        has_model = Engine(domains).solve(wider, DOMAIN_SECONDS).has_model
        if has_model is None:
            raise _Undecided
        return not has_model

    with suppress(_Undecided, UsageError):  # the latter if the wider domains overflow
        if not conflicts([]):
            needed = quickxplain(arrays.values(), conflicts) or []
            return tuple(end for ends in needed for end in ends)
    return ()
