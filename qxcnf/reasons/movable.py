"""The bounds that could move, in all constraints of a kind that takes part in a shortage."""

from collections.abc import Iterator
from math import gcd
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.answers.shortage import Shortage
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import AtMost, Linear, Relation, StatedBound, linear_of
from qxcnf.formula.subformula import used_variables
from qxcnf.reasons.converse import as_count, is_all_that_they_say, seems_all_that_they_say
from qxcnf.solvers.counting.bounds import BoundReader, Piece
from qxcnf.solvers.counting.knowledge import Knowledge
from qxcnf.solvers.counting.pieces import own_in


class Side(NamedTuple):
    """One of a constraint's bounds: normalised, and with the relation and number of its author."""

    at_most: AtMost
    relation: Relation
    value: int | None  # None for a strict bound, which "at most" and "at least" would misquote
    is_inferred: bool = False

    def moved(self, change: int) -> Linear:
        """Rounded down to what the weights can reach, so that a sum can refute more."""
        literals, weights, limit = self.at_most
        return Linear(literals, weights, "<=", limit + change - (limit + change) % gcd(*weights))


class Movable(NamedTuple):
    """The constraints of a kind are `moving` and `staying` together, and say nothing else."""

    members: tuple[int, ...]
    moving: list[Side]
    staying: list[Side]  # the other sides of equalities

    def next_change(self, change: int) -> int:
        """The least change above this one that lets some constraint allow more."""
        bounds = (side.at_most for side in self.moving)
        return change + min(gcd(*w) - (limit + change) % gcd(*w) for _, w, limit in bounds)

    @property
    def largest_change(self) -> int:
        """With it, none of the moving bounds says anything."""
        return max(sum(side.at_most.weights) - side.at_most.limit for side in self.moving)


class Finder:
    def __init__(self, formula: Formula, knowledge: Knowledge) -> None:
        self._formula = formula
        self._knowledge = knowledge
        self._reader = BoundReader(knowledge.shapes, tuning.COUNTING_WORK)
        self._says_no_more: dict[str, bool] = {}  # by the digest of a piece

    def ways_to_move(self, members: tuple[int, ...]) -> list[Movable]:
        """One for each direction in which every member has one bound. Equalities have two."""
        sides = []
        for member in members:
            sides.append(list(self._sides(member)))
            if not sides[-1]:
                return []
        ways = []
        for relation in ("<=", ">="):
            moving = [[side for side in own if side.relation == relation] for own in sides]
            if all(len(own) == 1 for own in moving):
                staying = [side for own in sides for side in own if side.relation != relation]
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
            if any(
                literals <= set(side.at_most.literals)
                for member, side in zip(members, way.moving, strict=True)
                for literals in in_sum.get(member, ())
            )
        ]
        if len(used) != 1:
            return None
        # If the least change leaves nothing of them, that is dropping them.
        return used[0] if used[0].next_change(0) < used[0].largest_change else None

    def _sides(self, member: int) -> Iterator[Side]:
        formula = self._formula
        first, *more = formula.as_written(formula.positions([member]))
        stated = formula.provenance.stated_bounds.get(first)
        if first in formula.provenance.expressions and (more or not stated):
            return  # its author compares nothing with a number
        if member in formula.translated_owners:
            return
        if not more:
            linear = formula.linear.get(first) or linear_of(formula.clauses[first])
            yield from _stated_sides(linear, stated) if stated else _sides_of(linear)
        elif formula.linear.keys().isdisjoint([first, *more]):
            yield from self._read_sides(member)

    def _read_sides(self, member: int) -> Iterator[Side]:
        formula = self._formula
        clauses = [formula.clauses[position] for position in formula.positions([member])]
        own = own_in(formula, self._knowledge).intersection(used_variables(clauses))
        bounds = [
            b for b in self._reader.at_most(clauses, own, member) if len(b.literals) == len(own)
        ]
        if not bounds or not all(map(self._reader.confirms, bounds)):
            return
        is_inferred = bounds[0].is_inferred
        if not bounds[0].weights:
            digest = Piece(clauses, own, member).digest
            count = as_count(bounds)
            if digest not in self._says_no_more:
                self._says_no_more[digest] = is_all_that_they_say(clauses, count)
            is_inferred = not self._says_no_more[digest]
            is_disproved = len(own) <= tuning.READ_ALL_ASSIGNMENTS
            if is_inferred and (is_disproved or not seems_all_that_they_say(clauses, count)):
                return
        for bound in bounds:
            weights = tuple(weight for _, weight in bound.terms())
            for side in _sides_of(Linear(bound.literals, weights, "<=", bound.limit)):
                yield side._replace(is_inferred=is_inferred)


def _stated_sides(linear: Linear, stated: StatedBound) -> Iterator[Side]:
    """With the author's own direction and number, which a constant or a strict `<` has shifted."""
    relations: list[Relation] = ["<=", ">="] if stated.relation == "=" else [stated.relation]
    for bound, relation in zip(linear.normalised(), relations, strict=True):
        if bound.literals:
            yield Side(bound, relation, None if stated.is_strict else stated.number)


def _sides_of(written: Linear) -> Iterator[Side]:
    linear = written.as_people_say_it()
    relations: list[Relation] = ["<=", ">="] if linear.relation == "=" else [linear.relation]
    for bound, relation in zip(linear.normalised(), relations, strict=True):
        if bound.literals:
            yield Side(bound, relation, linear.bound)
