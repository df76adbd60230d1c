import math
import random
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qxcnf.formula import formula_of
from qxcnf.sat import implied, predicates, proof, sweep, trim
from qxcnf.sat import solver as wrapping
from qxcnf.sat.backends import FOR_EASY_CALLS, FOR_RETRYING
from qxcnf.sat.board import NECESSARY, UNDECIDED, Board, Tally, WorkingSet
from qxcnf.sat.rotation import rotate
from qxcnf.sat.solver import SelectorSolver
from qxcnf.sat.subformula import Subformula
from qxcnf.sat.usage import Usage
from qxcnf.search import mus
from qxcnf.search.helper import help_find_mus
from qxcnf.search.mus import find_mus
from qxcnf.search.options import MODES, SOLVER_CHOICES, Options
from qxcnf.search.trace import trace
from tests.naive import SPLITS, Brute, literal_mus
from tests.strategies import formulas, pigeonhole, random_formula
from tests.support import members, satisfiable, search

SEEDS = range(45)


def check(formula, result):
    brute = Brute(formula)
    if not brute.unsatisfiable(brute.members):
        assert (result.status, result.clauses) == ("satisfiable", ())
    else:
        assert brute.is_mus(members(formula, result))
        assert result.status == ("minimal" if result.clauses else "background-unsatisfiable")
    stats = result.stats
    assert stats.oracle_calls == stats.by_solver + stats.by_core + stats.by_necessary >= 1


@settings(max_examples=400)
@given(
    formulas(),
    st.sampled_from(MODES),
    st.sampled_from(list(SPLITS)),
    st.sampled_from(SOLVER_CHOICES),
)
def test_every_mode_gives_a_mus(formula, mode, split, solver):
    check(formula, search(find_mus, formula, mode=mode, split=split, solver=solver))


@pytest.mark.parametrize("solver", SOLVER_CHOICES)
@settings(max_examples=40)
@given(formulas() | st.integers(0, 999).map(random_formula))
def test_preferred_and_textbook_equal_the_literal_algorithm(solver, formula):
    for split in SPLITS:
        expected, tested = literal_mus(formula, split)
        for mode in ("preferred", "textbook"):
            result = search(find_mus, formula, mode=mode, split=split, solver=solver)
            assert members(formula, result) == (expected or [])
            assert result.stats.oracle_calls == len(tested)
        assert result.stats.solver_calls == len(tested)
        if expected and split == "half":
            n, k = formula.size, len(expected)
            assert len(tested) <= 2 * k * math.log2(n / k) + 2 * k + bool(formula.background)


@given(formulas(), st.sampled_from(list(SPLITS)))
def test_trace_keeps_the_invariant_and_counts_only_its_tests(formula, split):
    *calls, result = search(trace, formula, True, split=split)
    assert result == search(find_mus, formula, mode="textbook", split=split)
    assert sum(call.answer is not None for call in calls) + 1 == result.stats.oracle_calls


@pytest.fixture
def reached(monkeypatch):
    """Counts the uses of each technique."""
    counts = Counter()

    def spy(module, name, label, measure=lambda outcome: 1):
        original = getattr(module, name)

        def wrapper(*arguments, **keywords):
            outcome = original(*arguments, **keywords)
            counts[label] += measure(outcome)
            return outcome

        monkeypatch.setattr(module, name, wrapper)

    spy(trim, "refute", "proofs")
    spy(trim, "_by_selectors", "fallbacks")
    spy(sweep, "rotate", "rotated in a sweep", lambda marked: len(marked) - 1)
    spy(predicates, "rotate", "rotated in a test", lambda marked: len(marked) - 1)
    spy(predicates, "SelectorSolver", "solvers")
    spy(wrapping, "Solver", "stronger solvers", lambda made: "Cadical" in repr(made.solver))
    return counts


def test_fast_reaches_every_technique(reached, monkeypatch):
    monkeypatch.setattr(sweep, "WINDOW", 5)
    for seed in SEEDS:
        formula = random_formula(seed)
        result = search(find_mus, formula)
        check(formula, result)
        reached["cores that were not minimal"] += result.size < result.stats.analyzed
    assert reached["proofs"] > len(SEEDS) and not reached["fallbacks"]
    assert reached["rotated in a sweep"] and reached["rotated in a test"]
    assert reached["cores that were not minimal"] > 5


