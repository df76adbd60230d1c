"""Fault simulation: many necessary members from a few models, without the solver.

Rotation stops wherever a flip falsifies two clauses, as at every fan-out of a circuit. Here the
flip is carried through: a pass from inputs to outputs sets each variable as its own clauses force
it, for thousands of assignments at once. A first pass shows which clauses stand in the way in each
lane, and a second breaks one of them.

A lane that then has no clash falsifies that clause and nothing else, so its member is necessary.
That holds whatever the order of the variables is.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_
from random import Random
from typing import Protocol

from qxcnf.search.mus.simulation import is_worth_simulating
from qxcnf.search.mus.simulation.circuit import Circuit
from qxcnf.search.mus.simulation.critical_paths import one_a_lane, suspects
from qxcnf.search.mus.simulation.lanes import Lanes
from qxcnf.search.mus.simulation.peeling import inputs_first
from qxcnf.search.mus.sweep import Window
from qxcnf.search.rotation import Follower
from qxcnf.search.state import State
from qxcnf.search.working import UNDECIDED

# Members with a selector in the solver that supplies models. Higher means fewer loadings and
# slower models.
SIMULATION_WINDOW = 300
# Rounds in a row that may find less than the solver. Higher outlasts bad luck, and wastes more on
# non-circuits.
SIMULATION_LOSSES = 4
# What a literal costs in a round, in propagations. Higher gives each round more models.
LITERAL_COST = 10


class LaneFollower(Follower, Protocol):
    """Is also told, after each round, in which of `width` lanes each literal is false."""

    def simulated(self, false: Sequence[int], width: int) -> None: ...


def simulate(state: State, seed: int = 0, follower: LaneFollower | None = None) -> None:
    """Mark necessary members, while simulating finds more than the solver.

    The two take turns with equal work: the solver finds models, and a round varies them.
    """
    working = state.working
    random = Random(seed)
    # An empty clause belongs to no variable, so a pass would overlook it.
    if () in state.part.clauses:
        return
    if not (order := inputs_first(state.part)):
        return
    circuit = Circuit(state.part, order)
    cost = LITERAL_COST * sum(map(len, state.part.clauses))
    lost = 0  # rounds in a row that found less than the solver
    while untried := [member for member in working.undecided() if member not in state.swept]:
        if not is_worth_simulating(state):
            return
        before = working.count(UNDECIDED)
        # Members from all over the formula have models that differ, and so show different faults.
        members = random.sample(untried, min(len(untried), SIMULATION_WINDOW))
        for models in _batches(Window(state, members, follower), cost):
            by_solver = before - working.count(UNDECIDED)
            found = shown_necessary(
                circuit, Lanes(circuit, models, random), working.status, follower
            )
            for member in found:
                working.mark_necessary(member)
            before = working.count(UNDECIDED)
            lost = lost + 1 if len(found) < by_solver else 0
            if lost == SIMULATION_LOSSES:
                return


def shown_necessary(
    circuit: Circuit, lanes: Lanes, status: memoryview, follower: LaneFollower | None = None
) -> set[int]:
    """One round. Returns the undecided members that some lane falsifies alone."""
    faults = one_a_lane(list(suspects(circuit, lanes.run({}), status)), lanes.width)
    outcome = lanes.run(faults.lanes)
    if follower:
        follower.simulated(outcome.false, lanes.width)
    clashes = reduce(or_, outcome.clashes.values(), 0)
    spoilt = f"{clashes:0{lanes.width}b}"[::-1]
    return {member for lane, member in faults.members.items() if spoilt[lane] == "0"}


def _batches(window: Window, cost: float) -> Iterator[list[set[int]]]:
    """The window's witnesses, in runs that take the solver about this much work."""
    models: list[set[int]] = []
    start = 0.0
    for true in window.affordable():
        models.append(true)
        if window.cost() - start >= cost:
            yield models
            models = []
            start = window.cost()
