import pytest

from tests.support import read


@pytest.mark.parametrize(
    ("comments", "names"),
    [
        ("c 1 A\nc 2$ B\nc 3: C\nc var 4 D\nc varname 5 E", dict(enumerate("ABCDE", 1))),
        ('c 1 KILL bool\nc 4 PATH nonbool "/var/run"', {1: "KILL", 4: "PATH"}),
        ("c 1 Sun Roof\nc 2 Roof Rack", {1: "Sun Roof", 2: "Roof Rack"}),
        ("c 3 clauses follow\nc\nc 5 variables\nc 2019 edition\nc 1 2 0\nc 0 zero", {}),
        ("c 1 pigeon per hole\nc 1 A\nc 2 word\nc var 2 B", {1: "A", 2: "B"}),
    ],
)
def test_names(comments, names):
    assert read(f"{comments}\np cnf 5 1\n1 0\n").names == names
