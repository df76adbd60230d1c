import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qxcnf.formula.flips import DenseFlips, Flips
from qxcnf.formula.formula import formula_of
from qxcnf.formula.subformula import Subformula
from tests.strategies import formulas, pigeonhole, random_formula


@pytest.mark.parametrize("dense", [False, True])
@given(formulas() | st.integers(0, 999).map(random_formula), st.integers(0, 99))
def test_flips_agree_with_evaluating_every_clause(dense, formula, seed):
    part, rng = Subformula.of(formula), random.Random(seed)
    if not part.variables:
        return
    flips = (
        DenseFlips(part.clauses, part.owners, part.variables) if dense else Flips(part.occurrences)
    )
    for _ in range(3):
        true, kept = {v * rng.choice([1, -1]) for v in range(1, part.variables + 1)}, []
        flips.start(true)
        for _ in range(20):
            literal = -rng.choice(sorted(true))
            owners = set(flips.attempt(literal))
            pairs = zip(part.clauses, part.owners, strict=True)
            assert literal in true and -literal not in true
            assert owners == {o for c, o in pairs if -literal in c and true.isdisjoint(c)}
            if rng.random() < 0.5:
                flips.keep(literal)
                kept.append(literal)
            else:
                flips.cancel(literal)
            if kept and rng.random() < 0.3:
                flips.undo(kept.pop())


def test_only_long_lists_are_counted():
    assert Subformula.of(random_formula(0)).is_dense
    assert not Subformula.of(formula_of(pigeonhole(5))).is_dense
