"""Reasons by constraint, against the truth table."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qxcnf import tuning
from qxcnf.answers.reason import ConstraintReason, Fact
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.formula import formula_of
from qxcnf.reasons.chain import steps_for
from qxcnf.reasons.find import background_parts, cited_for
from qxcnf.reasons.from_clauses import ClauseDeducer
from qxcnf.search.mus.find import find_mus
from qxcnf.search.mus.inner import needed_parts
from qxcnf.solvers.counting.cache import BoundCache
from qxcnf.solvers.counting.state import Counting
from qxcnf.solvers.tally import Tally
from tests.naive import Brute
from tests.strategies import formulas
from tests.support import members, search


def random_groups(seed):
    """Short clauses in named groups. Every other formula has a background."""
    rng = random.Random(seed)
    lengths = [1, 1, *(rng.choice([2, 3, 3, 3]) for _ in range(36))]
    clauses = [tuple(v * rng.choice([1, -1]) for v in rng.sample(range(1, 9), n)) for n in lengths]
    labels = [*"abcdefghijklmn", None, *[0] * (4 * (seed % 2))]
    groups = {at: rng.choice(labels) for at in range(len(clauses))}
    return formula_of(clauses, {at: label for at, label in groups.items() if label is not None})


def conflict(formula, constraints, facts):
    clauses = [formula.clauses[at] for each in constraints for at in each.positions]
    brute = Brute(formula_of(clauses + [(fact.literal,) for fact in facts]))
    return brute.unsatisfiable(brute.members)


def reason_for(formula):
    result = search(find_mus, formula)
    mus = members(formula, result)
    if not mus:
        return mus, None
    parts = background_parts(formula, formula.background)
    parts = needed_parts(formula, parts, formula.positions(mus), Tally(), Counting())
    return mus, ConstraintReason(
        steps_for(ClauseDeducer(formula, cited_for(formula, mus, parts), BoundCache()))
    )


@given(st.integers(0, 999).map(random_groups) | formulas(), st.sampled_from([0, 40, 10**6]))
def test_every_step_follows_and_is_used(formula, work):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tuning, "TEXT_WORK", work)
        patch.setattr(
            "qxcnf.reasons.alternatives.PLAIN_LAST_STEP", 99
        )  # the tests of sentences have alternatives
        mus, reason = reason_for(formula)
    if reason is None:
        return
    *earlier, last = reason.steps
    shown = set()
    for step in earlier:
        assert step.facts and shown.issuperset(step.premises)
        assert all(
            conflict(formula, step.constraints, [*step.premises, x.opposite()]) for x in step.facts
        )
        shown.update(step.facts)
    assert conflict(formula, last.constraints, last.premises)
    assert shown == {premise for step in reason.steps for premise in step.premises}
    assert {c.member for step in reason.steps for c in step.constraints} - {BACKGROUND} == set(mus)
    if work == 10**6 and not last.shortage and len(last.constraints) > 1:
        for spare in last.constraints:
            assert not conflict(formula, set(last.constraints) - {spare}, last.premises)


def test_the_random_groups_reach_both_endings():
    reasons = [reason_for(random_groups(seed))[1] for seed in range(60)]
    chains = [reason.steps for reason in reasons if reason and len(reason.steps) > 2]
    assert {len(steps[-1].constraints) > 1 for steps in chains} == {True, False}


def test_a_private_helper_is_never_a_fact():
    formula = formula_of([(9,), (-9, 1), (-1, 8), (-8, 2), (-2,)], dict(enumerate("aabbc")))
    steps = reason_for(formula)[1].steps
    one, two = (Fact.of(1),), (Fact.of(2),)
    assert [(step.premises, step.facts) for step in steps] == [((), one), (one, two), (two, ())]
