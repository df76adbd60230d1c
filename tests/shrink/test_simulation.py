import random
from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.families import miter
from benchmarks.instances import shuffled
from qxcnf.shrink import tuning
from qxcnf.shrink.circuit import Circuit
from qxcnf.shrink.peeling import inputs_first
from qxcnf.shrink.simulation import _Lanes, simulate
from qxcnf.shrink.sweep import sweep
from qxcnf.state.counters import Tally
from tests.naive import Brute
from tests.strategies import formulas, random_circuit, random_formula
from tests.support import state_of

seeds = st.integers(0, 999)


@settings(max_examples=400)
@given(formulas() | seeds.map(random_circuit) | seeds.map(random_formula), seeds)
def test_any_order_and_any_assignments_show_only_necessary_members(formula, seed):
    brute, state, rng = Brute(formula), state_of(formula), random.Random(seed)
    if () in formula.clauses:  # no model is ever found, so no pass is made
        return
    variables = range(1, state.part.variables + 1)
    order = (seed % 2 and inputs_first(state.part)) or rng.sample(variables, len(variables))
    circuit = Circuit(state.part, order)
    lanes = _Lanes(circuit, circuit.owning_undecided(state.working.state), 30)
    lanes.load([{v * rng.choice([1, -1]) for v in variables} for _ in range(9)], rng)
    assert lanes.necessary(state.working.state) <= brute.necessary(brute.members)


def test_peeling_finds_the_gates_of_a_shuffled_circuit():
    part = state_of(shuffled(miter(8), 1)).part
    rules = Circuit(part, inputs_first(part)).rules
    clashing = {
        v
        for v in range(1, part.variables + 1)
        for (a, more, _), (b, others, _) in product(rules[v], rules[-v])
        if {-literal for literal in (a, *more)}.isdisjoint((b, *others))
    }
    assert len(clashing) == 1  # where the claim that the outputs differ meets its gate


def test_a_formula_that_is_no_circuit_is_left_alone():
    assert inputs_first(state_of(random_formula(0, 50, 300)).part) is None


def test_simulation_saves_most_solver_calls_on_a_circuit():
    formula = shuffled(miter(32), 1)
    plain, simulated = state_of(formula), state_of(formula)
    plain.refutation = simulated.refutation = 10_000
    simulate(simulated)
    sweep(simulated)
    sweep(plain)
    assert simulated.working.undecided() == plain.working.undecided()
    assert 3 * simulated.tally.counts[Tally.SOLVER_CALLS] < plain.tally.counts[Tally.SOLVER_CALLS]


def test_simulation_stops_when_it_does_not_pay(monkeypatch):
    monkeypatch.setattr(_Lanes, "necessary", lambda *_: set())
    monkeypatch.setattr(tuning, "SIMULATION_CREDIT", 2)
    state = state_of(miter(32))
    state.refutation = 10_000
    simulate(state)
    assert 0 < state.tally.counts[Tally.SOLVER_CALLS] <= 20


def test_changed_inputs_show_more_members_than_the_model_alone():
    def found(width):
        state = state_of(miter(8))
        circuit = Circuit(state.part, inputs_first(state.part))
        lanes = _Lanes(circuit, circuit.owning_undecided(state.working.state), width)
        lanes.load([{*range(-state.part.variables, 0)}], random.Random(0))
        return lanes.necessary(state.working.state)

    assert len(found(30)) > 2 * len(found(1)) > 0
