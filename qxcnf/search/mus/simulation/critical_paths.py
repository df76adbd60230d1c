"""Critical-path tracing (Abramovici, Menon and Miller): which fault to try in which lane.

No lane satisfies the working set, so in each some variable is forced both ways. Where there is
one such clash, it would end if either side let go. A side that one clause alone holds up lets go
if that clause is broken, or if any of its other literals changes; and so on, towards the inputs.

This overlooks what else a change would reach, so a fault is only a guess until it has been run.
What is certain is that it breaks one clause of its variable, and no other.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from qxcnf.formula.constraints import BACKGROUND
from qxcnf.search.mus.simulation.circuit import Circuit
from qxcnf.search.mus.simulation.lanes import Simulated
from qxcnf.search.working import UNDECIDED

# The most lanes in which one clause is broken. Higher confirms a clause more often, and leaves
# fewer lanes to the others.
SIMULATION_TRIES = 4

# A member, a literal, and lanes in which a clause of that member alone forces the literal.
Suspect = tuple[int, int, int]


class Faults(NamedTuple):
    lanes: dict[int, int]  # for each literal, those in which it is to be false
    members: dict[int, int]  # for each such lane, the one that this falsifies


def suspects(circuit: Circuit, outcome: Simulated, status: memoryview) -> Iterator[Suspect]:
    """The clauses of undecided members that lie on a critical path."""
    false = outcome.false
    critical = [0] * len(false)  # for each literal, the lanes in which it had better be false
    several_clashes = _overlap(outcome.clashes.values())
    for literal, lanes in outcome.clashes.items():
        critical[literal] = critical[-literal] = lanes ^ (lanes & several_clashes)
    for literal in circuit.backwards:
        wanted = critical[literal]
        if not wanted:
            continue
        forcing = []
        for rule in circuit.rules[literal]:
            first, rest, _ = rule
            lanes = wanted & false[first]
            if lanes:
                for other in rest:
                    lanes &= false[other]
            if lanes:
                forcing.append((rule, lanes))
        forced_twice = _overlap(lanes for _, lanes in forcing) if len(forcing) > 1 else 0
        for (first, rest, owner), lanes in forcing:
            if forced_twice:
                lanes ^= lanes & forced_twice
            if not lanes:
                continue
            if owner != BACKGROUND and status[owner] == UNDECIDED:
                yield owner, literal, lanes
            critical[-first] |= lanes
            for other in rest:
                critical[-other] |= lanes


def one_a_lane(suspected: list[Suspect], width: int) -> Faults:
    """Share the lanes out among the suspects."""
    free = (1 << width) - 1
    faults = Faults({}, {})
    tries = min(1 + width // (len(suspected) + 1), SIMULATION_TRIES)
    for member, literal, lanes in suspected:
        usable = lanes & free
        if not usable:
            continue
        left = usable
        for _ in range(tries):
            lane = left.bit_length() - 1
            faults.members[lane] = member
            left ^= 1 << lane
            if not left:
                break
        taken = usable ^ left
        free ^= taken
        faults.lanes[literal] = faults.lanes.get(literal, 0) | taken
    return faults


def _overlap(sets: Iterable[int]) -> int:
    """The lanes that are in two or more of the sets."""
    once = twice = 0
    for lanes in sets:
        twice |= once & lanes
        once |= lanes
    return twice
