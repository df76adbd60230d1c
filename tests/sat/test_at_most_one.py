from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from qxcnf.solvers.sat.at_most_one import reduced

literals = st.sampled_from([*range(-5, 0), *range(1, 6)])


@given(
    st.lists(st.tuples(literals, literals) | st.tuples(literals), max_size=8),
    st.dictionaries(literals, st.integers(1, 4)),
)
def test_every_model_costs_the_same(hard, weights):
    soft, unavoidable = reduced(hard, weights)
    for model in map(set, product(*((v, -v) for v in range(1, 6)))):
        if not any(map(model.isdisjoint, hard)):
            before = sum(weight for literal, weight in weights.items() if literal not in model)
            after = sum(weight for clause, weight in soft if model.isdisjoint(clause))
            assert before == unavoidable + after


def test_conflicts_by_propagation_leave_nothing_to_search():
    hard = [(-1, 9), (-2, -9), (-3, -4), (-3, -5), (-4, -5), (-6,)]
    soft, unavoidable = reduced(hard, dict.fromkeys(range(1, 7), 1))
    assert unavoidable == 4
    assert sorted(sorted(clause.literals) for clause in soft) == [[1, 2], [3, 4, 5]]
