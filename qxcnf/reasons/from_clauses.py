"""What follows from constraints over Booleans, by a SAT solver for the clauses of each."""

from collections.abc import Sequence

from qxcnf import tuning
from qxcnf.answers.reason import Cited, ConstraintStep, Fact
from qxcnf.answers.shortage import Shortage
from qxcnf.formula.constraints import Clause
from qxcnf.formula.formula import Formula
from qxcnf.quickxplain import quickxplain
from qxcnf.reasons.alternatives import through_alternatives
from qxcnf.reasons.chain import Deducer, Places, Test
from qxcnf.reasons.sums import Sums
from qxcnf.solvers.counting.cache import BoundCache
from qxcnf.solvers.sat.small import SmallSolver

# The most clauses of a group among which a step seeks those that it uses.
CITED_CLAUSES = 2000


class ClauseDeducer(Deducer):
    def __init__(self, formula: Formula, constraints: list[Cited], cache: BoundCache) -> None:
        self._formula = formula
        self._cache = cache
        self._solvers = [
            SmallSolver(formula.clauses_at(each.positions), tuning.FOR_EASY_CALLS)
            for each in constraints
        ]
        self._sums: Sums | None = None
        self._work = 0
        self.constraints = constraints
        self.variables = [solver.variables for solver in self._solvers]
        self.order = range(len(constraints))

    def may_go_on(self, visits: int) -> bool:
        return self._work < tuning.TEXT_WORK

    def refutes(self, places: Places, facts: Sequence[Fact]) -> bool | None:
        (place,) = places
        has_model = self._ask(self._solvers[place], [fact.literal for fact in facts])
        return None if has_model is None else not has_model

    def forced(self, places: Places, known: Sequence[Fact], shared: set[int]) -> list[Fact]:
        solver = self._solvers[places[0]]
        literals = [fact.literal for fact in known]
        candidates = {x for x in solver.model().difference(literals) if abs(x) in shared}
        forced = []
        for literal in sorted(candidates, key=abs):
            if literal not in candidates:
                continue
            has_opposite = self._ask(solver, [*literals, -literal]) if self.may_go_on(0) else None
            if has_opposite is None:
                break
            if has_opposite:
                candidates &= solver.model()
            else:
                forced.append(Fact.of(literal))
        return forced

    def joint_test(self, facts: Sequence[Fact]) -> Test:
        formula = self._formula
        literals = [fact.literal for fact in facts]
        self._sums = Sums(formula, self.constraints, literals, self._cache, tuning.SUM_WORK)
        if self._sums.of_all():
            return self._sums.among
        solver, selectors = self._with_selectors([each.positions for each in self.constraints])
        literals = [*selectors, *literals]
        self._work = 0

        def conflicts(places: Sequence[int]) -> bool:
            return self.may_go_on(0) and self._ask(solver, [literals[at] for at in places]) is False

        return conflicts

    def shortage_among(self, places: Sequence[int]) -> Shortage | None:
        return self._sums.among(places) if self._sums else None

    def finished(self, steps: list[ConstraintStep]) -> list[ConstraintStep]:
        *earlier, last = steps
        is_sum = last.shortage is not None and last.shortage.says_more_than_steps
        ending = [last] if is_sum else through_alternatives(self._formula, last)
        return [*map(self._with_used, earlier), *ending]

    def confirms(self, step: ConstraintStep) -> bool:
        positions = step.used or [at for each in step.constraints for at in each.positions]
        clauses = [*self._formula.clauses_at(positions), *_denial(step)]
        return not SmallSolver(clauses, tuning.FOR_REFUTING).solve()

    def _with_used(self, step: ConstraintStep) -> ConstraintStep:
        """With a minimal set of the lines of its group, unless the group is a long encoding."""
        (cited,) = step.constraints
        positions = cited.positions
        if not self._formula.line(positions[0]) or not 1 < len(positions) <= CITED_CLAUSES:
            return step
        solver, selectors = self._with_selectors([[at] for at in positions], _denial(step))

        def conflicts(some: Sequence[int]) -> bool:
            return solver.solve(some, tuning.READ_CONFLICTS) is False

        if not conflicts(selectors):
            return step
        needed = quickxplain(solver.core(), conflicts) or ()
        return step._replace(used=tuple(positions[selectors.index(each)] for each in needed))

    def _with_selectors(
        self, parts: Sequence[Sequence[int]], fixed: Sequence[Clause] = ()
    ) -> tuple[SmallSolver, range]:
        first = self._formula.last_variable + 1
        selectors = range(first, first + len(parts))
        clauses = [
            (*clause, -selector)
            for selector, positions in zip(selectors, parts, strict=True)
            for clause in self._formula.clauses_at(positions)
        ]
        backend = tuning.FOR_EASY_CALLS if fixed else tuning.FOR_REFUTING
        return SmallSolver([*clauses, *fixed], backend), selectors

    def _ask(self, solver: SmallSolver, literals: Sequence[int]) -> bool | None:
        before = solver.work("propagations")
        verdict = solver.solve(literals, tuning.TEXT_CONFLICTS)
        self._work += len(solver.variables) + solver.work("propagations") - before
        return verdict


def _denial(step: ConstraintStep) -> list[Clause]:
    """Its premises, and that its conclusion is false."""
    clauses: list[Clause] = [(premise.literal,) for premise in step.premises]
    clauses += step.cases
    clauses += [(-variable,) for variable in step.alternatives]
    if step.facts:
        clauses.append(tuple(-fact.literal for fact in step.facts))
    return clauses
