"""Counting against a plain solver that is asked about every assignment, on small formulas."""

from itertools import combinations

import pytest
from pysat.solvers import Solver

from qxcnf import tuning
from qxcnf.answers.results import members_of
from qxcnf.answers.shortage import Bound, Shortage
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.subformula import Subformula
from qxcnf.options import Options
from qxcnf.search.board import Board
from qxcnf.search.many.marco import find_all
from qxcnf.search.mcs.find import find_mcs
from qxcnf.search.mus.context import find_context
from qxcnf.search.mus.find import find_mus
from qxcnf.search.verification import verify_mcs, verify_mus
from qxcnf.solvers.counting.cache import BoundCache
from qxcnf.solvers.counting.shortages import ShortageSearch
from tests.counting.models import ENCODINGS, FLAWS, WEIGHTED_ENCODINGS, random_model
from tests.naive import is_minimal
from tests.strategies import pigeonhole
from tests.support import count_at_once, members, satisfiable, search

SEEDS = range(20)


@pytest.fixture
def counting_at_once(monkeypatch):
    count_at_once(monkeypatch)


def holds(formula, some):
    return satisfiable([formula.clauses[at] for at in formula.answer_positions(some)])


def assert_true_bounds(part, shortage):
    """No choice of literals past the limit has a model."""
    for bound in [*shortage.supplies, *(demand.negated() for demand in shortage.demands)]:
        clauses = [c for c, o in zip(part.clauses, part.owners, strict=True) if o in bound.owners]
        weights = dict(bound.terms())
        sets = (some for size in range(len(weights) + 1) for some in combinations(weights, size))
        too_heavy = (some for some in sets if sum(map(weights.get, some)) > bound.limit)
        with Solver(name="minisat22", bootstrap_with=clauses) as solver:
            assert not any(map(solver.solve, too_heavy))


@pytest.mark.parametrize("flaw", dict.fromkeys(FLAWS))
@pytest.mark.parametrize("encoding", ENCODINGS + WEIGHTED_ENCODINGS)
def test_every_shortage_is_true_and_few_are_missed(encoding, flaw):
    found = conflicts = 0
    for seed in SEEDS if encoding in ENCODINGS else SEEDS[:6]:
        formula = random_model(seed, encoding, flaw)
        part = Subformula.of(formula)
        search = ShortageSearch(part, BoundCache(), tuning.COUNTING_WORK)
        for absent in [set(), *({member} for member in range(formula.size))]:
            is_conflict = not holds(formula, set(range(formula.size)) - absent)
            conflicts += is_conflict
            if shortage := search.shortage(absent):
                found += 1
                assert is_conflict and not holds(formula, shortage.members)
                assert absent.isdisjoint(shortage.members)
                assert_true_bounds(part, shortage)
    # With weights, many conflicts show only in whole numbers.
    assert flaw != "none" or found >= (0.9 if encoding in ENCODINGS else 0.3) * conflicts > 0


@pytest.mark.usefixtures("counting_at_once")
@pytest.mark.parametrize("encoding", ENCODINGS + WEIGHTED_ENCODINGS)
def test_every_question_is_answered_rightly(encoding):
    counted = 0
    for seed in SEEDS if encoding in ENCODINGS else SEEDS[:8]:
        formula = random_model(seed, encoding, FLAWS[seed % len(FLAWS)])
        everything = set(range(formula.size))

        def conflicts(some, formula=formula):
            return not holds(formula, some)

        def corrects(some, formula=formula, everything=everything):
            return holds(formula, everything - set(some))

        mus = search(find_mus, formula)
        counted += mus.stats.by_counting
        assert mus.is_mus == conflicts(everything)
        for find in (find_mus, find_mcs):
            preferred, textbook = (search(find, formula, mode=m) for m in ("preferred", "textbook"))
            assert (preferred.status, preferred.clauses) == (textbook.status, textbook.clauses)
            assert textbook.stats.solver_calls == textbook.stats.oracle_calls
            assert textbook.stats.by_counting == 0
        if not mus.size:
            continue
        mcs = members(formula, search(find_mcs, formula))
        assert is_minimal(conflicts, members(formula, mus)) and is_minimal(corrects, mcs)
        for claim in (members(formula, mus), members(formula, mus)[1:], sorted(everything)):
            verdict = verify_mus(formula, claim, Options(), Board.private(formula.size))
            assert bool(verdict) == is_minimal(conflicts, claim)
        for claim in (mcs, mcs[1:], sorted(everything)):
            verdict = verify_mcs(formula, claim, Options(), Board.private(formula.size))
            assert bool(verdict) == is_minimal(corrects, claim)
        *_, context = find_context(formula, mus, Options(), False, Board.private(formula.size))
        assert context.rest_satisfiable == corrects(members_of(formula, mus))
        assert list(context.enough) == [m for m in members(formula, mus) if corrects([m])]
        sets = list(search(find_all, formula, "both"))
        assert len({(each.kind, each.clauses) for each in sets}) == len(sets)
        for each in sets:
            assert is_minimal(conflicts if each.kind == "mus" else corrects, members(formula, each))
        assert mus.clauses in [each.clauses for each in sets if each.kind == "mus"]
    assert counted


def test_a_clique_lacks_none_of_its_clauses():
    clauses = pigeonhole(4)
    clauses.append(clauses[-1])
    search = ShortageSearch(Subformula(clauses, range(len(clauses)), 20), BoundCache(), 0)
    for absent in combinations(range(len(clauses)), 2):
        assert search.shortage(set(absent)) is None
    for absent in range(len(clauses)):
        assert bool(search.shortage({absent})) == (clauses[absent] == clauses[-1])


@pytest.mark.parametrize(
    ("demands", "supplies", "adds_up"),
    [
        ([((1, 2), 1), ((3, 4), 1)], [((1, 2, 3, 4), 1)], True),
        ([((1, 2), 1), ((3, 4), 1)], [((1, 2, 3), 1)], False),  # 4 is free
        ([((1, 2), 1), ((2, 3), 1)], [((1, 2, 3), 1)], False),  # 2 serves both
        ([((1, 2), 2)], [((1, 3), 1), ((2, -3), 1)], True),  # 3 uses up a place either way
        ([((1, 2), 2)], [((1, 2), 2)], False),
        ([((1, 2), 2)], [((-1, -2), 0)], False),
    ],
)
def test_the_arithmetic(demands, supplies, adds_up):
    sides = (tuple(Bound(*bound, (BACKGROUND,)) for bound in side) for side in (demands, supplies))
    assert Shortage(*sides).adds_up() == adds_up
