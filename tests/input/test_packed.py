"""Packed clauses behave as the list of them does."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qxcnf import InputError
from qxcnf.cli.main import main
from qxcnf.formula.packed import PackedClauses
from qxcnf.input.dimacs.parser import parse
from qxcnf.input.source import blocks_of, read_path
from tests.support import CASES, ROOT, forks

pytestmark = pytest.mark.usefixtures("in_process")

CLAUSES = st.lists(st.lists(st.integers(-9, 9).filter(bool), max_size=3).map(tuple), min_size=1)


@given(CLAUSES, CLAUSES, st.binary())
def test_against_a_list(first, second, flags):
    packed = PackedClauses()
    packed.extend(first)
    packed.append((7, 8))
    packed.pop()
    packed.extend(second)
    plain = first + second
    assert list(packed) == [packed[at] for at in range(len(packed))] == plain
    assert (packed[-1], packed[::-1]) == (plain[-1], plain[::-1])
    assert [() in packed, (1,) in packed] == [() in plain, (1,) in plain]
    assert list(packed.selected(flags)) == [
        c for c, flag in zip(plain, flags, strict=False) if flag
    ]


def test_every_case_reads_the_same(monkeypatch):
    def outcome(path, may_pack):
        try:
            formula = parse(blocks_of(read_path(path), "f"), "f", may_pack=may_pack)
        except InputError as error:
            return str(error)
        kinds.add(type(formula.clauses))
        return (
            list(formula.clauses),
            list(formula.lines),
            formula.last_variable,
            formula.warnings,
        )

    kinds = set()
    monkeypatch.setattr("qxcnf.input.dimacs.parser.PACKED_BYTES", 0)
    for path in sorted(CASES.glob("*cnf*")):
        assert outcome(path, may_pack=True) == outcome(path, may_pack=False), path.name
    assert kinds == {list, PackedClauses}


@forks
@pytest.mark.parametrize("command", ["mus", "explain", "check"])
@pytest.mark.parametrize("name", ["car.cnf", "week.cnf", "eight-clauses.cnf", "options.cnf"])
def test_the_answers_are_the_same(command, name, monkeypatch, tmp_path):
    def answer(*options):
        path = ROOT / "docs" / "examples" / name
        code = main([command, str(path), "-qo", str(tmp_path / "out"), *options])
        return code, (tmp_path / "out").read_bytes()

    ways = [["--format=text"], ["--format=text", "--assume=1"], ["--format=text", "--sections"]]
    plain = [answer(*options) for options in ways]
    monkeypatch.setattr("qxcnf.input.dimacs.parser.PACKED_BYTES", 0)
    assert [answer(*options) for options in ways] == plain


@pytest.mark.parametrize(("marker", "kind"), [("", PackedClauses), ("c qx group g\n", list)])
def test_a_file_of_groups_is_unpacked(marker, kind, monkeypatch):
    monkeypatch.setattr("qxcnf.input.dimacs.parser.PACKED_BYTES", 0)
    formula = parse([f"p cnf 2 3\n1 0\n{marker}2 0\n-2 0\n".encode()], "f", may_pack=True)
    assert type(formula.constraints) is kind
