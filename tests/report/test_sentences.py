"""Reasons that a person can follow."""

import re

from tests.strategies import pigeonhole
from tests.support import cnf, flowed, run


def reason(clauses, *options):
    return run("explain", *options, stdin=cnf(clauses)).stdout


def test_so_means_follows_from_that():
    text = flowed(reason([(1,), (-1, 2), (-1, 3), (-2, 4), (-3, 5), (-4, -5, 6), (-4, -5, -6)]))
    assert "x2 and x3 must be true, so x4 and x5 must be true" in text


def test_a_fan_shares_one_row():
    text = reason([(1,), *((-1, v) for v in range(2, 902)), range(-2, -902, -1)], "--full")
    assert text.count("\n") < 120 and "x457," in text


def test_a_fact_that_is_cited_is_named_where_it_arises():
    fan = [(-1, v) for v in range(2, 22)]
    text = flowed(reason([(1,), *fan, (-20, 30), (*range(-2, -22, -1), -30)]))
    assert "Because x1 is true, x2, x3, x4, x20 and 16 others must be true" in text


def test_a_long_rule_says_what_is_left():
    text = flowed(
        reason([range(1, 10), *((-v,) for v in range(3, 11)), (-1, 11), (-2, 11), (-11,)])
    )
    assert "x1 or x2 must be true, as the other 7 alternatives of line 2 are ruled out" in text


def test_a_long_case_split_has_indented_steps():
    text = reason(pigeonhole(5), "--full")
    assert "Then:\n" in text and re.search(r"\n +- Because", text)
