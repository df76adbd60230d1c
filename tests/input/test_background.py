import pytest

from qxcnf import UsageError, read_formula
from qxcnf.input.background import assume, move_to_background
from tests.support import CASES, read


def test_background_selections():
    plain = read("p cnf 1 4\n1 0\nc qx group a,b\n1 0\nc qx group c\n1 0\n1 0\n")
    assert move_to_background(plain, ["1-2,4"]).background == [0, 1, 3]
    assert move_to_background(plain, ["a,b", "c, 1"]).background == [0, 1, 2, 3]
    numbered = read_formula(CASES / "groups-sparse.gcnf")
    assert move_to_background(numbered, [f"3-{10**30}"]).background == [0, 2, 3]
    for formula, selection in [
        (plain, "5"),
        (plain, "0"),
        (plain, "3-1"),
        (plain, "d"),
        (numbered, "1"),
    ]:
        with pytest.raises(UsageError):
            move_to_background(formula, [selection])


def test_assumptions():
    formula = read("c 1 ALPHA\nc 2 TWIN\nc 3 TWIN\np cnf 3 1\n1 0\n")
    assumed = assume(formula, ["-ALPHA", "3", -2])
    assert (assumed.clauses[1:], assumed.background) == ([(-1,), (3,), (-2,)], [1, 2, 3])
    for literal, mention in [
        ("alfa", "'ALPHA'"),
        ("TWIN", "2 or 3"),
        ("4", "3 variables"),
        ("0", "0"),
    ]:
        with pytest.raises(UsageError, match=mention):
            assume(formula, [literal])
