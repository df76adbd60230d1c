"""Guessing the counts that one constraint encodes, in any encoding.

If a constraint says "at most k of these", any k + 1 of them are a minimal set that it refutes. And
with k of them true, it refutes each of the others. That gives the literals, with their signs.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from random import Random

from qxcnf.answers.shortage import Bound
from qxcnf.formula.constraints import Clause
from qxcnf.quickxplain import quickxplain
from qxcnf.solvers.counting.budget import Budget
from qxcnf.solvers.sat.small import SmallSolver

# Propagations for one guess. Higher reads longer counts.
GUESS_WORK = 5_000_000
# The most bounds that are guessed for one constraint.
GUESSES = 4
# Random assignments to guess from. Higher reads more counts whose literals differ in sign.
RANDOM_STARTS = 4
# Random sets on which a count is tried for signs of weights. Higher notices rarer ones.
COUNT_SAMPLES = 16


def guess_counts(
    solver: SmallSolver, starts: list[list[int]], own: Sequence[int], whole: Budget
) -> Iterator[Bound]:
    """Upper bounds over own variables. `starts` are assignments that the solver may refute."""
    starts = list(starts)
    guessed: set[int] = set()
    for _ in range(GUESSES):
        budget = whole.part(GUESS_WORK)
        fresh = ([x for x in start if x not in guessed] for start in starts)
        refuted = next((each for each in fresh if each and budget.ask(solver, each) is False), None)
        guess = refuted and _guess(solver, own, refuted, budget)
        if not guess:
            return
        guessed.update(guess.literals)
        starts.insert(0, [-literal for literal in guess.literals])  # it may be "exactly k"
        yield guess


def _guess(
    solver: SmallSolver, own: Sequence[int], refuted: list[int], budget: Budget
) -> Bound | None:
    core = quickxplain(refuted, lambda literals: budget.ask(solver, literals) is False)
    if not core or budget.ask(solver, core[:-1]) is not True:
        return None
    most = core[:-1]
    excluded = set(core)
    model = solver.model()
    for variable in sorted(set(own).difference(map(abs, core))):
        literal = -variable if variable in model else variable
        if budget.ask(solver, [*most, literal]) is False:
            excluded.add(literal)
    return Bound(tuple(sorted(excluded, key=abs)), len(most), ())


def treats_all_alike(solver: SmallSolver, count: Bound, budget: Budget) -> bool:
    """Whether samples find no sign of weights: any k of the literals fit, and no more do."""
    random = Random(0)
    for _ in range(COUNT_SAMPLES):
        some = random.sample(count.literals, count.limit + 1)
        if budget.ask(solver, some) or not budget.ask(solver, some[1:]):
            return False
    return True


def likely_refuted(clauses: Sequence[Clause], own: Sequence[int]) -> list[list[int]]:
    """Assignments to start from: against the signs in the clauses, all alike, and at random."""
    uses = Counter(chain.from_iterable(clauses))
    starts = [[v if uses[-v] >= uses[v] else -v for v in own], list(own), [-v for v in own]]
    random = Random(0)
    return starts + [[random.choice((v, -v)) for v in own] for _ in range(RANDOM_STARTS)]
