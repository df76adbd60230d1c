from hypothesis import given
from hypothesis import strategies as st

from qxcnf.formula.constraints import BACKGROUND
from qxcnf.search.working import DROPPED, UNDECIDED, WorkingSet


@given(st.lists(st.integers(0, 2), min_size=80, max_size=80), st.sets(st.integers(BACKGROUND, 79)))
def test_keeping_few_or_many_drops_just_the_other_undecided_members(before, kept):
    working = WorkingSet(memoryview(bytearray([1, *before])))
    working.keep_only(kept)
    assert working.holds and list(working.status) == [
        DROPPED if state == UNDECIDED and member not in kept else state
        for member, state in enumerate(before)
    ]
