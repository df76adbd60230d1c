"""OR-Tools' own models. CP-SAT's list of all solutions is the reference for each kind."""

import pickle
import random
from itertools import product

import pytest

import qxcnf
from qxcnf.formula.cpsat.rules import INFINITY
from tests.support import CASES, assert_one_line, flowed, run, run_json

pytestmark = [pytest.mark.large_import, pytest.mark.usefixtures("in_process")]


@pytest.fixture
def cp():
    return pytest.importorskip("ortools.sat.python.cp_model")


class Parts:
    """A model that makes each of its variables when that is first used."""

    def __init__(self, cp):
        self.cp = cp
        self.model = cp.CpModel()

    def __getattr__(self, name):
        if name in "pqrstu":
            made = self.model.new_bool_var(name)
        elif name in "xyz":
            made = self.model.new_int_var(*{"x": (-2, 2), "y": (0, 2), "z": (1, 3)}[name], name)
        elif name in "ab":
            made = self.model.new_int_var(0, 2, name)
        else:
            return getattr(self.model, name)
        setattr(self, name, made)
        return made

    def tasks(self):
        return [
            self.new_interval_var(self.x, self.y, self.z, "long"),
            self.new_optional_fixed_size_interval_var(self.a, 2, ~self.p, "maybe"),
            self.new_fixed_size_interval_var(1, 0, "point"),
        ]

    def arcs(self):
        p, q, r, s, t = self.p, self.q, self.r, self.s, self.t
        return [(0, 1, p), (1, 0, q), (1, 2, r), (2, 0, s), (2, 1, ~s), (2, 2, t), (1, 1, ~q)]

    def raw(self, text):
        """For the fields that only older releases of OR-Tools write."""
        self.y, self.a, self.b  # noqa: B018
        self.model.proto.merge_text_format(f"constraints {{ {text} }}")
        return self.cp.Constraint(self.model, len(self.model.proto.constraints) - 1)


KINDS = {
    "bool_or": [lambda m: m.add_bool_or(m.p, ~m.q, False), lambda m: m.add(False)],
    "bool_and": [lambda m: m.add_bool_and(m.p, ~m.q, True), lambda m: m.add_implication(m.p, m.q)],
    "at_most_one": [lambda m: m.add_at_most_one(m.p, ~m.q, m.r, m.r)],
    "exactly_one": [lambda m: m.add_exactly_one(m.p, ~m.q, m.r)],
    "bool_xor": [lambda m: m.add_bool_xor(m.p, ~m.q, m.r, True)],
    "int_div": [lambda m: m.add_division_equality(m.y - 1, m.x, m.z)],
    "int_mod": [lambda m: m.add_modulo_equality(m.y - 1, m.x, m.z)],
    "int_prod": [lambda m: m.add_multiplication_equality(m.z, m.x, m.y - 1)],
    "lin_max": [
        lambda m: m.add_max_equality(m.z, m.x + m.y, 2),
        lambda m: m.add_min_equality(m.y, m.x, m.z),
        lambda m: m.add_abs_equality(m.y, m.x),
    ],
    "linear": [
        lambda m: m.add(2 * m.x - m.y + 1 < m.z),
        lambda m: m.add(-m.x - 3 * ~m.p >= -1),
        lambda m: m.add(m.x != m.y),
        lambda m: m.add(m.p + 2 * m.q == 2),
        lambda m: m.add_linear_constraint(m.x + m.y, 1, 2),
        lambda m: m.add_linear_expression_in_domain(m.x + 1, m.cp.Domain.from_values([0, 2, 3])),
    ],
    "all_diff": [lambda m: m.add_all_different(m.x, 2 * m.y, m.z, 1)],
    "element": [
        lambda m: m.add_element(m.x, [m.y + 1, 3], m.z),
        lambda m: m.raw("element { index: 0 target: 1 vars: [2, 0] }"),
    ],
    "circuit": [
        lambda m: m.add_circuit(m.arcs()),
        lambda m: m.add_circuit([*m.arcs()[:-1], (0, 0, ~m.p), (1, 1, m.new_bool_var("own"))]),
    ],
    "routes": [lambda m: m.add_multiple_circuit([*m.arcs(), (0, 2, m.new_bool_var("own"))])],
    "table": [
        lambda m: m.add_allowed_assignments([m.x, m.y + 1], [(0, 1), (-2, 3), (9, 9)]),
        lambda m: m.add_forbidden_assignments([m.x, m.y], [(0, 1), (2, 2)]),
        lambda m: m.raw("table { vars: [0, 1] values: [0, 1, 2, 2] }"),
    ],
    "automaton": [
        lambda m: m.add_automaton([m.y, m.a, m.z], 0, [1], [(0, 0, 0), (0, 1, 1), (1, 2, 1)]),
    ],
    "inverse": [lambda m: m.add_inverse([m.x, m.y], [m.a, m.b])],
    "reservoir": [
        lambda m: m.add_reservoir_constraint([m.y, m.a, 1], [2, -1, 1], 0, 2),
        lambda m: m.add_reservoir_constraint_with_active([m.y, m.a], [m.z, -1], [m.p, True], 0, 1),
    ],
    "interval": [
        lambda m: m.new_interval_var(m.x, m.y, m.z, "") and None,
        lambda m: m.new_optional_interval_var(m.y, m.x, m.z, ~m.p, "") and None,
    ],
    "no_overlap": [lambda m: m.add_no_overlap(m.tasks())],
    "no_overlap_2d": [lambda m: m.add_no_overlap_2d(tasks := m.tasks(), [*tasks[1:], tasks[0]])],
    "cumulative": [
        lambda m: m.add_cumulative(m.tasks(), [2, 1, 5], 2),
        lambda m: m.add_cumulative(m.tasks(), [m.q + 1, 1, 1], m.z - 1),
    ],
}
FORMS = [(kind, number) for kind, builders in KINDS.items() for number in range(len(builders))]


