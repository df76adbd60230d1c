"""Fault simulation: many necessary members from a few models, without the solver.

Rotation stops wherever a flip falsifies two clauses, as at every fan-out of a circuit. Here the
flip is carried through: a pass from inputs to outputs sets each variable as its own clauses force
it. A value is an integer with a bit for each *lane*, so one pass tries thousands of assignments.
Each lane starts from a model, perhaps with some inputs changed, and flips one variable.

A lane that falsifies one member and nothing else shows it to be necessary. That holds whatever the
order of the variables is: the pass evaluates every clause that it has not made true.
"""

from collections.abc import Iterator
from itertools import islice
from random import Random

from qxcnf.formula import BACKGROUND
from qxcnf.shrink import tuning
from qxcnf.shrink.circuit import Circuit
from qxcnf.shrink.peeling import inputs_first
from qxcnf.shrink.sweep import Window
from qxcnf.state.search import State
from qxcnf.state.working import NECESSARY, UNDECIDED


def simulate(state: State, seed: int = 0) -> None:
    """Mark necessary members, while a pass finds more than the solver would at that cost."""
    working, random = state.working, Random(seed)
    is_worthwhile = working.count(UNDECIDED) >= tuning.SIMULATION_MEMBERS
    if not (order := is_worthwhile and inputs_first(state.part)):
        return
    circuit, credit = Circuit(state.part, order), float(tuning.SIMULATION_CREDIT)
    while untried := [member for member in working.undecided() if member not in state.swept]:
        if (before := working.count(UNDECIDED)) < tuning.SIMULATION_MEMBERS:
            return
        # Members from all over the formula have models that differ, and so show different faults.
        members = random.sample(untried, min(len(untried), tuning.SIMULATION_WINDOW))
        window, simulated = Window(state, members), 0
        witnesses = window.affordable()
        while (found := _pass(state, circuit, witnesses, random)) is not None:
            simulated += found
            by_solver = max(before - working.count(UNDECIDED) - simulated, 1)
            by_solver = min(by_solver, tuning.CALL_YIELD * window.calls)
            price = tuning.SIMULATION_COST * by_solver / window.cost()
            credit = min(credit + found / price - 1, tuning.SIMULATION_CREDIT)
            if credit <= 0:
                return
        if window.too_dear or 2 * len(state.swept.intersection(members)) > len(members):
            return


def _pass(
    state: State, circuit: Circuit, witnesses: Iterator[set[int]], random: Random
) -> int | None:
    """Simulate the next few models. Returns how many members that marked; None at their end."""
    status, most = state.working.state, tuning.SIMULATION_LANES
    targets = circuit.owning_undecided(status)
    if len(targets) > most:
        targets = random.sample(targets, most)
    width = min(most // max(len(targets), 1), tuning.SIMULATION_PATTERNS)
    models = list(islice(witnesses, 1 + int(width * tuning.SIMULATION_MODELS)))
    if not models:
        return None
    lanes = _Lanes(circuit, targets, width)
    lanes.load(models, random)
    found = lanes.necessary(status)
    for member in found:
        status[member] = NECESSARY
    return len(found)


class _Lanes:
    """Each target variable has `width` lanes in which it is flipped, one for each pattern.

    `false[literal]` has the bits of the lanes in which the literal is false.
    """

    def __init__(self, circuit: Circuit, targets: list[int], width: int) -> None:
        self._circuit, self._width = circuit, width
        self._all = (1 << len(targets) * width) - 1
        self._shifts = dict(zip(targets, range(0, len(targets) * width, width), strict=True))
        self._false = [self._all] + [0] * (2 * circuit.variables)

    def load(self, models: list[set[int]], random: Random) -> None:
        """The first patterns are the models. The others are those with some inputs changed."""
        circuit, patterns = self._circuit, [0] * (self._circuit.variables + 1)
        for place, true in enumerate(models):
            bits = sum(1 << at for at in range(place, self._width, len(models)))
            for variable in true & circuit.unforced:
                patterns[variable] |= bits
        inputs = circuit.inputs
        for at in range(len(models), self._width) if inputs else ():
            changes = 1 + (len(inputs) >> random.randint(1, tuning.SIMULATION_RAREST))
            for variable in random.choices(inputs, k=changes):
                patterns[variable] ^= 1 << at
        repeat = self._all // ((1 << self._width) - 1)
        for variable in circuit.unforced:
            self._false[-variable] = patterns[variable] * repeat
        for literal in circuit.best:
            self._false[-literal] = self._all

    def necessary(self, status: memoryview) -> set[int]:
        """The undecided members that some lane falsifies alone."""
        usable = f"{self._all ^ self._evaluate():b}"[::-1]
        false, width = self._false, self._width
        found: set[int] = set()
        for variable, shift in self._shifts.items():
            if "1" not in (bits := usable[shift : shift + width]):
                continue
            own, seen, shared = int(bits[::-1], 2) << shift, 0, 0
            lanes_of: dict[int, int] = {}
            for last in (variable, -variable):
                for first, rest, owner in self._circuit.rules[last] if own & false[last] else ():
                    lanes = own & false[first]
                    for other in rest if lanes else ():
                        lanes &= false[other]
                    if lanes and (lanes := lanes & false[last]):
                        lanes_of[owner] = lanes_of.get(owner, 0) | lanes
            for lanes in lanes_of.values() if len(lanes_of) > 1 else ():
                shared |= seen & lanes
                seen |= lanes
            found.update(owner for owner, lanes in lanes_of.items() if lanes & shared != lanes)
        return {owner for owner in found if owner != BACKGROUND and status[owner] == UNDECIDED}

    def _evaluate(self) -> int:
        """Run the pass. Returns the lanes with a false clause that is not their target's own."""
        false, everywhere, shift_of = self._false, self._all, self._shifts.get
        flips, spoilt = (1 << self._width) - 1, 0
        for literal, rules, against in self._circuit.gates:
            true = 0
            for first, rest, _ in rules:
                lanes = false[first]
                for other in rest:
                    lanes &= false[other]
                true = true | lanes if true else lanes
            shift = shift_of(literal if literal > 0 else -literal)
            flipped = 0 if shift is None else flips << shift
            if against is not None:
                forced = 0
                for first, rest, _ in against:
                    lanes = false[first]
                    for other in rest:
                        lanes &= false[other]
                    forced = forced | lanes if forced else lanes
                if clash := true & forced:
                    spoilt |= (clash | flipped) ^ flipped
                true |= (false[-literal] | forced) ^ forced
            if flipped:
                true ^= flipped
            false[-literal], false[literal] = true, everywhere ^ true
        return spoilt
