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
    """One turn at reading bounds. What it finishes is known for good, and the rest is read again.

    The turn ends when its work is spent, or a smaller budget on what gives no bound.
    """

    def __init__(self, shapes: Shapes, work: int, scale: int = 1) -> None:
        self._shapes = shapes
        self._budget = Budget(work, scale)
        self._waste_left = tuning.COUNTING_WASTE * scale
        self._pieces: dict[Bound, Piece] = {}  # behind the bounds with inferred weights
        self.is_finished = True  # a longer turn would read no more

    @property
    def is_spent(self) -> bool:
        return self._budget.is_spent or self._waste_left <= 0

    def at_most(self, clauses: Sequence[Clause], own: set[int], owner: int) -> list[Bound]:
        """Upper bounds on literals of own variables. Those with weights need `confirms`."""
        piece = Piece(clauses, own, owner)
        shape = self._shapes.get(piece.digest)
        scale = self._budget.scale
        is_due = shape is None or (shape.unfinished_at is not None and shape.unfinished_at < scale)
        if is_due and not self.is_spent:
            before = self._budget.left
            shape = self._shapes[piece.digest] = self._read(piece)
            if not any(map(is_count, shape.proved + shape.guessed)):
                self._waste_left -= before - self._budget.left
        if shape is None or shape.unfinished_at is not None:
            self.is_finished = False
        if shape is None:
            return []
        bounds = list(map(piece.in_formula, shape.proved + shape.guessed))
        self._pieces.update((bound, piece) for bound in bounds if bound.is_inferred)
        return bounds

    def confirms(self, bound: Bound) -> bool:
        """Whether a bound is proved. A guess is tried now, once for all pieces of its shape."""
        if not bound.is_inferred:
            return True
        piece = self._pieces.get(bound)
        if piece is None:
            return False
        shape = self._shapes[piece.digest]
        if shape.guessed:
            verdicts = {guess: self._is_proved(piece, guess) for guess in shape.guessed}
            proved = tuple(guess for guess, verdict in verdicts.items() if verdict)
            unfinished_at = self._budget.scale if None in verdicts.values() else None
            shape = self._shapes[piece.digest] = Shape(shape.proved + proved, (), unfinished_at)
        if shape.unfinished_at is not None:
            self.is_finished = False
        return bound in map(piece.in_formula, shape.proved)

    def _read(self, piece: Piece) -> Shape:
        if not piece.own:
            return Shape()
        guessing = self._budget.part(tuning.COUNTING_WORK)
        solver = guessing.load(piece.clauses, tuning.FOR_EASY_CALLS)
        starts = likely_refuted(piece.clauses, piece.own)
        proved = []
        is_finished = True
        for place, count in enumerate(guess_counts(solver, starts, piece.own, guessing)):
            if place == 0 and self._may_have_weights(piece, solver, count):
                budget = guessing.part(tuning.WEIGHT_WORK)
                guess = guess_weights(solver, piece.clauses, starts, budget)
                if guess and len(set(guess.weights)) > 1:
                    return Shape(
                        guessed=(guess,), unfinished_at=self._unless(not guessing.shortfalls)
                    )
            before = self._budget.left
            verdict = self._is_proved(piece, count)
            if verdict:
                proved.append(count)
            else:
                self._waste_left -= before - self._budget.left
            if verdict is None or self.is_spent:
                is_finished = False
            if self.is_spent:
                break
        return Shape(tuple(proved), (), self._unless(is_finished and not guessing.shortfalls))

    def _unless(self, is_finished: bool) -> int | None:
        """The scale of this turn, as the mark of a shape that it has left unfinished."""
        return None if is_finished else self._budget.scale

    def _may_have_weights(self, piece: Piece, solver: SmallSolver, count: Bound) -> bool:
        """A few short clauses are often a weighted bound too, but nobody meant them so."""
        own = len(piece.own)
        is_encoding = (
            2 * (piece.variables - own) > own or sum(len(c) > 2 for c in piece.clauses) > own
        )
        if not (is_encoding and own <= tuning.WEIGHTED_LITERALS):
            return False
        return len(count.literals) < own or not treats_all_alike(solver, count, self._budget)

    def _is_proved(self, piece: Piece, guess: Bound) -> bool | None:
        """None if the turn is too short. A counter that resembles the encoding does best."""
        budget = self._budget
        if guess.weights and is_proved_by_partial_sums(piece.clauses, guess, budget):
            return True
        counters = list(_counters(piece, guess))
        solvers: dict[int, SmallSolver] = {}
        for conflicts in tuning.WEIGHT_CONFLICTS if guess.weights else tuning.BOUND_CONFLICTS:
            for place, counter in enumerate(counters):
                if budget.is_spent:
                    return None
                if place not in solvers:
                    solvers[place] = budget.load([*piece.clauses, *counter()], tuning.FOR_BOUNDS)
                has_more = budget.ask_within(solvers[place], [], conflicts)
                if has_more is not None:
                    return not has_more
        return None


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