def test_the_table_has_every_kind(cp):
    from ortools.sat import cp_model_pb2

    fields = cp_model_pb2.ConstraintProto.DESCRIPTOR.oneofs_by_name["constraint"].fields
    assert {field.name for field in fields} == {*KINDS, "dummy_constraint"}  # which is invalid


def all_solutions(cp, model):
    found = set()

    class Collector(cp.CpSolverSolutionCallback):
        def on_solution_callback(self):
            found.add(tuple(self.response_proto.solution))

    solver = cp.CpSolver()
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.num_workers = 1
    assert solver.solve(model, Collector()) in (cp.OPTIMAL, cp.INFEASIBLE), model.validate()
    return found


@pytest.mark.parametrize("is_enforced", [False, True])
@pytest.mark.parametrize(("kind", "number"), FORMS)
def test_each_kind_means_the_same_on_every_path(cp, kind, number, is_enforced):
    from pysat.solvers import Solver

    from qxcnf.formula.constraints import holds
    from qxcnf.solvers.cpsat.engine import Engine

    parts = Parts(cp)
    constraint = KINDS[kind][number](parts)
    model = parts.model
    solutions = all_solutions(cp, model)
    if is_enforced and constraint is not None:  # where CP-SAT itself loses solutions of a division
        free = model.clone()
        free.proto.constraints[constraint.index].copy_from(type(constraint.proto)())
        solutions = {(*each, 0) for each in solutions}
        solutions |= {(*each, 1) for each in all_solutions(cp, free)}
        constraint.only_enforce_if(~parts.u)
    formula = qxcnf.build_formula(model)
    *others, last = formula.constraints
    assert last.rule.kind == kind and last.text() and last.text(is_brief=False)
    denied = formula.with_content(constraints=[*others, last.opposite()])
    engine = Engine(formula.naming.integers)
    ranges = [range(min(each.domain), max(each.domain) + 1) for each in model.proto.variables]
    points = list(product(*ranges))
    sampled = {*random.Random(0).sample(points, min(10, len(points))), *sorted(solutions)[:5]}
    for own in (formula, denied):
        encoded = own.encoded()
        with Solver(bootstrap_with=map(list, encoded.clauses)) as solver:
            for point in points:
                values = dict(enumerate(point, 1))
                is_solution = all(holds(each, values) for each in own.constraints)
                if own is formula:
                    assert is_solution == (point in solutions), values
                literals = [v if values[v] else -v for v in own.naming.booleans]
                literals += [b for b, (v, n) in encoded.naming.values.items() if values[v] == n]
                assert solver.solve(literals) == is_solution, values
                if point in sampled:
                    fixed = {v: (value, value) for v, value in values.items()}
                    for members in ({}, {0: own.constraints}):
                        hard = () if members else own.constraints
                        response = engine.solve(
                            hard, domains=fixed, members=members, is_test=bool(members)
                        )
                        assert response.has_model == is_solution, values


