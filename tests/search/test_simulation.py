import random
from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.families import miter
from benchmarks.instances import shuffled
from qxcnf import tuning
from qxcnf.formula.formula import formula_of
from qxcnf.search.mus.simulation import rounds as simulation
from qxcnf.search.mus.simulation.circuit import Circuit
from qxcnf.search.mus.simulation.critical_paths import one_a_lane, suspects
from qxcnf.search.mus.simulation.lanes import Lanes
from qxcnf.search.mus.simulation.peeling import inputs_first
from qxcnf.search.mus.simulation.rounds import shown_necessary, simulate
from qxcnf.search.mus.sweep import sweep
from qxcnf.search.working import NECESSARY
from qxcnf.solvers.tally import Count
from tests.naive import Brute
from tests.strategies import formulas, random_circuit, random_formula
from tests.support import refuted_state

seeds = st.integers(0, 999)


@settings(max_examples=400)
@given(formulas() | seeds.map(random_circuit) | seeds.map(random_formula), seeds)
def test_any_order_and_any_assignments_show_only_necessary_members(formula, seed):
    brute, state, rng = Brute(formula), refuted_state(formula), random.Random(seed)
    if () in formula.clauses:  # no pass is made then
        return
    variables = range(1, state.part.variables + 1)
    order = (seed % 2 and inputs_first(state.part)) or rng.sample(variables, len(variables))
    circuit = Circuit(state.part, order)
    lanes = Lanes(circuit, [{v * rng.choice([1, -1]) for v in variables} for _ in range(9)], rng)
    assert shown_necessary(circuit, lanes, state.working.status) <= brute.necessary(brute.members)


@settings(max_examples=100)
@given(formulas() | seeds.map(random_circuit), seeds)
def test_a_lane_without_a_clash_falsifies_its_member_and_nothing_else(formula, seed):
    state, rng = refuted_state(formula), random.Random(seed)
    if () in formula.clauses:
        return
    variables = range(1, state.part.variables + 1)
    circuit = Circuit(state.part, inputs_first(state.part) or list(variables))
    lanes = Lanes(circuit, [set(variables)], rng)
    faults = one_a_lane(list(suspects(circuit, lanes.run({}), state.working.status)), lanes.width)
    false, clashes = lanes.run(faults.lanes)
    for lane, member in faults.members.items():
        falsified = state.part.falsified({-v if false[v] >> lane & 1 else v for v in variables})
        assert member in falsified
        assert falsified == {member} or any(where >> lane & 1 for where in clashes.values())


def test_peeling_finds_the_gates_of_a_shuffled_circuit():
    part = refuted_state(shuffled(miter(8), 1)).part
    rules = Circuit(part, inputs_first(part)).rules
    clashing = {
        v
        for v in range(1, part.variables + 1)
        for (a, more, _), (b, others, _) in product(rules[v], rules[-v])
        if {-literal for literal in (a, *more)}.isdisjoint((b, *others))
    }
    assert len(clashing) == 1  # where the claim that the outputs differ meets its gate


def test_a_formula_that_is_no_circuit_is_left_alone():
    assert inputs_first(refuted_state(random_formula(0, 50, 300)).part) is None


def test_simulation_saves_most_solver_calls_on_a_circuit():
    formula = shuffled(miter(32), 1)
    plain, simulated = refuted_state(formula), refuted_state(formula)
    plain.refutation_conflicts = simulated.refutation_conflicts = 10_000
    simulate(simulated)
    sweep(simulated)
    sweep(plain)
    assert simulated.working.undecided() == plain.working.undecided()
    assert 3 * simulated.tally.counts[Count.SOLVER_CALLS] < plain.tally.counts[Count.SOLVER_CALLS]


def test_simulation_stops_when_it_does_not_pay(monkeypatch):
    rounds = []
    monkeypatch.setattr(simulation, "shown_necessary", lambda *_: rounds.append(1) or set())
    monkeypatch.setattr("qxcnf.search.mus.simulation.rounds.SIMULATION_LOSSES", 2)
    state = refuted_state(miter(32))
    state.refutation_conflicts = 10_000
    simulate(state)
    assert len(rounds) == 2


def test_one_round_on_one_model_shows_most_of_an_adder():
    state = refuted_state(miter(8))
    circuit, swept = Circuit(state.part, inputs_first(state.part)), refuted_state(miter(8))
    swept.refutation_conflicts = 10_000
    sweep(swept)
    lanes = Lanes(circuit, [{*range(-state.part.variables, 0)}], random.Random(0))
    found = shown_necessary(circuit, lanes, state.working.status)
    assert found.isdisjoint(swept.working.undecided())
    assert len(state.working.status) - 1 in found  # the claim, which is where the clash is
    assert len(found) > 0.9 * swept.working.count(NECESSARY)


def test_beside_an_empty_clause_nothing_else_is_necessary(monkeypatch):
    monkeypatch.setattr("qxcnf.search.mus.simulation.rounds.SIMULATION_WINDOW", 1000)
    monkeypatch.setattr("qxcnf.search.mus.simulation.rounds.LITERAL_COST", 0)
    gates = miter(8).clauses[:-1]
    state = refuted_state(formula_of([(), *gates, (abs(gates[-1][0]),)]))
    state.refutation_conflicts = 10_000
    simulate(state)
    assert NECESSARY not in state.working.status[1:]


def test_the_lanes_of_a_large_circuit_are_fewer(monkeypatch):
    part = refuted_state(miter(8)).part
    circuit = Circuit(part, inputs_first(part))
    monkeypatch.setattr(tuning, "SIMULATION_BITS", 100 * part.variables)
    assert 50 < Lanes(circuit, [set(), set()], random.Random(0)).width <= 100
