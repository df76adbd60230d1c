import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qxcnf import InputError
from qxcnf.input.dimacs import tokens
from qxcnf.input.dimacs.parser import parse
from qxcnf.input.dimacs.scanner import Scanner
from tests.support import read

ODD_WORDS = st.sampled_from(["0", "-0", "01", "-", "", "9" * 41, "h", "{2}", "2.5", "\n"])

PIECES = [
    "1 -2 3 0\n" * 8,
    "2 3 0\n",
    "4 5\n",
    "\n",
    "c qx group g\n",
    "c qx end\n",
    "c a heading\n",
    "c var 2 two\n",
    "3 1 0 c a remark\n",
]


@settings(max_examples=400)
@given(
    st.sampled_from(
        [("cnf 30 2", [""]), ("gcnf 30 2 2", ["{0} ", "{2} "]), ("wcnf 30 2 5", ["h ", "3 ", "5 "])]
    ),
    st.sampled_from(["", "c qx group g\n"]),
    st.lists(
        st.lists(st.sampled_from(["1", "-2", "30"]), min_size=1, max_size=3), min_size=1, max_size=3
    ),
    st.none() | ODD_WORDS,
    st.randoms(),
)
def test_the_fast_path_agrees_with_the_slow_one(form, marker, clauses, odd_word, rng):
    header, prefixes = form
    lines = [f"{rng.choice(prefixes)}{' '.join(clause)} 0".split() for clause in clauses]
    if odd_word is not None:
        line = rng.choice(lines)
        line[rng.randrange(len(line))] = odd_word
    gap, edge = rng.choice([" ", "\t", " \t   "]), rng.choice(["", " ", "\t "])
    body = "".join(f"{edge}{gap.join(words)}{edge}\n" for words in lines)
    blocks = [f"p {header}\n{marker}".encode(), body.encode()]

    def outcome():
        try:
            formula = parse(blocks, "f")
        except InputError as error:
            return str(error)
        return formula.clauses, formula.groups, list(formula.lines), formula.warnings

    fast = outcome()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tokens, "regular_clauses", lambda block: None)
        assert outcome() == fast


def test_aligned_columns_take_the_fast_path():
    block = tokens.single_spaced(b"   1\t-2   0 \n\t30 0\n")
    assert tokens.regular_clauses(block) == [[1, -2], [30]]


def test_lines_and_markers_carry_across_blocks():
    formula = read("p cnf 2 40001\r\nc qx group g\r\n" + "1 -2 0\r\n" * 40_000 + "c qx end\r\n2 0")
    assert list(formula.lines) == [*range(3, 40_003), 40_004]
    assert (formula.size, len(formula.groups), formula.warnings) == (2, 40_000, ())


@pytest.mark.parametrize(
    "text",
    [
        ("p cnf 2 20\n", "1 0\n-2 0\n"),
        ("p gcnf 2 20 1\n", "{0} 1 0\n{0} -2 0\n"),
        ("", "h 1 0\n0.5 -2 0\n"),
    ],
)
def test_tidy_clauses_are_never_read_word_by_word(text, monkeypatch):
    monkeypatch.delattr(Scanner, "_read_clauses")
    header, body = text
    assert read(f"c a comment\n{header}{body * 10}").clauses == [(1,), (-2,)] * 10


@given(st.lists(st.sampled_from(PIECES), max_size=12), st.sampled_from(["cnf", "wcnf"]))
def test_runs_between_comments_are_read_as_line_by_line(pieces, kind):
    def outcome():
        try:
            formula = parse(["".join(pieces).encode() + b"1 2 0\n"], "f", kind)
        except InputError as error:
            return str(error)
        places = list(formula.lines), formula.provenance.sections
        return formula.clauses, formula.groups, formula.names, places, formula.warnings

    fast = outcome()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tokens, "runs_of_clauses", lambda block: [])
        assert outcome() == fast
