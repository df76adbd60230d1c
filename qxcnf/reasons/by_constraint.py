"""A reason whose steps cite whole constraints, since people write those and encoders the clauses.

A *fact* is a literal on a variable that two constraints share. Each constraint is asked which facts
it forces, given those known, until one conflicts with them or nothing more follows. The last step
is then a minimal set of constraints and facts that conflict. Only what it rests on is kept.

A call that passes its budget counts as "does not follow", so a budget only makes steps coarser.
"""

from collections import deque
from collections.abc import Callable, Sequence
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.answers.derivation import Constraint, ConstraintReason, ConstraintStep
from qxcnf.errors import SearchError
from qxcnf.formula.constraints import BACKGROUND, Clause
from qxcnf.formula.formula import Formula
from qxcnf.quickxplain import quickxplain
from qxcnf.reasons.alternatives import through_alternatives
from qxcnf.reasons.sums import Sums
from qxcnf.solvers.counting.knowledge import Knowledge
from qxcnf.solvers.sat.small import SmallSolver


class _Visit(NamedTuple):
    """One constraint was asked what it forces."""

    constraint: int  # its place in the list
    known: tuple[int, ...]  # the facts on its variables at that time


def constraints_of(
    formula: Formula, members: list[int], background: list[list[int]]
) -> list[Constraint]:
    constraints = [Constraint(member, tuple(formula.positions([member]))) for member in members]
    return constraints + [Constraint(BACKGROUND, tuple(part)) for part in background if part]


def reason_by_constraint(
    formula: Formula, constraints: list[Constraint], knowledge: Knowledge
) -> ConstraintReason:
    """Checked steps for a MUS and the parts of the background that it needs."""
    if len(constraints) > tuning.CHAIN_CONSTRAINTS:
        return ConstraintReason((ConstraintStep(tuple(constraints), ()),))
    chain = _Chain(formula, constraints, knowledge)
    *steps, last = chain.steps_to(chain.last_step())
    is_sum = last.shortage is not None and last.shortage.is_telling
    steps += [last] if is_sum else through_alternatives(formula, last)
    _check(formula, constraints, steps)
    return ConstraintReason(tuple(steps))


def background_parts(formula: Formula, background: list[int]) -> list[list[int]]:
    """The background by its sources and long sections, and where it has any, its inequalities."""
    parts: dict[object, list[int]] = {}
    for position in background:
        key: object = (formula.source(position), formula.long_section(position))
        if formula.linear and position not in formula.constraints.supposed:
            start = formula.starts[formula.index(position) - 1]
            key = formula.background_labels.get(start) or (
                start if start in formula.linear else key
            )
        parts.setdefault(key, []).append(position)
    return list(parts.values())


def _clauses(formula: Formula, constraints: Sequence[Constraint]) -> list[Clause]:
    return [formula.clauses[position] for each in constraints for position in each.positions]


