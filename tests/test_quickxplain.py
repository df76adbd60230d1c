import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qxcnf import UsageError, quickxplain
from qxcnf.quickxplain import split_function
from tests.naive import SPLITS, literal_qx

WORKED_EXAMPLE = [
    ([1, 2, 3, 4, 5, 6, 7, 8], True),
    ([1, 2, 3, 4], False),
    ([1, 2, 3, 4, 5, 6], False),
    ([1, 2, 3, 4, 5, 6, 7], True),
    ([1, 2, 3, 4, 7], True),
    ([7], False),
    ([1, 2, 7], False),
    ([1, 2, 3, 7], False),
    ([1, 2, 4, 7], False),
    ([3, 4, 7], True),
]


def test_worked_example():
    log = []

    def predicate(tested):
        log.append((tested, {3, 4, 7} <= set(tested) or {4, 5, 8} <= set(tested)))
        return log[-1][1]

    assert quickxplain(range(1, 9), predicate) == [3, 4, 7]
    assert log == WORKED_EXAMPLE


@given(
    st.lists(st.sets(st.integers(0, 15), min_size=1, max_size=5), max_size=4),
    st.integers(0, 3),
    st.integers(3, 16),
    st.sampled_from(list(SPLITS)),
)
def test_makes_the_tests_of_the_literal_algorithm(minimal_sets, start, stop, split):
    def predicate(tested):
        return any(needed <= set(tested) for needed in minimal_sets)

    log = []
    analyzed, background = list(range(start, stop)), list(range(start))
    found = quickxplain(analyzed, lambda s: log.append(s) or predicate(s), background, split)
    assert (found, log) == literal_qx(analyzed, predicate, background, split)
    if found and split == "half":
        k = len(found)
        assert len(log) <= 2 * k * math.log2(len(analyzed) / k) + 2 * k + len(background[:1])


def test_three_outcomes():
    assert quickxplain("abc", lambda s: False) is None
    assert quickxplain("abc", lambda s: "z" in s, background="z") == []
    assert quickxplain("", lambda s: "z" in s, background="z") == []
    assert quickxplain([[1], [2], [2]], lambda s: s.count([2]) == 2) == [[2], [2]]


@pytest.mark.parametrize("split", ["first", "last", 0.001])
def test_lopsided_splits_need_no_recursion(split):
    assert quickxplain(range(50_000), lambda s: len(s) >= 25_000, split=split) == [*range(25_000)]


def test_the_tested_set_acts_like_a_list():
    seen = []
    quickxplain("abcd", lambda s: seen.append(s) or {"b", "d"} <= set(s), background="z")
    for tested in seen:
        copy = list(tested)
        assert [tested[at] for at in range(-len(copy), len(copy))] == copy + copy
        assert (tested[1:], repr(tested)) == (copy[1:], repr(copy))
        assert tested + ["y"] == [*copy, "y"] and ["y"] + tested == ["y", *copy]  # noqa: RUF005


def test_fractions_round_up():
    assert [split_function("0.1")(n) for n in (2, 30, 31)] == [1, 3, 4]
    assert split_function(0.999)(5) == 4


@pytest.mark.parametrize("split", ["middle", 0, 1, "nan", -0.5, None, lambda n: n])
def test_bad_splits(split):
    with pytest.raises(UsageError):
        quickxplain("abc", lambda s: len(s) > 2, split=split)
