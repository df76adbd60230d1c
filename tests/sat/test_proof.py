import pytest
from hypothesis import given
from hypothesis import strategies as st

from qxcnf import tuning
from qxcnf.formula.subformula import Subformula
from qxcnf.solvers.sat import proof
from qxcnf.solvers.tally import Tally
from tests.strategies import formulas, pigeonhole, random_formula
from tests.support import satisfiable


@pytest.mark.parametrize(
    ("block", "prover"), [(7, tuning.FOR_PROOFS), (1 << 20, tuning.FOR_OTHER_PROOFS)]
)
@given(formulas() | st.integers(0, 999).map(random_formula))
def test_proof_cores_are_unsatisfiable(block, prover, formula):
    clauses = Subformula.of(formula).clauses
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(proof, "_BLOCK", block)
        refutation = proof.refute(clauses, prover, Tally())
    assert satisfiable(clauses) == (refutation is None)
    assert refutation is None or not satisfiable(clauses[at] for at in refutation.core())


def test_a_proof_may_span_several_budgets(monkeypatch):
    monkeypatch.setattr("qxcnf.solvers.sat.proof.PROOF_CHECK_CONFLICTS", 10)
    clauses = pigeonhole(5)
    assert sorted(proof.refute([*clauses, (31, 32)], tuning.FOR_PROOFS, Tally()).core()) == list(
        range(len(clauses))
    )
