"""The bounds that could move, in all constraints of a kind."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import gcd
from random import Random
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.answers.shortage import Bound, Shortage
from qxcnf.formula.constraints import Clause, Constraint, Expression, linear_form
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import has_table_of_names, is_hidden_in_reasons
from qxcnf.formula.linear import AtMost, Direction, Linear, StatedBound, directions_of
from qxcnf.formula.subformula import used_variables
from qxcnf.reasons.converse import as_count, is_all_that_they_say, seems_all_that_they_say
from qxcnf.solvers.counting.bounds import BoundReader, ClauseSet
from qxcnf.solvers.counting.cache import BoundCache
from qxcnf.solvers.counting.encodings import own_in
from qxcnf.solvers.sat.small import SmallSolver

# Random assignments at the limit of a count, which tell its own literals from its helpers.
LIMIT_SAMPLES = 6


@dataclass(frozen=True)
class Side:
    """One of a constraint's bounds, with the direction and the number that its author gave it."""

    constraint: Linear | Expression
    direction: Direction
    value: int | None  # None if "at most" or "at least" with this number would misquote the author
    at_most: AtMost | None = None  # the same with positive weights, if it is linear in Booleans
    is_inferred: bool = False
    unused: Clause = ()  # literals that it may count as well, and that a solution leaves false

    def as_stated(self, change: int) -> Constraint:
        return self.constraint.moved(self.direction, change)

    def moved(self, change: int) -> Constraint:
        """Rounded down to what the weights can reach, so that a sum can refute more."""
        if self.at_most is None:
            return self.as_stated(change)
        literals, weights, _ = self.at_most
        return Linear(literals, weights, "<=", self.limit(change))

    def limit(self, change: int) -> int:
        assert self.at_most
        _, weights, limit = self.at_most
        return limit + change - (limit + change) % gcd(*weights)

    def next_change(self, change: int) -> int:
        """The least change above this one that lets it allow more."""
        if self.at_most is None:
            return change + 1
        return self.limit(change) + gcd(*self.at_most.weights) - self.at_most.limit

    @property
    def room(self) -> int:
        """A change with which it says nothing."""
        if self.at_most:
            return sum(self.at_most.weights) - self.at_most.limit
        assert isinstance(self.constraint, Expression)
        return self.constraint.room(self.direction)


class Movable(NamedTuple):
    """The constraints of a kind are `moving` and `staying` together, and say nothing else."""

    members: tuple[int, ...]
    moving: list[Side]
    staying: list[Side]  # the other sides of equalities

    def next_change(self, change: int) -> int:
        return min(side.next_change(change) for side in self.moving)

    @property
    def largest_change(self) -> int:
        return max(side.room for side in self.moving)


