"""A reason whose steps cite whole constraints, since people write those and encoders the clauses.

A *fact* is a bound on a variable that two constraints share. Each constraint is asked which facts
it forces, given those known, until one conflicts with them or nothing more follows. The last step
is then a minimal set of constraints and facts that conflict. Only what it rests on is kept.

A call that passes its budget counts as "does not follow", so a budget only makes steps coarser.
"""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

from qxcnf.answers.reason import Cited, ConstraintStep, Fact
from qxcnf.answers.shortage import Shortage
from qxcnf.errors import SearchError
from qxcnf.formula.constraints import Clause
from qxcnf.formula.linear import Direction
from qxcnf.quickxplain import quickxplain
from qxcnf.support.union_find import UnionFind

Places = tuple[int, ...]  # in a list of constraints
Test = Callable[
    [Sequence[int]], object
]  # whether the constraints and facts at some places conflict


class Deducer(ABC):
    """It tells what follows from the constraints of one conflict, which go by their places."""

    constraints: Sequence[Cited]
    variables: Sequence[Collection[int]]  # of each
    order: Sequence[int]  # in which they are first asked
    takes_several = False  # it can tell what several constraints force together

    @abstractmethod
    def may_go_on(self, visits: int) -> bool:
        """Whether the budget for gathering facts allows one more visit."""

    @abstractmethod
    def refutes(self, places: Places, facts: Sequence[Fact]) -> bool | None:
        """None if that takes too long."""

    @abstractmethod
    def forced(self, places: Places, known: Sequence[Fact], shared: set[int]) -> list[Fact]:
        """The new facts on the shared variables. `refutes` has just said no to these."""

    @abstractmethod
    def joint_test(self, facts: Sequence[Fact]) -> Test:
        """The places of the facts come after those of all constraints."""

    def shortage_among(self, places: Sequence[int]) -> Shortage | None:
        """The sum by which those conflict in the last joint test, if they do by one."""
        return None

    def finished(self, steps: list[ConstraintStep]) -> list[ConstraintStep]:
        """The steps, with whatever makes them easier to follow."""
        return steps

    @abstractmethod
    def confirms(self, step: ConstraintStep) -> bool | None:
        """Checks a step afresh."""


def steps_for(deducer: Deducer) -> tuple[ConstraintStep, ...]:
    """Checked steps. If there is no chain, the one step cites all constraints."""
    everything = (ConstraintStep(tuple(deducer.constraints)),)
    chain = _Chain(deducer)
    last = chain.by_propagation()
    if last is None and deducer.takes_several:
        for hub in range(len(deducer.constraints)):
            other = _Chain(deducer)
            if last := other.around(hub):
                chain = other
                break
    steps = deducer.finished(chain.steps_to(last or chain.joint_conflict()))
    return tuple(steps) if _are_confirmed(deducer, steps) else everything


class _Visit(NamedTuple):
    """Some constraints were asked what they force."""

    places: Places
    known: tuple[Fact, ...]  # the tightest facts on their variables at that time