def test_an_enforced_division_keeps_its_solutions(cp):
    from qxcnf.solvers.cpsat.templates import template_of

    parts = Parts(cp)
    parts.add_division_equality(parts.y - 1, parts.x, parts.z).only_enforce_if(parts.u)
    template = template_of(qxcnf.build_formula(parts.model).constraints[0])
    posted = cp.CpModel()
    for variable in [parts.u, parts.y, parts.x, parts.z]:
        posted.proto.variables.append(variable.proto)
    posted.proto.merge_text_format(template.helpers + template.filled([0, 1, 2, 3], 4, 0))
    assert (1, 0, -1, 1, -1) in all_solutions(cp, posted)


def random_model(cp, seed):
    rng = random.Random(seed)
    parts = Parts(cp)
    plain = [case for case in FORMS if case not in [("element", 1), ("table", 2), ("bool_or", 1)]]
    for kind, number in rng.sample(plain, 9):
        KINDS[kind][number](parts)
    return parts.model


def has_solution(cp, model, indices):
    """With these constraints, and the intervals."""
    part = model.clone()
    for index, constraint in enumerate(part.proto.constraints, 1):
        if index not in indices and not constraint.has_interval():
            constraint.copy_from(type(constraint)())
    return cp.CpSolver().solve(part) == cp.OPTIMAL


@pytest.mark.parametrize("seed", range(30))
def test_a_mus_and_an_mcs_of_any_model(cp, seed, monkeypatch):
    if seed % 2:  # nearly every test is put off at first
        monkeypatch.setattr("qxcnf.search.mus.rounds.FIRST_ROUND_CONFLICTS", 1)
        monkeypatch.setattr("qxcnf.search.predicates.Unsatisfiable.conflicts", 0)
    model = random_model(cp, seed)
    before = str(model.proto)
    everything = set(range(1, len(model.proto.constraints) + 1))
    for solver in ("auto", "cadical195"):
        mus = qxcnf.find_mus(model, solver=solver)
        own = set(mus.clauses)
        assert has_solution(cp, model, everything) == (mus.status == "satisfiable")
        if mus.status == "minimal":
            assert not has_solution(cp, model, own)
            assert all(has_solution(cp, model, own - {index}) for index in own)
            assert [each.index + 1 for each in mus.constraints] == sorted(own)
            assert has_solution(cp, model, everything - set(qxcnf.find_mcs(model).clauses))
    assert str(qxcnf.explain(model)) and str(model.proto) == before


@pytest.fixture
def plan(cp):
    model = cp.CpModel()
    model.cut, model.sew = (model.new_int_var(0, 480, name) for name in ("cut", "sew"))
    model.rush = model.new_bool_var("rush")
    tasks = [model.new_fixed_size_interval_var(x, 30, f"{x}ting") for x in (model.cut, model.sew)]
    model.add(model.cut <= 400)
    model.add_no_overlap(tasks).with_name("one table")
    model.due = model.add(model.cut + model.sew <= 20).only_enforce_if(model.rush)
    model.add_assumption(model.rush)
    return model


def test_a_garbled_core_is_not_believed(plan, monkeypatch):
    from qxcnf.solvers.cpsat.engine import Engine

    honest = Engine._run

    def garbled(self, model, *more):
        response = honest(self, model, *more)
        spare = frozenset(model.switches.values()) if response.has_model is False else frozenset()
        return response._replace(spare=spare)

    monkeypatch.setattr(Engine, "_run", garbled)
    assert qxcnf.find_mus(plan).clauses == (4, 5, 6)


def test_names_assumptions_amounts_and_keywords(cp, plan):
    due = "(cut + sew <= 20).only_enforce_if(rush)"
    explanation = qxcnf.explain(plan)
    assert explanation.result.clauses == (4, 5, 6)
    assert explanation.result.groups == ("one table", due, "rush")
    assert [(amount.before, amount.after) for amount in explanation.amounts] == [(20, 30)]
    assert str(pickle.loads(pickle.dumps(explanation))) == str(explanation)
    assert qxcnf.find_mus(plan, background=[plan.due, plan.rush]).clauses == (4,)
    solution = qxcnf.explain(plan, relax=plan.due, solution=True).solution
    assert sorted([solution["cut"], solution["sew"]]) == [0, 30]
    plan.clear_assumptions()
    assert qxcnf.find_mus(plan, assume=solution).clauses == (5,)
    assert qxcnf.find_mus(plan, assume={plan.cut: 5, plan.sew: 6, plan.rush: False}).clauses == (4,)
    assert qxcnf.find_mus(plan, choose=[plan.cut > 400, ~plan.rush]).groups == ("cut >= 401",)
    assert qxcnf.explain(plan, why=~plan.rush).why == "forced"
    assert qxcnf.find_forced(plan).off[0] == "rush"
    assert qxcnf.explain_redundant(plan, "one table")[0].why == "not-forced"
    assert qxcnf.find_redundant(plan).clauses == ()


