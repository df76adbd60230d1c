"""From saved bytes to lines, and the limits on the way."""

import bz2
import gzip
import io
import lzma

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qxcnf import InputError, read_formula
from qxcnf.input import source
from qxcnf.input.dimacs.parser import parse
from qxcnf.input.saved.reading import read_answer
from tests.strategies import formulas
from tests.support import assert_one_line, read, run

SPACES = st.sampled_from([" ", " ", " ", "  ", "\t", "\f", "\v", "\xa0"])
BREAKS = st.sampled_from(
    ["\n", "\n", "\n\n", " \n", " c 1 0 é\n", "\nC p cnf 1 1 \x85 2 0\n", "\nc\n"]
)
ENCODINGS = ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-32"]


def blocks_in(data):
    return source.blocks_of(source.read_stream(io.BytesIO(data), "f", source.MAX_SIZE), "f")


@st.composite
def respellings(draw):
    formula = draw(formulas())
    kind = draw(st.sampled_from(["cnf", "gcnf", "wcnf", "new wcnf"]))
    groups = {at: label for at, label in formula.groups.items() if isinstance(label, int)}
    if kind == "gcnf":
        groups = {at: groups.get(at, 4) for at in range(len(formula.clauses))}
    elif kind != "cnf":
        groups = {at: 0 for at, label in groups.items() if label == 0}
    header = ["p", kind, formula.last_variable, len(formula.clauses)] + [9] * (kind != "cnf")
    text = draw(SPACES).join(map(str, header)) if kind != "new wcnf" else "h 1 -1 0"
    text = draw(st.sampled_from([text, text.upper()])) + draw(BREAKS)
    for at, clause in enumerate(formula.clauses):
        if "wcnf" in kind:
            opening = [("9" if kind == "wcnf" else "h") if at in groups else "3"]
        else:
            opening = [f"{{{groups[at]}}}"] if at in groups else []
        words = [*opening, *map(str, clause), "0"]
        loose = kind != "new wcnf" or all(formula.clauses)
        text += "".join(word + draw(SPACES | BREAKS if loose else SPACES) for word in words)
        text += "" if loose else "\n"
    text += draw(st.sampled_from(["", "\n", "\n%\n0\n", "\n\x1a"]))
    data = text.replace("\n", draw(st.sampled_from(["\n", "\r\n", "\r"])))
    data = data.encode(draw(st.sampled_from(ENCODINGS)), "replace")
    data = draw(st.sampled_from([bytes, gzip.compress, bz2.compress, lzma.compress]))(data)
    if kind == "new wcnf":
        return [(1, -1), *formula.clauses], {0: 0} | {at + 1: 0 for at in groups}, data
    return formula.clauses, groups, data


class Trickle(io.BytesIO):
    """A pipe that gives a few bytes at a time."""

    def read(self, size=-1):
        return super().read(min(size, 3))


@settings(max_examples=300)
@given(respellings(), st.sampled_from([io.BytesIO, Trickle]))
def test_any_respelling_reads_the_same(respelling, stream):
    clauses, groups, data = respelling
    formula = read_formula(stream(data), strict=True)
    assert (formula.clauses, formula.groups) == (clauses, groups)


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_without_its_mark_is_refused_by_name(encoding):
    with pytest.raises(InputError, match="UTF-16"):
        read_formula("p cnf 1 1\n1 0\n".encode(encoding))


FRAGMENTS = (
    'p|cnf|gcnf|wcnf|0|1|-2|3|{|}|{1}|h|c|qx|group|end|%|\n|\n|\r|v|s|\0|é|٣|+|-|"clauses"|:|['
)


@settings(max_examples=600)
@given(
    st.sampled_from([b"", b"", b"p cnf 3 2\n", b"p wcnf 3 2\n", b"\x1f\x8b", b"BZh", b"\xff\xfe"]),
    st.binary()
    | st.lists(st.sampled_from(FRAGMENTS.split("|"))).map(lambda w: " ".join(w).encode()),
)
def test_arbitrary_bytes_give_a_formula_or_our_own_error(head, rest):
    for reader in (read_formula, lambda data: read_answer(blocks_in(data), "a")):
        try:
            assert reader(head + rest) is not None
        except InputError as error:
            assert str(error).isprintable()


def test_zstd_is_refused_by_name_even_inside_gzip():
    with pytest.raises(InputError, match="zstd"):
        read_formula(gzip.compress(b"\x28\xb5\x2f\xfd" + bytes(20)))


def test_the_size_limit_applies_after_decompression():
    data = lzma.compress(b"p cnf 1 2\n1 0\n-1 0\n" + b"c\n" * 5000)
    assert_one_line(run("mus", "--max-size", "8K", stdin=data), 2, "--max-size")
    assert run("mus", "--max-size", "0.5MiB", stdin=data).returncode == 0


def test_vast_comments_and_numbers_are_not_kept():
    vast = b"7" * 5_000_000
    blocks = blocks_in(b"c %b\np cnf 1 2\n1 0\n%b 0\n" % (vast, vast))
    assert sum(map(len, blocks)) < 3_000_000
    with pytest.raises(InputError, match=r"line 4: .* 40 digits"):
        parse(blocks, "f")
    assert len(read("p cnf 1 1\n" + "1 " * 1_500_000 + "0\n").clauses[0]) == 1_500_000