class _Chain:
    def __init__(
        self, formula: Formula, constraints: list[Constraint], knowledge: Knowledge
    ) -> None:
        self._knowledge = knowledge
        self._formula = formula
        self._constraints = constraints
        self._solvers = [
            SmallSolver(_clauses(formula, [each]), tuning.FOR_EASY_CALLS) for each in constraints
        ]
        self._users: dict[int, list[int]] = {}  # of each variable
        for place, solver in enumerate(self._solvers):
            for variable in solver.variables:
                self._users.setdefault(variable, []).append(place)
        self._facts: dict[int, _Visit] = {}  # in the order in which they were found
        self._work = 0

    def last_step(self) -> ConstraintStep:
        """Gather facts, and return the conflict that they end in."""
        waiting = deque(range(len(self._constraints)))
        is_waiting = set(waiting)
        while waiting:
            place = waiting.popleft()
            is_waiting.remove(place)
            solver = self._solvers[place]
            literals = (sign * variable for variable in solver.variables for sign in (1, -1))
            visit = _Visit(place, tuple(filter(self._facts.__contains__, literals)))
            is_satisfiable = self._ask(solver, visit.known)
            if is_satisfiable is None:
                continue
            if not is_satisfiable:
                return ConstraintStep((self._constraints[place],), self._premises(visit, []))
            for fact in self._forced(solver, visit.known):
                self._facts[fact] = visit
                woken = [u for u in self._users[abs(fact)] if u != place and u not in is_waiting]
                waiting.extend(woken)
                is_waiting.update(woken)
        return self._joint_conflict()

    def steps_to(self, last: ConstraintStep) -> list[ConstraintStep]:
        """The steps that the last one rests on, and itself. Each visit gives at most one."""
        needed = set(last.premises)
        facts: dict[_Visit, list[int]] = {}
        premises: dict[_Visit, set[int]] = {}
        for fact, visit in reversed(self._facts.items()):
            if fact in needed:
                facts.setdefault(visit, []).append(fact)
                premises.setdefault(visit, set()).update(self._premises(visit, [-fact]))
                needed.update(premises[visit])
        steps = [
            ConstraintStep(
                (self._constraints[visit.constraint],),
                tuple(sorted(premises[visit], key=abs)),
                tuple(sorted(facts[visit], key=abs)),
            )
            for visit in reversed(facts)
        ]
        return [*steps, last]

    def _forced(self, solver: SmallSolver, known: tuple[int, ...]) -> list[int]:
        """The new facts of a constraint whose solver has just found a model."""
        candidates = {x for x in solver.model().difference(known) if len(self._users[abs(x)]) > 1}
        forced = []
        for literal in sorted(candidates, key=abs):
            if literal not in candidates:
                continue
            has_opposite = self._ask(solver, [*known, -literal])
            if has_opposite is None:
                break
            if has_opposite:
                candidates &= solver.model()
            else:
                forced.append(literal)
        return forced

    def _premises(self, visit: _Visit, denial: list[int]) -> tuple[int, ...]:
        """Of the facts known at a visit, a minimal set that its constraint needs."""
        solver = self._solvers[visit.constraint]

        def conflicts(literals: Sequence[int]) -> bool:
            return solver.solve([*denial, *literals], tuning.TEXT_CONFLICTS) is False

        if conflicts([]):
            return ()
        return tuple(quickxplain(visit.known, conflicts) or visit.known)

    def _joint_conflict(self) -> ConstraintStep:
        """Constraints and facts that conflict. Facts are preferred, to spare constraints."""
        everything = ConstraintStep(tuple(self._constraints), ())
        if not self._facts:
            return everything
        facts = list(self._facts)
        size = len(self._constraints)
        # Every constraint is needed somewhere, so one that gave no fact is needed here.
        sources = sorted({visit.constraint for visit in self._facts.values()})
        certain = sorted(set(range(size)).difference(sources))
        sums = Sums(self._formula, self._constraints, facts, self._knowledge, tuning.SUM_WORK)
        conflicts: Callable[[Sequence[int]], object] = sums.among
        if not sums.of_all():
            conflicts = self._solver_for(facts)
        kept = quickxplain([*range(size, size + len(facts)), *sources], conflicts, certain)
        if kept is None:
            return everything
        places = sorted([*certain, *kept])
        return ConstraintStep(
            tuple(self._constraints[place] for place in places if place < size),
            tuple(sorted((facts[place - size] for place in places if place >= size), key=abs)),
            shortage=sums.among(places),
        )

    def _solver_for(self, facts: list[int]) -> Callable[[Sequence[int]], bool]:
        """A test of whether the constraints and facts at some places are refuted."""
        first = self._formula.highest_variable + 1
        clauses = [
            (*clause, -selector)
            for selector, each in enumerate(self._constraints, first)
            for clause in _clauses(self._formula, [each])
        ]
        solver = SmallSolver(clauses, tuning.FOR_REFUTING)
        literals = [*range(first, first + len(self._constraints)), *facts]
        self._work = 0
        return lambda places: self._ask(solver, [literals[place] for place in places]) is False

    def _ask(self, solver: SmallSolver, literals: Sequence[int]) -> bool | None:
        if self._work >= tuning.TEXT_WORK:
            return None
        before = solver.work("propagations")
        verdict = solver.solve(literals, tuning.TEXT_CONFLICTS)
        self._work += len(solver.variables) + solver.work("propagations") - before
        return verdict


def _check(formula: Formula, constraints: list[Constraint], steps: list[ConstraintStep]) -> None:
    """Have a fresh solver confirm each step, or else the arithmetic."""
    shown: set[int | Clause] = set()
    for number, step in enumerate(steps, 1):
        if len(step.constraints) == len(constraints) and step is steps[-1]:
            continue  # the whole MUS, which its search has refuted
        clauses = _clauses(formula, step.constraints)
        clauses += [(premise,) for premise in step.premises]
        clauses += step.cases
        clauses += [(-variable,) for variable in step.alternatives]
        if step.facts:
            clauses.append(tuple(-fact for fact in step.facts))
        if step.shortage:
            follows = step.shortage.adds_up()
        else:
            follows = not SmallSolver(clauses, tuning.FOR_REFUTING).solve()
        if not (follows and shown.issuperset([*step.premises, *step.cases])):
            raise SearchError(f"internal fault: step {number} of the reason does not follow")
        shown.update([*step.facts, step.alternatives])
    if {each for step in steps for each in step.constraints} != set(constraints):
        raise SearchError("internal fault: the reason does not refute exactly the MUS")
