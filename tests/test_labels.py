"""Every spelling that is printed reads back as its literal."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qxcnf.formula.formula import formula_of
from qxcnf.formula.labels import Labels, nearest, one_word
from tests.support import run

TRICKY = ["A", "-A", "!A", "A#1", "A#2", "x2", "x3", "2", "-3", "a b", '"A"', "\x1b", "\\x1b"]


def labels_of(names):
    return Labels(formula_of([(5,)]).with_naming(names=names))


@given(st.dictionaries(st.integers(1, 5), st.sampled_from(TRICKY[:-1])))
def test_labels_read_back(names):
    labels = labels_of(names)
    for variable in range(1, 6):
        assert labels.literal(labels.shown(variable)) == variable
        for literal in (variable, -variable):
            assert labels.literal(labels.label(literal)) == literal


@pytest.mark.parametrize(("text", "literal"), [("ON", -1), ("-ON", 1), (one_word("-a b"), -2)])
def test_other_spellings(text, literal):
    assert labels_of({1: "!ON", 2: "a b"}).literal(text) == literal


def test_a_number_is_a_number_if_there_is_such_a_variable():
    assert labels_of({1: "4", 2: "77"}).literal("4") == 4
    assert labels_of({1: "4", 2: "77"}).literal("77") == 2
    done = run("mus", "--choose", "4", stdin="c var 1 4\np cnf 4 1\n-4 0\n")
    assert done.returncode == 0 and "write 4#1" in done.stderr


def test_near_names_are_found_among_many():
    assert "'USB_STORAGE'" in nearest("USB_STORGE", [*map(str, range(5000)), "USB_STORAGE"])
