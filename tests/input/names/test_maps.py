import pytest

from qxcnf import InputError, read_formula
from tests.support import read

FORMULA = b"c 1 old\nc 3 roof rack\nc 4 kept\np cnf 4 1\n1 2 0\n"


def named(text, encoding="utf-8", **options):
    return read_formula(FORMULA, names=text.encode(encoding), **options)


@pytest.mark.parametrize("separator", [",", ";", "\t", " | ", " = ", ": ", "  ", " <-> ", ", "])
@pytest.mark.parametrize("header", [[], [("id", "name")]])
@pytest.mark.parametrize("step", [1, -1])
def test_tables(separator, header, step):
    rows = [*header, ("1", "süß"), ("2", "roof rack")]
    text = "".join(separator.join(row[::step]) + "\r\n" for row in rows)
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1252"):
        assert named(text, encoding, strict=True).names == {1: "süß", 2: "roof rack", 4: "kept"}


@pytest.mark.parametrize(
    ("text", "first", "second"),
    [
        ('{"1": "a", "2": "b"}', "a", "b"),
        ('{\n "a": 1,\n "b": -2\n}', "a", "!b"),
        ('[["a", 1], ["b", 2]]', "a", "b"),
        ('[{"id": 1, "name": "a"}, {"name": "b", "id": 2}]', "a", "b"),
        ('"a,""x""",1\n"b",2\n', 'a,"x"', "b"),
        ("1,e(1,2)\n2,e(2,3)\n", "e(1,2)", "e(2,3)"),
        ("sep=;\n# made by a tool\n1.0;a;\n;;\n\n2.0;b;\n", "a", "b"),
        ("1,gear 2\n2,gear 1\n", "gear 2", "gear 1"),
        ("name,number\n7,1\n8,2\n", "7", "8"),
        ("kind,name,id\nbool,a,1\nbool,b,2\n", "a", "b"),
        ("c 1 a\nc 2 b\n", "a", "b"),
    ],
)
def test_other_forms(text, first, second):
    names = named(text, strict=True).names
    assert (names[1], names[2]) == (first, second)


@pytest.mark.parametrize(
    ("text", "line", "mention"),
    [
        ("1,2\n2,1\n", 1, "ambiguous which column"),
        ("1 x=2\n2 x=3\n", 1, "ambiguous which column"),
        ('{"1": 2}', None, "ambiguous which column"),
        ("1,a,bool\n2,b,bool\n", 1, "3 columns"),
        ("0,a\n1,b\n", 1, "from 0"),
        ("1,a\n1,b\n", 2, "two names"),
        ("1,a\nb,2\n3,c\n", 2, "'b 2'"),
        ("1x,a\n2,b\n", 1, "'1x a'"),
        ('{"a": 1, "b": null}', None, "'b null'"),
        ('{"a": 1,\n', 1, "JSON"),
        ('["a", "b"]', None, "paired"),
        ("", None, "found none"),
        ("just prose\n", None, "found none"),
        ("My map\nid,name\n1,a\n", 1, "above the table"),
        ("1,a\n9,b\n", 2, "past variable 4"),
    ],
)
def test_doubts_are_named(text, line, mention):
    with pytest.raises(InputError, match=mention) as refusal:
        named(text, strict=True)
    assert refusal.value.line == line


@pytest.mark.parametrize(
    ("data", "names"),
    [
        (b'name,id\n"two\nlines",1\nB,2\n', {1: "two\nlines", 2: "B"}),
        (b'# the map\n{"A": 1, "B": 2}\n', {1: "A", 2: "B"}),
        (b"\xe9,1\nB\xff,2\n", {1: "é", 2: "Bÿ"}),
    ],
)
def test_maps_as_they_are_saved(data, names, tmp_path):
    (tmp_path / "map").write_bytes(data)
    formula = read("p cnf 2 1\n1 2 0\n", names=tmp_path / "map")
    assert formula.names == names
    assert not formula.warnings
