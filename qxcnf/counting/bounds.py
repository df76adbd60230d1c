"""The bounds of one constraint in any encoding: guessed with a solver, and then proved.

If a constraint says "at most k of these", any k + 1 of them are a minimal set that it refutes. And
with k of them true, it refutes each of the others. That gives the literals, with their signs. The
guess counts only once the constraint is refuted together with a counter for "more than k".
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from hashlib import sha256
from itertools import chain
from random import Random

from qxcnf import tuning
from qxcnf.answers.shortage import Bound, Shapes
from qxcnf.model.constraints import Clause
from qxcnf.quickxplain import quickxplain
from qxcnf.sat.counters import COUNTERS, at_least
from qxcnf.sat.small import SmallSolver


def is_count(at_most: Bound) -> bool:
    """Whether an upper bound says more than a single clause would."""
    return len(at_most.literals) > at_most.limit + 1


class Prover:
    """Proves bounds until its budget of work is spent, or a smaller one on what is no count."""

    def __init__(self, shapes: Shapes, work: int) -> None:
        self._shapes = shapes
        self._work_left = work
        self._waste_left = tuning.COUNTING_WASTE
        self._floor = 0  # the work left at which a guess is given up

    @property
    def is_spent(self) -> bool:
        return self._work_left <= self._floor or self._waste_left <= 0

    def at_most(self, clauses: Sequence[Clause], own: set[int], owner: int) -> list[Bound]:
        """Upper bounds on literals of own variables. Constraints of one shape share their proof."""
        if self.is_spent and len(clauses) > tuning.SMALL_CONSTRAINT:  # a small one may have a proof
            return []
        variables = list(dict.fromkeys(map(abs, chain.from_iterable(clauses))))
        original = [0, *variables, *(-variable for variable in reversed(variables))]
        number = {original[x]: x for v in range(1, len(variables) + 1) for x in (v, -v)}
        renumbered = tuple([tuple(map(number.__getitem__, clause)) for clause in clauses])
        shape = (renumbered, tuple(number[variable] for variable in variables if variable in own))
        digest = sha256(repr(shape).encode()).hexdigest()
        bounds = self._shapes.get(digest)
        if bounds is None:
            before = self._work_left
            bounds = list(self._bounds(*shape, original))
            if not any(map(is_count, bounds)):
                self._waste_left -= before - self._work_left
            if not self.is_spent:
                self._shapes[digest] = bounds
        return [Bound(tuple(original[x] for x in b.literals), b.limit, (owner,)) for b in bounds]

    def _bounds(
        self, clauses: Sequence[Clause], own: Sequence[int], original: list[int]
    ) -> Iterator[Bound]:
        if not own or self.is_spent:
            return
        solver = SmallSolver(clauses, tuning.FOR_EASY_CALLS)
        self._work_left -= tuning.CLAUSE_COST * len(clauses)
        starts = _likely_refuted(clauses, own)
        guessed: set[int] = set()
        for _ in range(tuning.GUESSES):
            self._floor = max(0, self._work_left - tuning.GUESS_WORK)
            fresh = ([x for x in start if x not in guessed] for start in starts)
            refuted = next((each for each in fresh if each and self._refutes(solver, each)), None)
            guess = refuted and self._guess(solver, own, refuted)
            self._floor = 0
            if not guess:
                return
            guessed.update(guess.literals)
            starts.insert(0, [-literal for literal in guess.literals])  # it may be "exactly k"
            before = self._work_left
            if self._is_proved(clauses, guess, original):
                yield guess
            else:
                self._waste_left -= before - self._work_left

    def _guess(self, solver: SmallSolver, own: Sequence[int], refuted: list[int]) -> Bound | None:
        core = quickxplain(refuted, lambda literals: self._refutes(solver, literals))
        if not core or self._ask(solver, core[:-1]) is not True:
            return None
        most = core[:-1]
        excluded = set(core)
        model = solver.model()
        for variable in sorted(set(own).difference(map(abs, core))):
            literal = -variable if variable in model else variable
            if self._refutes(solver, [*most, literal]):
                excluded.add(literal)
        return Bound(tuple(sorted(excluded, key=abs)), len(most), ())

    def _is_proved(self, clauses: Sequence[Clause], guess: Bound, original: list[int]) -> bool:
        """A proof is short if the counter resembles the encoding, so several take turns."""
        by_number = tuple(sorted(guess.literals, key=lambda literal: abs(original[literal])))
        attempts = [(o, c) for o in dict.fromkeys([guess.literals, by_number]) for c in COUNTERS]
        solvers: dict[int, SmallSolver] = {}
        for conflicts in tuning.BOUND_CONFLICTS:
            for place, (literals, kind) in enumerate(attempts):
                if place not in solvers and not self.is_spent:
                    counter = at_least(literals, guess.limit + 1, len(original) // 2, kind)
                    solvers[place] = SmallSolver([*clauses, *counter], tuning.FOR_BOUNDS)
                    self._work_left -= tuning.CLAUSE_COST * (len(clauses) + len(counter))
                if self.is_spent:
                    return False
                has_more = self._ask(solvers[place], [], conflicts)
                if has_more is not None:
                    return not has_more
        return False

    def _refutes(self, solver: SmallSolver, literals: Sequence[int]) -> bool:
        return self._ask(solver, literals) is False

    def _ask(
        self, solver: SmallSolver, literals: Sequence[int], conflicts: int = tuning.GUESS_CONFLICTS
    ) -> bool | None:
        if self.is_spent:
            return None
        before = solver.work("propagations")
        verdict = solver.solve(literals, conflicts)
        self._work_left -= tuning.SOLVE_COST + solver.work("propagations") - before
        return verdict


def _likely_refuted(clauses: Sequence[Clause], own: Sequence[int]) -> list[list[int]]:
    """Assignments to start from: against the signs in the clauses, all alike, and at random."""
    uses = Counter(chain.from_iterable(clauses))
    starts = [[v if uses[-v] >= uses[v] else -v for v in own], list(own), [-v for v in own]]
    random = Random(0)
    return starts + [[random.choice((v, -v)) for v in own] for _ in range(tuning.RANDOM_STARTS)]
