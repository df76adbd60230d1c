import pytest

from qxcnf.formula.patterns import by_kind, folded, pattern


@pytest.mark.parametrize(
    ("labels", "patterns"),
    [
        ("day 1;day 2;day 3;day 10", ["day {1-3,10}"]),
        ("at most 2;at least 3", ["at most 2", "at least 3"]),
        ("off ann 1;off bob 1;on ann 1;off cy 2", ["off {ann,bob,cy} {1-2}", "on ann 1"]),
        ("v A B;v A C;v A D;v B C;v B D;v C D", ["v {A,B,C} {B,C,D}"]),
        ("red;green;blue", ["red", "green", "blue"]),
    ],
)
def test_patterns(labels, patterns):
    assert list(map(pattern, by_kind(labels.split(";")))) == patterns


def test_a_long_pattern_gives_way_to_an_example():
    assert folded([f"e{n * n}" for n in range(9)], 20) == ["9 such as e0"]


def test_folding_counts_every_label():
    labels = [*(f"x{n}" for n in range(30)), "alpha", "beta"]
    assert folded(labels, 1000) == labels
    assert folded(labels, 25) == ["30 like x{0-29}", "alpha", "1 more"]
