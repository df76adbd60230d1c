"""Several derivations of the empty clause from the same clauses, and a measure to choose by."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product

from qxcnf import tuning
from qxcnf.answers.steps import MAX_STEPS, Step
from qxcnf.formula.formula import Formula
from qxcnf.proof.write import eliminating
from qxcnf.reasons.case_splits import refute_simply
from qxcnf.reasons.tidying import tidied
from qxcnf.solvers.sat.proof import OverBudget, lemmas_of
from qxcnf.solvers.tally import Tally
from qxcnf.tuning import Backend

# The most clauses for which several derivations are compared. Higher gives shorter reasons, later.
SMALL_REASON = 200
# The most steps in a derivation for which a shorter one is sought.
SHORT_REASON = 200
# Visits to clauses in search of case splits on single literals. Higher gives plainer reasons,
# later.
PROBING_VISITS = 60_000
# Conflicts for each step allowed, before a reason counts as too long. Higher waits longer.
CONFLICTS_PER_STEP = 2


def by_case_splits(formula: Formula, positions: list[int], effort: int) -> list[Step]:
    clauses = formula.clauses_at(positions)
    supposed = {at for at, position in enumerate(positions) if position in formula.content.supposed}
    lemmas = refute_simply(clauses, effort, supposed)
    return tidied(clauses, positions, lemmas) if lemmas else []


def candidates(formula: Formula, positions: list[int], tally: Tally) -> Iterator[list[Step]]:
    """Derivations by simple case splits, and from the solver under a few settings."""
    is_small = len(positions) <= SMALL_REASON
    if is_small and (steps := by_case_splits(formula, positions, PROBING_VISITS)):
        yield steps
    plain = tuning.FOR_REASONS
    for order, phase in product((positions, positions[::-1]), (0, 1)):
        prover = plain._replace(options={**plain.options, "phase": phase})
        steps = _by_solver(formula, order, prover, tally)
        if not steps:
            # Eliminating variables makes odder lemmas, but at times far fewer.
            steps = _by_solver(formula, order, eliminating(tuning.FOR_PROOFS, len(order)), tally)
        if steps:
            yield steps
        if not (is_small and 0 < len(steps) <= SHORT_REASON):
            return


def _by_solver(formula: Formula, positions: list[int], prover: Backend, tally: Tally) -> list[Step]:
    clauses = formula.clauses_at(positions)
    lemmas = lemmas_of(clauses, prover, tally, CONFLICTS_PER_STEP * MAX_STEPS)
    with suppress(OverBudget):
        steps = tidied(clauses, positions, lemmas)
        return steps if len(steps) <= MAX_STEPS else []
    return []


def length(steps: Sequence[Step]) -> int:
    """What there is to read: every reason, and most of all each further thing to suppose."""
    return sum(len(step.reasons) + len(step.clause) ** 2 for step in steps)
