from qxcnf.state.usage import Usage


def test_usage_adds_up_groups_and_favours_later_proofs():
    usage = Usage()
    usage.add_proof({0: 3, 1: 2, 2: 2, 3: 1}, owners=[5, 6, 6, 7], decay=0.7)
    assert usage.most_used_first([4, 5, 6, 7]) == [6, 5, 7, 4]
    usage.add_proof({0: 1, 1: 2, 2: 2, 3: 3}, owners=[5, 6, 6, 7], decay=0.7)
    assert usage.most_used_first([4, 5, 6, 7]) == [6, 7, 5, 4]
