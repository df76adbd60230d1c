from hypothesis import given
from hypothesis import strategies as st

from qxcnf.search.many.corrections import CorrectionSets

subsets = st.sets(st.integers(0, 7))


@given(st.lists(subsets, max_size=8), subsets)
def test_a_witness_is_a_correction_set_that_meets_the_conflict_in_one_member(sets, conflict):
    corrections = CorrectionSets(8)
    for correction in sets:
        corrections.add(correction)
    expected = [m for m in conflict if not any(c & conflict == {m} for c in sets)]
    assert corrections.without_witness(list(conflict)) == expected
