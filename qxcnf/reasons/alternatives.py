"""Steps whose fact is "one of these is on", as a package manager explains a conflict.

Such a fact is carried through one kind of constraint at a time: some version of app is installed,
each of those needs some web, and so some web is installed. The steps take the place of a last step
that says only that many constraints cannot all hold.
"""

from collections.abc import Iterable, Sequence

from qxcnf import tuning
from qxcnf.answers.reason import Cited, ConstraintStep, Fact
from qxcnf.formula.constraints import BACKGROUND, Clause
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import is_hidden_in_reasons
from qxcnf.formula.subformula import used_variables
from qxcnf.quickxplain import quickxplain
from qxcnf.solvers.sat.small import SmallSolver

# The most constraints in a last step that needs no chain of alternatives, and may end one.
PLAIN_LAST_STEP = 3
# Solver calls in search of such a chain. Higher finds longer ones, and delays wide conflicts.
ALTERNATIVE_CALLS = 3000
# Loading this many clauses costs as much as one of those calls.
CLAUSES_PER_ALTERNATIVE_CALL = 50


class _OverBudget(Exception):
    pass


def through_alternatives(formula: Formula, last: ConstraintStep) -> list[ConstraintStep]:
    """Steps that end in the conflict of `last`. If they do not shorten it much, it is itself."""
    if len(last.constraints) <= PLAIN_LAST_STEP:
        return [last]
    try:
        steps = _Alternatives(formula, last).steps()
    except _OverBudget:
        return [last]
    is_carried = any(step.cases for step in steps[:-1])
    is_shorter = len(steps[-1].constraints) <= PLAIN_LAST_STEP
    return steps if is_carried and is_shorter else [last]


class _Alternatives:
    """One solver has a switch for each constraint and for each fact that is found."""

    def __init__(self, formula: Formula, last: ConstraintStep) -> None:
        self._formula = formula
        self._premises = [premise.literal for premise in last.premises]
        first = formula.last_variable + 1
        self._constraints = dict(enumerate(last.constraints, first))  # by their switches
        self._facts: dict[int, ConstraintStep] = {}  # by their switches
        self._clauses = [
            (*clause, -switch)
            for switch, constraint in self._constraints.items()
            for clause in formula.clauses_at(constraint.positions)
        ]
        self._solver = SmallSolver(self._clauses, tuning.FOR_EASY_CALLS)
        self._variables = {
            switch: set(used_variables(formula.clauses_at(constraint.positions)))
            for switch, constraint in self._constraints.items()
        }
        self._unused = dict.fromkeys(self._constraints)
        self._calls_left = ALTERNATIVE_CALLS

    def steps(self) -> list[ConstraintStep]:
        for switch in self._constraints:
            if switch in self._unused and (fact := self._derive([switch], [])):
                self._carry(fact)
        kept = quickxplain([*self._facts, *self._premises, *self._constraints], self._conflicts)
        last = self._step(kept or [])
        needed = set(last.cases)
        steps = [last]
        for step in reversed(self._facts.values()):
            if step.alternatives in needed:
                needed.update(step.cases)
                steps.insert(0, step)
        return steps

    def _carry(self, first: int) -> None:
        """Take a fact through each kind that it touches, and so on from the facts that gives."""
        waiting = [first]
        for fact in waiting:
            alternatives = self._facts[fact].alternatives
            kinds: dict[object, list[int]] = {}
            for switch in self._unused:
                if not self._variables[switch].isdisjoint(alternatives):
                    kinds.setdefault(self._kind_of(self._constraints[switch]), []).append(switch)
            waiting += filter(None, (self._derive(kind, [fact]) for kind in kinds.values()))

    def _kind_of(self, constraint: Cited) -> object:
        member = constraint.member
        if member == BACKGROUND:
            return constraint
        return self._formula.kinds.of(member) if self._formula.is_named(member) else None

    def _derive(self, switches: list[int], facts: list[int]) -> int | None:
        """A new fact that these constraints force, given these facts. Returns its switch."""
        known = {abs(x) for x in self._premises}.union(
            *(self._facts[f].alternatives for f in facts)
        )
        variables = set().union(*map(self._variables.__getitem__, switches)) - known
        off = [-v for v in sorted(variables) if not is_hidden_in_reasons(self._formula, v)]
        given = [*facts, *self._premises, *switches]
        if not self._conflicts([*given, *off]):
            return None
        alternatives = tuple(-x for x in quickxplain(off, self._conflicts, given) or ())
        used = quickxplain(given, self._conflicts, [-variable for variable in alternatives]) or []
        if not alternatives or self._constraints.keys().isdisjoint(used):
            return None
        switch = max([*self._constraints, *self._facts]) + 1
        self._facts[switch] = self._step(used)._replace(alternatives=alternatives)
        self._clauses.append((*alternatives, -switch))
        self._solver = SmallSolver(self._clauses, tuning.FOR_EASY_CALLS)
        self._calls_left -= len(self._clauses) // CLAUSES_PER_ALTERNATIVE_CALL
        for each in used:
            self._unused.pop(each, None)
        return switch

    def _step(self, literals: Iterable[int]) -> ConstraintStep:
        chosen = set(literals)
        cases: tuple[Clause, ...] = tuple(
            step.alternatives for switch, step in self._facts.items() if switch in chosen
        )
        return ConstraintStep(
            tuple(each for switch, each in self._constraints.items() if switch in chosen),
            tuple(Fact.of(premise) for premise in self._premises if premise in chosen),
            cases=cases,
        )

    def _conflicts(self, literals: Sequence[int]) -> bool:
        self._calls_left -= 1
        verdict = self._solver.solve(literals, tuning.READ_CONFLICTS)
        if verdict is None or self._calls_left < 0:
            raise _OverBudget
        return not verdict
