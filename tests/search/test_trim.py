import pytest

from benchmarks.families import colouring, noisy_pigeonhole
from benchmarks.instances import shuffled
from qxcnf import tuning
from qxcnf.formula.formula import formula_of
from qxcnf.search.mus import trim
from qxcnf.search.mus.find import find_mus
from qxcnf.solvers.sat import proof
from qxcnf.solvers.tally import Count
from tests.strategies import pigeonhole, random_formula
from tests.support import check_mus, cnf, forks, owner, patched, run, satisfiable, search, state_of


def _no_file():
    raise OSError("the disk is full")


BREAKAGES = {
    "no temporary file": (proof, "unnamed_file", _no_file),
    "proof too large": (proof, "MAX_PROOF_BYTES", -1),
    "another format": (proof, "FORMAT", {"lrat": 0}),
    "internals moved": (proof.pysolvers, "flushpr", None),
    "misread core": (proof, "_walk_back", lambda _proof, n: dict.fromkeys(range(n // 9), 1)),
}


@pytest.mark.parametrize("breakage", BREAKAGES)
def test_a_failed_proof_falls_back_to_selectors(breakage, reached, monkeypatch):
    monkeypatch.setattr(*BREAKAGES[breakage])
    for seed in range(12):
        formula = random_formula(seed)
        check_mus(formula, search(find_mus, formula))
    assert reached["fallbacks"] > 8


@pytest.mark.parametrize(("budget", "gives_up"), [(5000, False), (0, True)])
def test_rounds_take_turns_until_the_newer_prover_passes_its_budget(budget, gives_up, monkeypatch):
    provers = []

    def recording(clauses, chosen, *more):
        provers.append(chosen)
        return proof.refute(clauses, chosen, *more)

    monkeypatch.setattr(trim, "refute", recording)
    monkeypatch.setattr("qxcnf.search.mus.trim.OTHER_PROOF_CONFLICTS", budget)
    monkeypatch.setattr("qxcnf.search.mus.trim.TRIVIAL_CLAUSES", 10**6)
    monkeypatch.setattr(tuning, "SMALL_FORMULA", 0)
    state = state_of(random_formula(0, 90, 700))
    assert trim.trim(state) and not satisfiable(state.part.clauses)
    third = provers.index(tuning.FOR_OTHER_PROOFS)
    assert provers[third - 2 : third] == [tuning.FOR_FIRST_PROOF, tuning.FOR_PROOFS]
    assert (provers.count(tuning.FOR_OTHER_PROOFS) == 1) == gives_up


def test_the_first_round_also_searches_for_a_model(monkeypatch):
    def limited(clauses, chosen, tally, budget, *_):
        return proof.refute(clauses, chosen, tally, min(budget, 30_000))

    monkeypatch.setattr(trim, "refute", limited)
    assert not trim.trim(state_of(random_formula(0, 600, 2300)))


def test_trimming_leaves_its_findings_to_later_steps_and_to_workers():
    state = state_of(random_formula(0, 70, 700))
    assert trim.trim(state)
    assert state.usage.most_used_first(state.working.members()) != state.working.members()
    assert state.tally.counts[Count.REFUTATION_CONFLICTS] == state.refutation_conflicts > 0


def test_a_small_counting_formula_is_refuted_in_few_conflicts():
    state = state_of(shuffled(noisy_pigeonhole(9, 0), 1))
    assert trim.trim(state) and state.refutation_conflicts < tuning.ROUND_CONFLICTS
    assert state.tally.counts[Count.SOLVER_CALLS] == 1


def test_a_trivial_refutation_does_without_the_newer_prover(monkeypatch):
    monkeypatch.setattr(tuning, "FOR_FIRST_PROOF", None)
    monkeypatch.setattr(tuning, "FOR_OTHER_PROOFS", None)
    monkeypatch.setattr("qxcnf.search.mus.trim.TRIVIAL_CLAUSES", 1)
    monkeypatch.setattr(tuning, "SMALL_FORMULA", 0)
    state = state_of(formula_of([(1,), (2,), (-1,)]))
    assert trim.trim(state) and state.working.members() == [0, 2]


def test_a_long_run_of_rounds_lowers_the_price_of_the_next(monkeypatch):
    def size(discount):
        monkeypatch.setattr("qxcnf.search.mus.trim.TRIM_DISCOUNT", discount)
        states = [state_of(colouring(nodes, 10, 4)) for nodes in (50, 60, 70)]
        assert all(map(trim.trim, states))
        return sum(state.working.size() for state in states)

    monkeypatch.setattr("qxcnf.search.mus.trim.TRIM_CLAUSES", 20)
    monkeypatch.setattr("qxcnf.search.mus.trim.TRIM_USUAL_ROUNDS", 0)
    assert size(8) < size(1)


@forks
def test_trimming_without_proofs_is_not_silent():
    # With an untested version of PySAT, the probe would find the fault before trimming does.
    tested = "import pysat; pysat.__version__ = '1.9.dev24'\n"
    broken = patched(tested + "import pysolvers; del pysolvers.flushpr")
    done = run("mus", stdin=cnf(pigeonhole(5)), command=broken)
    assert done.returncode == 0
    assert done.stderr.count("\n") == 1 and "proof" in done.stderr


@pytest.fixture
def no_second_round(monkeypatch):
    for name in ("ROUND_CONFLICTS", "TRIM_REFUTATIONS", "SMALL_FORMULA"):
        monkeypatch.setattr(owner(name), name, 0)


def test_a_core_that_is_too_hard_counts_once_its_lemmas_are_checked(no_second_round):
    state = state_of(random_formula(0, 70, 700))
    assert trim.trim(state) and not state.tally.counts[Count.PROOF_FAILURES]
    assert state.working.size() < 650 and not satisfiable(state.part.clauses)


def test_checking_the_lemmas_catches_a_misread_core(no_second_round, monkeypatch):
    monkeypatch.setattr(*BREAKAGES["misread core"])
    monkeypatch.setattr("qxcnf.search.mus.trim.TRIVIAL_CLAUSES", 10**6)
    state = state_of(random_formula(0, 70, 700))
    assert trim.trim(state) and state.tally.counts[Count.PROOF_FAILURES] == 1
    assert not satisfiable(state.part.clauses)
