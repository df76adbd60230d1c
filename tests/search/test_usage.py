from qxcnf.search.state import Usage


def test_usage_adds_up_the_citations_of_a_group():
    usage = Usage.of_proof({0: 3, 1: 2, 2: 2, 3: 1}, owners=[5, 6, 6, 7])
    assert usage.most_used_first([4, 5, 6, 7]) == [6, 5, 7, 4]