def test_the_solver_is_rebuilt_as_the_working_set_shrinks(reached):
    formula = random_formula(0, clauses=400)
    check(formula, search(find_mus, formula, mode="preferred"))
    assert reached["solvers"] > 1


def test_models_go_unrotated_among_many_clauses(reached, monkeypatch):
    monkeypatch.setattr(predicates, "CLAUSES_PER_MEMBER", 0)
    monkeypatch.setattr(predicates, "UNROTATED_MODELS", 99)
    for seed in range(9):
        formula = random_formula(seed)
        check(formula, search(find_mus, formula, mode="preferred"))
    assert not reached["rotated in a test"]


def test_a_hard_call_moves_the_search_to_the_stronger_solver(reached, monkeypatch):
    monkeypatch.setattr(predicates, "EASY_CONFLICTS", 1)
    monkeypatch.setattr(predicates, "EASY_CONFLICTS_PER_CALL", 0)
    for seed in range(15):
        formula = random_formula(seed)
        result = search(find_mus, formula, mode="preferred")
        assert members(formula, result) == (literal_mus(formula, "half")[0] or [])
    assert reached["stronger solvers"] > 10


def test_a_call_past_its_budget_is_retried_with_other_settings(monkeypatch):
    monkeypatch.setattr(predicates, "EASY_REFUTATION", 0)
    monkeypatch.setattr(predicates, "HARD_CONFLICTS", 1)
    monkeypatch.setattr(predicates, "HARD_REFUTATIONS", 0)
    backends = []

    def recording(part, soft, backend, tally):
        backends.append(backend)
        return SelectorSolver(part, soft, backend, tally)

    monkeypatch.setattr(predicates, "SelectorSolver", recording)
    for seed in range(15):
        formula = random_formula(seed)
        check(formula, search(find_mus, formula))
        result = search(find_mus, formula, mode="preferred")
        assert members(formula, result) == (literal_mus(formula, "half")[0] or [])
    assert backends.count(FOR_RETRYING) > 10


def test_dropping_implied_clauses_keeps_a_conflict(monkeypatch):
    monkeypatch.setattr(implied, "WINDOW", 7)
    monkeypatch.setattr(mus, "HARD_REFUTATION", 0)
    dropped = 0
    for seed in SEEDS:
        formula = random_formula(seed)
        check(formula, search(find_mus, formula))
        brute, working = Brute(formula), WorkingSet.of(range(formula.size), formula.size)
        if brute.unsatisfiable(brute.members):
            implied.drop_implied(Subformula.of(formula), working, "auto", Tally(), 1000)
            left = set(working.members())
            assert brute.unsatisfiable(left)
            assert not any(brute.unsatisfiable(left - {m}) for m in left - {*working.undecided()})
            dropped += len(working.dropped())
    assert dropped > 500


def _no_file():
    raise OSError("the disk is full")