class Finder:
    def __init__(self, formula: Formula, cache: BoundCache) -> None:
        self._formula = formula
        self._cache = cache
        self._reader = BoundReader(cache.read_bounds, tuning.COUNTING_WORK)
        self._says_no_more: dict[str, bool] = {}  # by the digest of its clauses

    def ways_to_move(self, members: tuple[int, ...]) -> list[Movable]:
        """One for each direction in which every constraint has one bound. Equalities have two."""
        sides: list[list[Side]] = []
        for member in members:
            own = self._sides(member)
            if not (own and all(own)):
                return []
            sides += own
        ways = []
        for direction in ("<=", ">="):
            moving = [[side for side in own if side.direction == direction] for own in sides]
            if all(len(own) == 1 for own in moving):
                staying = [side for own in sides for side in own if side.direction != direction]
                ways.append(Movable(members, [side for (side,) in moving], staying))
        return ways

    def movable(self, members: tuple[int, ...], shortage: Shortage) -> Movable | None:
        """The way to move that a sum calls for, if it uses the same side of all these members."""
        in_sum: dict[int, list[set[int]]] = {}  # the literals of each member's upper bounds
        for bound in shortage.upper_bounds:
            for owner in bound.owners:
                in_sum.setdefault(owner, []).append(set(bound.literals))
        used = [
            way
            for way in self.ways_to_move(members)
            if len(way.moving) == len(members)
            and any(
                side.at_most and literals <= set(side.at_most.literals)
                for member, side in zip(members, way.moving, strict=True)
                for literals in in_sum.get(member, ())
            )
        ]
        if len(used) != 1:
            return None
        # If the least change leaves nothing of them, that is dropping them.
        return used[0] if used[0].next_change(0) < used[0].largest_change else None

    def _sides(self, member: int) -> list[list[Side]]:
        """Those of each of its expressions, or else of the whole member."""
        formula = self._formula
        first, *more = positions = formula.positions([member])
        constraints = [formula.constraints[position] for position in positions]
        expressions = [each for each in constraints if isinstance(each, Expression)]
        if len(expressions) == len(constraints):
            return [list(self._expression_sides(each)) for each in expressions]
        stated = formula.provenance.stated_bounds.get(first)
        if member in formula.translated_owners or (
            first in formula.provenance.texts and not stated
        ):
            return []  # its author compares nothing with a number
        if not more:
            linear = linear_form(constraints[0])
            assert linear
            return [list(_stated_sides(linear, stated) if stated else _sides_of(linear))]
        if formula.is_for_cp_sat and formula.non_clauses:
            formula = formula.encoded_only(())
        if formula.non_clauses.keys().isdisjoint(positions):
            return [self._read_sides(formula, member)]
        return []

    def _expression_sides(self, expression: Expression) -> Iterator[Side]:
        stated = expression.stated_bound
        if stated is None:
            return
        linear = expression.linear
        if linear and self._formula.naming.integers.keys().isdisjoint(expression.variables):
            yield from (replace(s, constraint=expression) for s in _stated_sides(linear, stated))
            return
        for direction in directions_of(stated.relation):
            yield Side(expression, direction, None if stated.is_strict else stated.number)

    def _read_sides(self, formula: Formula, member: int) -> list[Side]:
        """A bound on all variables of the user's in a group of clauses, if they are just that."""
        clauses = formula.clauses_at(formula.positions([member]))
        variables = {v for v in used_variables(clauses) if not is_hidden_in_reasons(formula, v)}
        shared = own_in(formula, self._cache).intersection(used_variables(clauses))
        doubtful = variables - shared
        if doubtful and (has_table_of_names(formula) or len(set(map(len, clauses))) <= 2):
            sides = self._sides_over(clauses, variables, member)
            is_exact = not any(side.is_inferred for side in sides)
            if sides and (is_exact or has_table_of_names(formula)):
                return sides
        sides = self._sides_over(clauses, shared, member)
        if not doubtful:
            return sides
        # Nothing tells the encoder's helpers from variables that only this group mentions.
        unused = [_may_be_counted(clauses, side, doubtful) for side in sides]
        if not any(unused):
            return sides
        if len(sides) > 1:
            return []
        value = sides[0].value if sides[0].direction == "<=" else None
        return [replace(sides[0], value=value, unused=unused[0])]

    def _sides_over(self, clauses: list[Clause], own: set[int], member: int) -> list[Side]:
        bounds = self._reader.at_most(clauses, own, member)
        bounds = [bound for bound in bounds if len(bound.literals) == len(own)]
        if not bounds or not all(map(self._reader.confirms, bounds)):
            return []
        is_inferred = bounds[0].is_inferred
        if not bounds[0].weights:
            digest = ClauseSet(clauses, own, member).digest
            count = as_count(bounds)
            if digest not in self._says_no_more:
                self._says_no_more[digest] = is_all_that_they_say(clauses, count)
            is_inferred = not self._says_no_more[digest]
            is_disproved = len(own) <= tuning.READ_ALL_ASSIGNMENTS
            if is_inferred and (is_disproved or not seems_all_that_they_say(clauses, count)):
                return []
        sides = (side for bound in bounds for side in _sides_of(_as_linear(bound)))
        return [replace(side, is_inferred=is_inferred) for side in sides]


def _may_be_counted(clauses: list[Clause], side: Side, variables: set[int]) -> Clause:
    """The literals on these variables that are false whenever the side is at its limit.

    Each further literal that a count has is among them. Few helpers are.
    """
    assert side.at_most
    literals, weights, limit = side.at_most
    solver = SmallSolver(clauses, tuning.FOR_EASY_CALLS)
    suspects = {sign * variable for variable in variables for sign in (1, -1)}
    terms = list(zip(literals, weights, strict=True))
    orders = [
        terms,
        terms[::-1],
        *(Random(n).sample(terms, len(terms)) for n in range(LIMIT_SAMPLES)),
    ]
    for order in orders:
        full = []
        room = limit
        for literal, weight in order:
            fits = weight <= room
            full.append(literal if fits else -literal)
            room -= weight if fits else 0
        if room:
            continue
        for suspect in sorted(suspects):
            if suspect in suspects and solver.solve([*full, suspect], tuning.READ_CONFLICTS):
                suspects -= solver.model()
    return tuple(sorted(x for x in suspects if -x not in suspects))


def _as_linear(bound: Bound) -> Linear:
    return Linear(bound.literals, tuple(weight for _, weight in bound.terms()), "<=", bound.limit)


def _stated_sides(linear: Linear, stated: StatedBound) -> Iterator[Side]:
    """With the author's own direction and number, which a constant or a strict `<` has shifted."""
    value = None if stated.is_strict else stated.number
    if linear.relation != stated.relation:  # it is kept as a clause
        linear = linear.turned()
    for bound, direction in zip(linear.normalised(), directions_of(stated.relation), strict=True):
        if bound.literals:
            yield Side(linear, direction, value, bound)


def _sides_of(written: Linear) -> Iterator[Side]:
    linear = written.as_people_say_it()
    return _stated_sides(linear, StatedBound(linear.relation, linear.bound))
