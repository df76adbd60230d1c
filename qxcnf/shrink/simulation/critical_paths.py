"""Critical-path tracing (Abramovici, Menon and Miller): which fault to try in which lane.

No lane satisfies the working set, so in each some variable is forced both ways. Where there is
one such clash, it would end if either side let go. A side that one clause alone holds up lets go
if that clause is broken, or if any of its other literals changes; and so on, towards the inputs.

This overlooks what else a change would reach, so a fault is only a guess until it has been run.
What is certain is that it breaks one clause of its variable, and no other.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.formula import BACKGROUND
from qxcnf.shrink.simulation.circuit import Circuit
from qxcnf.shrink.simulation.lanes import Outcome
from qxcnf.state.working import UNDECIDED

# A member, a literal, and lanes in which a clause of that member alone forces the literal.
Suspect = tuple[int, int, int]


class Faults(NamedTuple):
    lanes: dict[int, int]  # for each literal, those in which it is to be false
    members: dict[int, int]  # for each such lane, the one that this falsifies


def suspects(circuit: Circuit, outcome: Outcome, status: memoryview) -> Iterator[Suspect]:
    """The clauses of undecided members that lie on a critical path."""
    false, rules_of = outcome.false, circuit.rules
    critical = [0] * len(false)  # for each literal, the lanes in which it had better be false
    several = _overlap(outcome.clashes.values())
    for literal, lanes in outcome.clashes.items():
        critical[literal] = critical[-literal] = lanes ^ lanes & several
    for literal in circuit.backwards:
        if not (wanted := critical[literal]):
            continue
        forcing, once, twice = [], 0, 0
        for rule in rules_of[literal]:
            if lanes := wanted & false[rule[0]]:
                for other in rule[1]:
                    lanes &= false[other]
                if lanes:
                    twice = twice | once & lanes if once else 0
                    once = once | lanes if once else lanes
                    forcing.append((rule, lanes))
        for (first, rest, owner), lanes in forcing:
            if alone := lanes ^ lanes & twice if twice else lanes:
                if owner != BACKGROUND and status[owner] == UNDECIDED:
                    yield owner, literal, alone
                critical[-first] |= alone
                for other in rest:
                    critical[-other] |= alone


def one_a_lane(suspected: list[Suspect], width: int) -> Faults:
    """Share the lanes out among the suspects."""
    free, faults = (1 << width) - 1, Faults({}, {})
    tries = range(min(1 + width // (len(suspected) + 1), tuning.SIMULATION_TRIES))
    for member, literal, lanes in suspected:
        if left := (usable := lanes & free):
            for _ in tries:
                lane = left.bit_length() - 1
                faults.members[lane] = member
                if not (left := left ^ 1 << lane):
                    break
            free ^= (taken := usable ^ left)
            faults.lanes[literal] = faults.lanes.get(literal, 0) | taken
    return faults


def _overlap(sets: Iterable[int]) -> int:
    once = twice = 0
    for lanes in sets:
        twice |= once & lanes
        once |= lanes
    return twice