BREAKAGES = {
    "no temporary file": (proof.tempfile, "TemporaryFile", _no_file),
    "proof too large": (proof, "MAX_PROOF_BYTES", -1),
    "another format": (proof, "OPTIONS", {"lrat": 0}),
    "internals moved": (proof.pysolvers, "flushpr", None),
    "misread core": (proof, "_walk_back", lambda _f, _a, _b, n: dict.fromkeys(range(n // 9), 1)),
}


@pytest.mark.parametrize("breakage", BREAKAGES)
def test_a_failed_proof_falls_back_to_selectors(breakage, reached, monkeypatch):
    monkeypatch.setattr(*BREAKAGES[breakage])
    for seed in range(12):
        formula = random_formula(seed)
        check(formula, search(find_mus, formula))
    assert reached["fallbacks"] > 8


@pytest.mark.parametrize("block", [7, 1 << 20])
@given(formulas() | st.integers(0, 999).map(random_formula))
def test_proof_cores_are_unsatisfiable(block, formula):
    clauses = Subformula.of(formula).clauses
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(proof, "_BLOCK", block)
        refutation = proof.refute(clauses, Tally())
    assert satisfiable(clauses) == (refutation is None)
    assert refutation is None or not satisfiable(clauses[at] for at in refutation.core)


def test_a_proof_may_span_several_budgets(monkeypatch):
    monkeypatch.setattr(proof, "_CONFLICTS_BETWEEN_CHECKS", 10)
    clauses = pigeonhole(5)
    assert sorted(proof.refute([*clauses, (31, 32)], Tally()).core) == list(range(len(clauses)))


def test_usage_adds_up_groups_and_favours_later_proofs():
    usage = Usage()
    usage.add_proof({0: 3, 1: 2, 2: 2, 3: 1}, owners=[5, 6, 6, 7])
    assert usage.most_used_first([4, 5, 6, 7]) == [6, 5, 7, 4]
    usage.add_proof({0: 1, 1: 2, 2: 2, 3: 3}, owners=[5, 6, 6, 7])
    assert usage.most_used_first([4, 5, 6, 7]) == [6, 7, 5, 4]


def test_fast_keeps_the_members_that_are_used_most(monkeypatch):
    """Where no core or model settles anything, the order alone picks among equal clauses."""
    formula = formula_of([(1,), (1,), (-1,)])
    for used in (0, 1):
        usage = Usage()
        usage.add_proof({used: 1, 2: 1}, formula.owners)

        def untrimmed(part, working, *_, usage=usage):
            working.confirm()
            return trim.Trimmed(part, 0, usage)

        monkeypatch.setattr(mus, "trim", untrimmed)
        assert members(formula, search(find_mus, formula)) == [used, 2]


@given(formulas() | st.integers(0, 999).map(lambda seed: random_formula(seed, clauses=45)))
def test_rotation_and_sweeping_mark_only_necessary_members(formula):
    brute, part = Brute(formula), Subformula.of(formula)
    if not brute.unsatisfiable(brute.members):
        return
    necessary = {m for m in brute.members if not brute.unsatisfiable(set(brute.members) - {m})}
    working = WorkingSet.of(brute.members, formula.size)
    sweep.sweep(part, working, "auto", Tally())
    assert set(brute.members) - set(working.undecided()) == necessary
    for member in necessary:
        solver = SelectorSolver(part, [member], FOR_EASY_CALLS, Tally())
        solver.fix(member, present=False)
        assert solver.solve()
        working = WorkingSet.of(brute.members, formula.size)
        assert member in (marked := rotate(part, working, member, solver.model()))
        assert set(marked) <= necessary


def test_rotation_walks_a_chain_from_one_model():
    formula = formula_of([(1,), *((-v, v + 1) for v in range(1, 3000)), (-3000,)])
    working = WorkingSet.of(range(3001), 3001)
    assert len(rotate(Subformula.of(formula), working, 0, {*range(-3000, 0)})) == 3001


@pytest.mark.parametrize("mode", ["fast", "preferred"])
def test_findings_of_other_processes_may_arrive_at_any_moment(mode, monkeypatch):
    monkeypatch.setattr(mus, "sweep", lambda *arguments: None)
    rng = random.Random(0)
    for seed in SEEDS:
        formula = random_formula(seed)
        brute, board = Brute(formula), Board.private(formula.size)

        def interfere(function, brute=brute, working=board.working):
            def wrapper(*arguments, **keywords):
                left = set(working.members())
                for member in working.undecided() if working.holds else ():
                    if rng.random() < 0.3 and not brute.unsatisfiable(left - {member}):
                        working.state[member] = NECESSARY
                return function(*arguments, **keywords)

            return wrapper

        with monkeypatch.context() as patch:
            for name in ("settle", "solve"):
                patch.setattr(SelectorSolver, name, interfere(getattr(SelectorSolver, name)))
            result = find_mus(formula, Options(mode=mode), board)
        check(formula, result)
        if mode == "preferred":
            assert members(formula, result) == (literal_mus(formula, "half")[0] or [])


def test_a_helper_settles_a_minimal_working_set():
    formula = formula_of(pigeonhole(4))
    board = Board(bytearray(Board.bytes_for(formula.size, 2)), formula.size, jobs=2, rank=1)
    board.working.confirm()
    help_find_mus(formula, Options(), board)
    assert board.working.count(UNDECIDED) == 0 and board.stats().solver_calls > 0
