"""The LRAT checker, through `qxcnf verify`."""

import pytest

from tests.support import cnf, run

SQUARE = cnf([(1, 2), (1, -2), (-1, 2), (-1, -2)])
SQUARE_PROOF = "5 1 0 1 2 0\n6 0 5 3 4 0\n"


@pytest.mark.parametrize(
    ("proof", "mention"),
    [
        (SQUARE_PROOF, "verified"),
        ("c note\n5 1 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n", "verified"),
        ("5 -1 0 1 2 0\n6 0 5 3 4 0\n", "line 1: clause 1 is not a unit"),
        ("5 1 0 1 0\n6 0 5 3 4 0\n", "line 1: its hints reach no conflict"),
        ("5 1 0 1 2 0\n6 0 3 5 4 0\n", "line 2: clause 3 is not a unit"),
        ("5 1 0 1 2 0\n5 d 3 0\n6 0 5 3 4 0\n", "no clause 3"),
        ("5 1 0 1 2 9 0\n6 0 5 3 4 0\n", "no clause 9"),
        ("5 0 5 0\n", "no clause 5"),
        ("4 1 0 1 2 0\n", "not above 4"),
        ("5 1 0 1 2 0\n", "never derives"),
        ("", "never derives"),
        (SQUARE_PROOF + "7 2 0 1 0\n", "line 3"),
        (SQUARE_PROOF[:-3], "line 2: expected"),
    ],
)
def test_the_checker(proof, mention, tmp_path):
    (tmp_path / "p").write_text(proof)
    done = run("verify", "--proof", tmp_path / "p", stdin=SQUARE)
    assert mention in done.stdout
    assert done.returncode == (mention != "verified")
