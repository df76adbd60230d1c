"""The bounds of one constraint in any encoding: guessed with a solver, and then proved.

A guess counts only once its constraint is refuted together with a counter for "more than the
limit", or it follows from the constraint's partial sums. Counts are proved at once. Weights cost
more to prove, so they wait until a shortage uses them.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from hashlib import sha256
from itertools import chain

from qxcnf import tuning
from qxcnf.answers.shortage import Bound, Shape, Shapes
from qxcnf.formula.constraints import Clause
from qxcnf.formula.literals import literal_table
from qxcnf.solvers.counting.budget import Budget
from qxcnf.solvers.counting.counts import guess_counts, likely_refuted, treats_all_alike
from qxcnf.solvers.counting.partial_sums import is_proved_by_partial_sums
from qxcnf.solvers.counting.weights import guess_weights
from qxcnf.solvers.sat.counters import COUNTERS, at_least, weighs_at_least
from qxcnf.solvers.sat.small import SmallSolver


def is_count(at_most: Bound) -> bool:
    """Whether an upper bound says more than a single clause would."""
    return len(at_most.literals) > at_most.limit + 1 or bool(at_most.weights)


class Piece:
    """Some clauses, with their variables numbered as they occur. Pieces of one shape are equal."""

    def __init__(self, clauses: Sequence[Clause], own: set[int], owner: int) -> None:
        variables = list(dict.fromkeys(map(abs, chain.from_iterable(clauses))))
        self.original = literal_table(variables)
        number = {self.original[x]: x for v in range(1, len(variables) + 1) for x in (v, -v)}
        self.clauses = [tuple(map(number.__getitem__, clause)) for clause in clauses]
        self.own = [number[variable] for variable in variables if variable in own]
        self.variables = len(variables)
        self.owner = owner
        self.digest = sha256(repr((self.clauses, self.own)).encode()).hexdigest()

    def in_formula(self, bound: Bound) -> Bound:
        literals = tuple(map(self.original.__getitem__, bound.literals))
        return bound._replace(literals=literals, owners=(self.owner,))


class BoundReader:
    """Reads bounds until its budget of work is spent, or a smaller one on what gives none."""

    def __init__(self, shapes: Shapes, work: int) -> None:
        self._shapes = shapes
        self._budget = Budget(work)
        self._waste_left = tuning.COUNTING_WASTE
        self._unproved: dict[Bound, Piece] = {}  # the guesses that have been handed out

    @property
    def is_spent(self) -> bool:
        return self._budget.is_spent or self._waste_left <= 0

    def at_most(self, clauses: Sequence[Clause], own: set[int], owner: int) -> list[Bound]:
        """Upper bounds on literals of own variables. Those with weights need `confirms`."""
        if self.is_spent and len(clauses) > tuning.SMALL_CONSTRAINT:
            return []
        piece = Piece(clauses, own, owner)
        shape = self._shapes.get(piece.digest)
        if shape is None:
            before = self._budget.left
            shape = self._read(piece)
            if not any(map(is_count, shape.proved + shape.guessed)):
                self._waste_left -= before - self._budget.left
            if not self.is_spent:
                self._shapes[piece.digest] = shape
        guesses = list(map(piece.in_formula, shape.guessed))
        self._unproved.update(dict.fromkeys(guesses, piece))
        return [*map(piece.in_formula, shape.proved), *guesses]

    def confirms(self, bound: Bound) -> bool:
        """Whether a bound is proved. A guess is tried now, once for all pieces of its shape."""
        piece = self._unproved.get(bound)
        if piece is None:
            return True
        shape = self._shapes.get(piece.digest, Shape())
        if shape.guessed:
            proved = tuple(guess for guess in shape.guessed if self._is_proved(piece, guess))
            shape = self._shapes[piece.digest] = Shape(shape.proved + proved)
        return bound in map(piece.in_formula, shape.proved)

    def _read(self, piece: Piece) -> Shape:
        if not piece.own or self.is_spent:
            return Shape()
        solver = self._budget.load(piece.clauses, tuning.FOR_EASY_CALLS)
        starts = likely_refuted(piece.clauses, piece.own)
        proved = []
        for place, count in enumerate(guess_counts(solver, starts, piece.own, self._budget)):
            if place == 0 and self._may_have_weights(piece, solver, count):
                budget = Budget(tuning.WEIGHT_WORK, self._budget)
                guess = guess_weights(solver, piece.clauses, starts, budget)
                if guess and len(set(guess.weights)) > 1:
                    return Shape(guessed=(guess,))
            before = self._budget.left
            if self._is_proved(piece, count):
                proved.append(count)
            else:
                self._waste_left -= before - self._budget.left
            if self.is_spent:
                break
        return Shape(tuple(proved))

    def _may_have_weights(self, piece: Piece, solver: SmallSolver, count: Bound) -> bool:
        """A few short clauses are often a weighted bound too, but nobody meant them so."""
        own = len(piece.own)
        is_encoding = (
            2 * (piece.variables - own) > own or sum(len(c) > 2 for c in piece.clauses) > own
        )
        if not (is_encoding and own <= tuning.WEIGHTED_LITERALS):
            return False
        return len(count.literals) < own or not treats_all_alike(solver, count, self._budget)

    def _is_proved(self, piece: Piece, guess: Bound) -> bool:
        """A proof is short if the counter resembles the encoding, so several take turns."""
        budget = self._budget
        if guess.weights and is_proved_by_partial_sums(piece.clauses, guess, budget):
            return True
        counters = list(_counters(piece, guess))
        solvers: dict[int, SmallSolver] = {}
        for conflicts in tuning.WEIGHT_CONFLICTS if guess.weights else tuning.BOUND_CONFLICTS:
            for place, counter in enumerate(counters):
                if budget.is_spent:
                    return False
                if place not in solvers:
                    solvers[place] = budget.load([*piece.clauses, *counter()], tuning.FOR_BOUNDS)
                has_more = budget.ask(solvers[place], [], conflicts)
                if has_more is not None:
                    return not has_more
        return False


def _counters(piece: Piece, guess: Bound) -> Iterator[Callable[[], list[Clause]]]:
    """Ways to say that the limit is passed: in the order of the clauses, and of the numbers."""
    terms = tuple(guess.terms())
    by_number = tuple(sorted(terms, key=lambda term: abs(piece.original[term[0]])))
    if guess.weights:
        by_weight = tuple(sorted(terms, key=lambda term: -term[1]))
        for order in dict.fromkeys([terms, by_weight, by_number]):
            yield partial(weighs_at_least, order, guess.limit + 1, piece.variables)
        return
    for order in dict.fromkeys([terms, by_number]):
        literals = [literal for literal, _ in order]
        for kind in COUNTERS:
            yield partial(at_least, literals, guess.limit + 1, piece.variables, kind)
