from qxcnf.reasons.tidying import tidied
from qxcnf.solvers.sat.proof import Lemma


def test_a_case_split_with_one_use_is_merged_into_it():
    clauses = [(1, 2, 3), (1, 2, -3), (1, -2), (-1, 4), (-1, -4)]
    lemmas = [Lemma((1, 2), [0, 1]), Lemma((1,), [2, 5]), Lemma((), [6, 3, 4])]
    assert [step.clause for step in tidied(clauses, range(5), lemmas)] == [(1,), ()]