def test_holes_the_objectives_domain_and_equal_names(cp):
    model = cp.CpModel()
    x = model.new_int_var_from_domain(cp.Domain.from_values([0, 5]), "x")
    twin = model.new_int_var(0, 9, "x")
    model.add(x >= 1).with_name("rule")
    model.add(x < twin).with_name("rule")
    model.minimize(twin)
    model.proto.objective.domain.extend([-INFINITY, 5])
    explanation = qxcnf.explain(model)
    assert explanation.result.groups == ("rule", "rule #2", "the objective's domain")
    assert "the domain of x" in flowed(explanation) and "x #2" in flowed(explanation)
    model.new_int_var(3, 1, "empty")
    with pytest.raises(qxcnf.UsageError, match="CP-SAT refuses"):
        qxcnf.find_mus(model)


@pytest.mark.parametrize("suffix", ["pb", "pbtxt"])
def test_a_file_goes_back_in_its_format(cp, plan, suffix, tmp_path):
    from google.protobuf import text_format
    from ortools.sat import cp_model_pb2

    path, answer = tmp_path / f"plan.{suffix}", tmp_path / "answer"
    plan.name = "a plan"
    plan.minimize(plan.cut)
    plan.export_to_file(str(path))
    assert run_json("mus", path)["clauses"] == [4, 5, 6]
    for command, status in {"mus": cp.INFEASIBLE, "mcs --repaired": cp.OPTIMAL}.items():
        assert run(*command.split(), path, "-o", answer).returncode == 0
        message = cp_model_pb2.CpModelProto()
        if suffix == "pb":
            message.ParseFromString(answer.read_bytes())
        else:
            text_format.Parse(answer.read_text(), message)
        again = cp.CpModel()
        again.proto.parse_text_format(str(message))
        assert cp.CpSolver().solve(again) == status
        assert again.has_objective() == (command != "mus")
        assert run("verify", path, answer).stdout.startswith("verified")
        if command == "mus":
            assert len(message.constraints) == 4 and run("verify", answer).returncode == 0
    assert run("verify", path).stdout.startswith("not minimal")
    solution = tmp_path / "solution"
    assert run("check", answer, "--solution", solution).returncode == 0
    assert "\ncut=" in f"\n{solution.read_text()}"
    assert run("check", answer, "--assume-file", solution, "--assume", "cut=470").returncode == 1
    assert run("check", answer, "--assume-file", solution).returncode == 0
    assert "30 in place of 20" in flowed(run("explain", path).stdout)
    path.write_bytes(path.read_bytes()[:-9])
    assert_one_line(run("mus", path), 2, "CP-SAT")


def test_other_models_get_a_pointer():
    z3 = pytest.importorskip("z3")
    problem = type("LpProblem", (), {"__module__": "pulp.pulp"})()
    constraint = type("LpConstraint", (dict,), {"__module__": "pulp.pulp"})()
    for given in (z3.Solver(), [z3.Bool("a")], {"a": z3.Int("x") > 1}):
        with pytest.raises(qxcnf.UsageError, match=r"Z3's.*With Z3"):
            qxcnf.find_mus(given)
    for given in (problem, [constraint], {"a": constraint}):
        with pytest.raises(qxcnf.UsageError, match=r"PuLP's.*IIS"):
            qxcnf.find_mus(given)
    smt = "; a note\n(set-logic QF_LIA)\n(declare-const x Int)\n(assert (> x 1))\n"
    assert_one_line(run("mus", stdin=smt), 2, "line 2", "SMT-LIB", "get-unsat-core")


def test_what_release_0_3_0_saved(cp):
    saved = CASES / "saved"
    results = pickle.loads((saved / "results-0.3.0.pickle").read_bytes())
    phrases = {
        "cp model": "30 in place of 20",
        "cpmpy": "x + 3 <= y",
        "script": "rules.py:24",
        "weighted": "The cost is 0.5",
    }
    for name, phrase in phrases.items():
        assert phrase in flowed(results[name])
    assert "teacher=ida slot=1" in flowed(run("explain", saved / "recorded.cnf").stdout)
    assert "made by shop.py:11" in flowed(run("explain", saved / "recorded.pbtxt").stdout)
    assert run("verify", saved / "recorded.pbtxt", saved / "recorded-mus.pb").returncode == 0
    answer = run_json("mcs", saved / "selectors.wcnf", "--mode", "cheapest")
    assert (answer["groups"], answer["cost"]) == (["both"], 0.5)
