"""The work that reading bounds from clauses may take in one turn, in propagations."""

from collections.abc import Sequence

from qxcnf import tuning
from qxcnf.formula.constraints import Clause
from qxcnf.formula.subformula import Subformula
from qxcnf.solvers.sat.small import SmallSolver
from qxcnf.tuning import Backend

# Counting's budgets below are those of its first turn. Beside a turn of the SAT solver, they are
# multiplied by one for this many conflicts. Higher leaves counting a smaller share of the work.
CONFLICTS_PER_SCALE = 4000
# A conflict counts once for each so many clauses. Higher leaves counting less on large formulas.
CLAUSES_PER_CONFLICT_COST = 20_000
# What loading a clause costs, in propagations. Higher tries fewer constraints.
CLAUSE_COST = 30
# Conflicts for a call that guesses. Higher reads encodings that propagate less.
GUESS_CONFLICTS = 1000
# For each so many plain clauses, counting waits as long again, up to so many conflicts.
CLAUSES_PER_WAIT = 5000
LONGEST_WAIT = 20_000


class Budget:
    """A turn of some `scale` has that many times the work and the conflicts of the first.

    What a budget spends, the one that it is a part of spends too.
    """

    def __init__(self, work: int, scale: int = 1, whole: "Budget | None" = None) -> None:
        self.left = work * scale
        self.scale = scale
        self.shortfalls = 0  # how often it, or a part of it, has been too small
        self._whole = whole

    def part(self, work: int) -> "Budget":
        return Budget(work, self.scale, self)

    @property
    def is_spent(self) -> bool:
        return self.left <= 0 or bool(self._whole and self._whole.is_spent)

    def spend(self, work: int) -> None:
        self.left -= work
        if self._whole:
            self._whole.spend(work)
        if self.left <= 0:
            self.fall_short()

    def fall_short(self) -> None:
        """Take note that a longer turn might have got further."""
        self.shortfalls += 1
        if self._whole:
            self._whole.fall_short()

    def load(self, clauses: Sequence[Clause], backend: Backend) -> SmallSolver:
        self.spend(CLAUSE_COST * len(clauses))
        return SmallSolver(clauses, backend)

    def ask(self, solver: SmallSolver, literals: Sequence[int]) -> bool | None:
        """Whether a model has these literals; None if that takes too long."""
        return self.ask_within(solver, literals, GUESS_CONFLICTS)

    def ask_within(
        self, solver: SmallSolver, literals: Sequence[int], conflicts: int
    ) -> bool | None:
        if self.is_spent:
            return None
        before = solver.work("propagations")
        most = min(conflicts * self.scale, tuning.MAX_CONFLICTS)
        verdict = solver.solve(literals, most)
        self.spend(tuning.SOLVE_COST + solver.work("propagations") - before)
        if verdict is None:
            self.fall_short()
        return verdict


def first_wait(conflicts: int, part: Subformula) -> int:
    """The conflicts that a solver gets before counting starts, given those for a small formula.

    Among plain clauses a shortage is rare, and a turn costs the more the more there are of them.
    """
    formula = part.source.formula if part.source else None
    if formula is None or formula.groups or formula.non_clauses:
        return conflicts
    longer = conflicts * (1 + len(part.clauses) // CLAUSES_PER_WAIT)
    return max(conflicts, min(longer, LONGEST_WAIT))


def scale_of(conflicts: int, part: Subformula) -> int:
    """By how much each budget of counting is multiplied, beside so many conflicts.

    A conflict costs more in a large formula, where it takes more propagations.
    """
    cost = max(1, len(part.clauses) / CLAUSES_PER_CONFLICT_COST)
    return max(1, int(conflicts * cost) // CONFLICTS_PER_SCALE)
