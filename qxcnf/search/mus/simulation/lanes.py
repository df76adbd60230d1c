"""Thousands of assignments at once: a value is an integer with a bit for each *lane*."""

from collections.abc import Mapping
from random import Random
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.search.mus.simulation.circuit import Circuit, Rule

# Lanes change from 1/2 down to 1/2^n of the inputs, for this n. Higher keeps more lanes close to
# their model, where faults are less varied and more often confirmed.
SIMULATION_RAREST = 8
# Random sets of lanes in which an input may change. Higher gives more variety, and takes longer.
SIMULATION_SIEVES = 32


class Simulated(NamedTuple):
    false: list[int]  # for each literal the lanes in which it is false; for 0, all of them
    clashes: dict[int, int]  # for each literal the lanes in which it is forced both ways


class Lanes:
    """Each lane starts from one of some models, with some inputs changed at random."""

    def __init__(self, circuit: Circuit, models: list[set[int]], random: Random) -> None:
        self._gates = circuit.gates
        most = min(tuning.SIMULATION_LANES, tuning.SIMULATION_BITS // (circuit.variables + 1))
        self.width = max(1, most // len(models)) * len(models)
        everywhere = (1 << self.width) - 1
        patterns = [0] * (circuit.variables + 1)
        for place, true in enumerate(models):
            for variable in true & circuit.unforced:
                patterns[variable] |= 1 << place
        self._start = start = [everywhere] + [0] * (2 * circuit.variables)
        repeat = everywhere // ((1 << len(models)) - 1)
        for variable in circuit.unforced:
            start[-variable] = patterns[variable] * repeat
        for literal in circuit.best:
            start[-literal] = everywhere
        sieves = [_sieve(self.width, random) for _ in range(SIMULATION_SIEVES)]
        for variable in circuit.inputs:
            start[-variable] ^= random.getrandbits(self.width) & random.choice(sieves)

    def run(self, faults: Mapping[int, int]) -> Simulated:
        """Set each variable as its own clauses force it, from the inputs to the outputs.

        `faults` gives for some literals the lanes in which they are forced, and are to be false
        even so. All other clauses are true, unless they are in a clash.
        """
        false = self._start[:]
        clashes = {}
        faulty = faults.get
        everywhere = false[0]
        for literal, rules, against in self._gates:
            true = _forcing(rules, false)
            lowered = faulty(literal, 0)
            raised = faulty(-literal, 0)
            if against is not None:
                forced = _forcing(against, false)
                if clash := true & forced:
                    clashes[literal] = clash ^ (clash & (lowered | raised))
                true |= (false[-literal] | forced) ^ forced
            if lowered:
                true ^= lowered
            if raised:
                true |= raised
            false[-literal] = true
            false[literal] = everywhere ^ true
        return Simulated(false, clashes)


def _forcing(rules: list[Rule], false: list[int]) -> int:
    """The lanes in which some of these rules has all its other literals false."""
    forced = 0
    for first, rest, _ in rules:
        lanes = false[first]
        for other in rest:
            lanes &= false[other]
        forced = (forced | lanes) if forced else lanes  # even `0 | lanes` copies a long integer
    return forced


def _sieve(width: int, random: Random) -> int:
    """All of the lowest lanes, half of the next ones, a quarter of the next, and so on."""
    lanes = (1 << width) - 1
    for step in range(1, SIMULATION_RAREST):
        spared = (1 << (width * step // SIMULATION_RAREST)) - 1
        lanes &= random.getrandbits(width) | spared
    return lanes