class _Chain:
    def __init__(self, deducer: Deducer) -> None:
        self._deducer = deducer
        self._constraints = deducer.constraints
        self._users: dict[int, list[int]] = {}  # of each variable
        for place, variables in enumerate(deducer.variables):
            for variable in variables:
                self._users.setdefault(variable, []).append(place)
        self._facts: dict[Fact, _Visit] = {}  # in the order in which they were found
        self._tightest: dict[int, dict[Direction, Fact]] = {}

    def by_propagation(self) -> ConstraintStep | None:
        """Gather facts, and return the step in which one constraint conflicts with them."""
        waiting = deque(self._deducer.order)
        is_waiting = set(waiting)
        visits = 0
        while waiting and self._deducer.may_go_on(visits):
            visits += 1
            place = waiting.popleft()
            is_waiting.remove(place)
            visit = self._visit((place,))
            is_refuted = self._deducer.refutes(*visit)
            if is_refuted:
                return self._conflict(visit)
            if is_refuted is None:
                continue
            shared = {v for v in self._deducer.variables[place] if len(self._users[v]) > 1}
            for fact in self._learn(visit, shared):
                woken = [
                    u for u in self._users[fact.variable] if u != place and u not in is_waiting
                ]
                waiting.extend(woken)
                is_waiting.update(woken)
        return None

    def around(self, hub: int) -> ConstraintStep | None:
        """The conflict, if one constraint alone ties together groups that each force facts."""
        joined = UnionFind[int]()
        for users in self._users.values():
            joined.join([user for user in users if user != hub] or [hub])
        groups: dict[int, list[int]] = {}
        for place in range(len(self._constraints)):
            if place != hub:
                groups.setdefault(joined.root(place), []).append(place)
        if len(groups) < 2 or not self._deducer.may_go_on(0):
            return None
        for places in map(tuple, groups.values()):
            shared = set(self._variables_of(places)).intersection(self._deducer.variables[hub])
            self._learn(self._visit(places), shared)
        visit = self._visit((hub,))
        return self._conflict(visit) if self._deducer.refutes(*visit) else None

    def joint_conflict(self) -> ConstraintStep:
        """Constraints and facts that conflict. Facts are preferred, to spare constraints."""
        everything = ConstraintStep(tuple(self._constraints))
        facts = [fact for fact in self._facts if fact in self._tightest[fact.variable].values()]
        if not facts:
            return everything
        size = len(self._constraints)
        # Every constraint is needed somewhere, so one that gave no fact is needed here.
        sources = sorted({place for visit in self._facts.values() for place in visit.places})
        certain = sorted(set(range(size)).difference(sources))
        conflicts = self._deducer.joint_test(facts)
        kept = quickxplain([*range(size, size + len(facts)), *sources], conflicts, certain)
        if kept is None:
            return everything
        places = sorted([*certain, *kept])
        return ConstraintStep(
            self._cited(place for place in places if place < size),
            tuple(sorted(facts[place - size] for place in places if place >= size)),
            shortage=self._deducer.shortage_among(places),
        )

    def steps_to(self, last: ConstraintStep) -> list[ConstraintStep]:
        """The steps that the last one rests on, and itself. Each visit gives at most one."""
        needed = set(last.premises)
        facts: dict[_Visit, set[Fact]] = {}
        premises: dict[_Visit, set[Fact]] = {}
        for fact, visit in reversed(self._facts.items()):
            if fact not in needed:
                continue
            other_side = fact._replace(direction=fact.opposite().direction)
            own = [fact]
            if self._facts.get(other_side) == visit:  # together they give the value
                own.append(other_side)
            for each in own:
                facts.setdefault(visit, set()).add(each)
                premises.setdefault(visit, set()).update(self._premises(visit, [each.opposite()]))
            needed.update(premises[visit])
        steps = [
            ConstraintStep(
                self._cited(visit.places), tuple(sorted(premises[visit])), tuple(sorted(own))
            )
            for visit, own in reversed(facts.items())
        ]
        return [*steps, last]

    def _cited(self, places: Iterable[int]) -> tuple[Cited, ...]:
        return tuple(map(self._constraints.__getitem__, places))

    def _variables_of(self, places: Places) -> Iterable[int]:
        return dict.fromkeys(v for place in places for v in self._deducer.variables[place])

    def _visit(self, places: Places) -> _Visit:
        bounded = filter(self._tightest.__contains__, self._variables_of(places))
        return _Visit(places, tuple(fact for v in bounded for fact in self._tightest[v].values()))

    def _learn(self, visit: _Visit, shared: set[int]) -> list[Fact]:
        facts = self._deducer.forced(visit.places, visit.known, shared)
        for fact in facts:
            self._facts[fact] = visit
            self._tightest.setdefault(fact.variable, {})[fact.direction] = fact
        return facts

    def _conflict(self, visit: _Visit) -> ConstraintStep:
        return ConstraintStep(self._cited(visit.places), self._premises(visit, []))

    def _premises(self, visit: _Visit, denial: list[Fact]) -> tuple[Fact, ...]:
        """Of the facts known at a visit, a minimal set that its constraints need."""

        def conflicts(facts: Sequence[Fact]) -> bool:
            return bool(self._deducer.refutes(visit.places, [*denial, *facts]))

        if conflicts([]):
            return ()
        return tuple(quickxplain(visit.known, conflicts) or visit.known)


def _are_confirmed(deducer: Deducer, steps: list[ConstraintStep]) -> bool:
    """False if a check takes too long. Raises SearchError if one fails."""
    shown: set[Fact | Clause] = set()
    for number, step in enumerate(steps, 1):
        if len(step.constraints) == len(deducer.constraints) and step is steps[-1]:
            continue  # the whole MUS, which its search has refuted
        follows = step.shortage.adds_up() if step.shortage else deducer.confirms(step)
        if follows is None:
            return False
        if not (follows and shown.issuperset([*step.premises, *step.cases])):
            raise SearchError(f"internal fault: step {number} of the reason does not follow")
        shown.update([*step.facts, step.alternatives])
    if {each for step in steps for each in step.constraints} != set(deducer.constraints):
        raise SearchError("internal fault: the reason does not refute exactly the MUS")
    return True
