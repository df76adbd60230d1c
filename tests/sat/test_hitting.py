from hypothesis import given
from hypothesis import strategies as st

from qxcnf.solvers.sat.hitting import Map
from qxcnf.solvers.tally import Tally

subsets = st.sets(st.integers(0, 9), min_size=1, max_size=4)


@given(st.lists(st.tuples(st.booleans(), subsets), max_size=25))
def test_large_seeds_stay_maximal_as_the_map_grows(known):
    """An MCS is printed on the strength of this, with no further test."""
    unexplored, muses, mcses = Map(Tally(), large=True), [], []
    for is_mus, members in known:
        if is_mus:
            unexplored.block_supersets(members)
            muses.append(members)
        else:
            unexplored.require_one_of(list(members))
            mcses.append(members)
        if seed := unexplored.unexplored():
            inside = set(seed.inside)
            assert all(inside & mcs for mcs in mcses)
            assert not any(mus <= inside for mus in muses)
            assert all(any(mus <= inside | {member} for mus in muses) for member in seed.outside)
