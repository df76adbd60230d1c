"""The bounds of one constraint in any encoding: guessed with a solver, and then proved.

A guess counts only once its constraint is refuted together with a counter for "more than the
limit", or it follows from the constraint's partial sums. Counts are proved at once. Weights cost
more to prove, so they wait until a shortage uses them.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain

from qxcnf import tuning
from qxcnf.answers.shortage import Bound, BoundsByDigest, ReadBounds
from qxcnf.formula.constraints import Clause, literal_table
from qxcnf.solvers.counting.budget import Budget
from qxcnf.solvers.counting.counts import guess_counts, likely_refuted, treats_all_alike
from qxcnf.solvers.counting.partial_sums import is_proved_by_partial_sums
from qxcnf.solvers.counting.weights import guess_weights
from qxcnf.solvers.sat.counters import COUNTERS, at_least, weighs_at_least
from qxcnf.solvers.sat.small import SmallSolver

# Propagations for all failed proofs, and for constraints that are no counts. Higher delays formulas
# that have none.
COUNTING_WASTE = 5_000_000
# Conflicts that each counter gets for the proof of a bound, turn by turn. More prove larger counts.
BOUND_CONFLICTS = (1000, 4000, 16_000, 64_000)
# The same for a bound with weights, once its partial sums have failed to prove it.
WEIGHT_CONFLICTS = (1000, 10_000)
# The most own variables in a constraint whose weights are guessed.
WEIGHTED_LITERALS = 300
# Propagations for guessing the weights of one constraint. Higher reads longer sums.
WEIGHT_WORK = 15_000_000


def is_count(at_most: Bound) -> bool:
    """Whether an upper bound says more than a single clause would."""
    return len(at_most.literals) > at_most.limit + 1 or bool(at_most.weights)


class ClauseSet:
    """Some clauses, with their variables numbered as they occur. Sets that are alike are equal."""

    def __init__(self, clauses: Sequence[Clause], own: set[int], owner: int) -> None:
        variables = list(dict.fromkeys(map(abs, chain.from_iterable(clauses))))
        self.original = literal_table(variables)
        number = {self.original[x]: x for v in range(1, len(variables) + 1) for x in (v, -v)}
        self.clauses = [tuple(map(number.__getitem__, clause)) for clause in clauses]
        self.own = [number[variable] for variable in variables if variable in own]
        self.variables = len(variables)
        self.owner = owner
        from hashlib import sha256  # slow to import

        self.digest = sha256(repr((self.clauses, self.own)).encode()).hexdigest()

    def in_formula(self, bound: Bound) -> Bound:
        literals = tuple(map(self.original.__getitem__, bound.literals))
        return bound._replace(literals=literals, owners=(self.owner,))


class BoundReader:
    """One turn at reading bounds. What it finishes is known for good, and the rest is read again.

    The turn ends when its work is spent, or a smaller budget on what gives no bound.
    """

    def __init__(self, read_bounds: BoundsByDigest, work: int, scale: int = 1) -> None:
        self._read_bounds = read_bounds
        self._budget = Budget(work, scale)
        self._waste_left = COUNTING_WASTE * scale
        self._clause_sets: dict[Bound, ClauseSet] = {}  # behind the bounds with inferred weights
        self.is_finished = True  # a longer turn would read no more

    @property
    def is_spent(self) -> bool:
        return self._budget.is_spent or self._waste_left <= 0

    def at_most(self, clauses: Sequence[Clause], own: set[int], owner: int) -> list[Bound]:
        """Upper bounds on literals of own variables. Those with weights need `confirms`."""
        clause_set = ClauseSet(clauses, own, owner)
        known = self._read_bounds.get(clause_set.digest)
        scale = self._budget.scale
        is_due = known is None or (known.unfinished_at is not None and known.unfinished_at < scale)
        if is_due and not self.is_spent:
            before = self._budget.left
            known = self._read_bounds[clause_set.digest] = self._read(clause_set)
            if not any(map(is_count, known.proved + known.guessed)):
                self._waste_left -= before - self._budget.left
        if known is None or known.unfinished_at is not None:
            self.is_finished = False
        if known is None:
            return []
        bounds = list(map(clause_set.in_formula, known.proved + known.guessed))
        self._clause_sets.update((bound, clause_set) for bound in bounds if bound.is_inferred)
        return bounds

    def confirms(self, bound: Bound) -> bool:
        """Whether a bound is proved. A guess is tried now, once for all equal sets of clauses."""
        if not bound.is_inferred:
            return True
        clause_set = self._clause_sets.get(bound)
        if clause_set is None:
            return False
        known = self._read_bounds[clause_set.digest]
        if known.guessed:
            verdicts = {guess: self._is_proved(clause_set, guess) for guess in known.guessed}
            proved = tuple(guess for guess, verdict in verdicts.items() if verdict)
            unfinished_at = self._budget.scale if None in verdicts.values() else None
            known = self._read_bounds[clause_set.digest] = ReadBounds(
                known.proved + proved, (), unfinished_at
            )
        if known.unfinished_at is not None:
            self.is_finished = False
        return bound in map(clause_set.in_formula, known.proved)

    def _read(self, clause_set: ClauseSet) -> ReadBounds:
        if not clause_set.own:
            return ReadBounds()
        guessing = self._budget.part(tuning.COUNTING_WORK)
        solver = guessing.load(clause_set.clauses, tuning.FOR_EASY_CALLS)
        starts = likely_refuted(clause_set.clauses, clause_set.own)
        proved = []
        is_finished = True
        for place, count in enumerate(guess_counts(solver, starts, clause_set.own, guessing)):
            if place == 0 and self._may_have_weights(clause_set, solver, count):
                budget = guessing.part(WEIGHT_WORK)
                guess = guess_weights(solver, clause_set.clauses, starts, budget)
                if guess and len(set(guess.weights)) > 1:
                    return ReadBounds(
                        guessed=(guess,), unfinished_at=self._unless(not guessing.shortfalls)
                    )
            before = self._budget.left
            verdict = self._is_proved(clause_set, count)
            if verdict:
                proved.append(count)
            else:
                self._waste_left -= before - self._budget.left
            if verdict is None or self.is_spent:
                is_finished = False
            if self.is_spent:
                break
        return ReadBounds(tuple(proved), (), self._unless(is_finished and not guessing.shortfalls))

    def _unless(self, is_finished: bool) -> int | None:
        """The scale of this turn, as the mark of a set that it has left unfinished."""
        return None if is_finished else self._budget.scale

    def _may_have_weights(self, clause_set: ClauseSet, solver: SmallSolver, count: Bound) -> bool:
        """A few short clauses are often a weighted bound too, but nobody meant them so."""
        own = len(clause_set.own)
        is_encoding = (
            2 * (clause_set.variables - own) > own
            or sum(len(c) > 2 for c in clause_set.clauses) > own
        )
        if not (is_encoding and own <= WEIGHTED_LITERALS):
            return False
        return len(count.literals) < own or not treats_all_alike(solver, count, self._budget)

    def _is_proved(self, clause_set: ClauseSet, guess: Bound) -> bool | None:
        """None if the turn is too short. A counter that resembles the encoding does best."""
        budget = self._budget
        if guess.weights and is_proved_by_partial_sums(clause_set.clauses, guess, budget):
            return True
        counters = list(_counters(clause_set, guess))
        solvers: dict[int, SmallSolver] = {}
        for conflicts in WEIGHT_CONFLICTS if guess.weights else BOUND_CONFLICTS:
            for place, counter in enumerate(counters):
                if budget.is_spent:
                    return None
                if place not in solvers:
                    solvers[place] = budget.load(
                        [*clause_set.clauses, *counter()], tuning.FOR_BOUNDS
                    )
                has_more = budget.ask_within(solvers[place], [], conflicts)
                if has_more is not None:
                    return not has_more
        return None


def _counters(clause_set: ClauseSet, guess: Bound) -> Iterator[Callable[[], list[Clause]]]:
    """Ways to say that the limit is passed: in the order of the clauses, and of the numbers."""
    terms = tuple(guess.terms())
    by_number = tuple(sorted(terms, key=lambda term: abs(clause_set.original[term[0]])))
    if guess.weights:
        by_weight = tuple(sorted(terms, key=lambda term: -term[1]))
        for order in dict.fromkeys([terms, by_weight, by_number]):
            yield partial(weighs_at_least, order, guess.limit + 1, clause_set.variables)
        return
    for order in dict.fromkeys([terms, by_number]):
        literals = [literal for literal, _ in order]
        for kind in COUNTERS:
            yield partial(at_least, literals, guess.limit + 1, clause_set.variables, kind)
