import bz2
import csv
import gzip
import io
import json
import lzma
import re
import tracemalloc

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qxcnf import InputError, UsageError, read_formula
from qxcnf.dimacs import source, tokens
from qxcnf.dimacs.answer import read_answer
from qxcnf.dimacs.background import assume, move_to_background
from qxcnf.dimacs.parser import parse
from qxcnf.report.dimacs import dimacs, gcnf
from qxcnf.results import Stats, result_of
from tests.strategies import formulas
from tests.support import CASES, assert_one_line, run, run_json

with open(CASES / "expected.tsv", newline="") as table:
    EXPECTED = list(csv.DictReader(table, delimiter="\t"))


def read(text, **options):
    return read_formula(text.encode(), **options)


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_sample_files(case):
    done = run("mus", case["file"], "--mode", "preferred", "--format", "json", cwd=CASES)
    assert case["stderr_mentions"] in done.stderr.lower()
    if case["status"] == "error":
        assert_one_line(done, 2, case["file"])
        return
    answer = json.loads(done.stdout)
    assert done.returncode == (case["status"] == "satisfiable")
    assert answer["status"] == case["status"]
    assert " ".join(map(str, answer["clauses"])) == case["clauses"]
    assert "|".join(map(str, answer["groups"])) == case["groups"]


SPACES = st.sampled_from([" ", " ", " ", "  ", "\t", "\f", "\v", "\xa0"])
BREAKS = st.sampled_from(
    ["\n", "\n", "\n\n", " \n", " c 1 0 é\n", "\nC p cnf 1 1 \x85 2 0\n", "\nc\n"]
)
ENCODINGS = ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]


@st.composite
def respellings(draw):
    formula = draw(formulas())
    kind = draw(st.sampled_from(["cnf", "gcnf", "wcnf", "new wcnf"]))
    groups = {at: label for at, label in formula.groups.items() if isinstance(label, int)}
    if kind == "gcnf":
        groups = {at: groups.get(at, 4) for at in range(len(formula.clauses))}
    elif kind != "cnf":
        groups = {at: 0 for at, label in groups.items() if label == 0}
    header = ["p", kind, formula.highest_variable, len(formula.clauses)] + [9] * (kind != "cnf")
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


ODD_WORDS = st.sampled_from(["0", "-0", "01", "-", "", "9" * 41, "h", "{2}", "2.5", "\n"])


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
    assert tokens.regular_clauses(block) == [(1, -2), (30,)]


def test_lines_and_markers_carry_across_blocks():
    formula = read("p cnf 2 40001\r\nc qx group g\r\n" + "1 -2 0\r\n" * 40_000 + "c qx end\r\n2 0")
    assert list(formula.lines) == [*range(3, 40_003), 40_004]
    assert (formula.size, len(formula.groups), formula.warnings) == (2, 40_000, ())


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
    for reader in (read_formula, lambda data: read_answer(source.load(io.BytesIO(data), "a"), "a")):
        try:
            assert reader(head + rest) is not None
        except InputError as error:
            assert str(error).isprintable()


@given(formulas(), st.sampled_from([dimacs, gcnf]))
def test_writing_then_reading_keeps_the_members(formula, writer):
    result = result_of(formula, "mus", "stopped", range(formula.size), Stats())
    again = read("".join(writer(formula, result)), strict=True)
    assert (again.clauses, list(again.owners)) == (formula.clauses, list(formula.owners))
    if writer is dimacs or formula.numbered:
        assert again.groups == formula.groups


@pytest.mark.parametrize(
    ("text", "line", "mention"),
    [
        ("p cnf 2 1\nx 1 2 0\n", 2, "XOR"),
        ("p cnf 2 1\ne 1 2 0\n1 0\n", 2, "QDIMACS"),
        ("p cnf 2 1\n1 2 <= 1\n", 2, "cardinality"),
        ("p knf 2 1\nk 1 1 2 0\n", 1, "cardinality"),
        ("p inccnf\n1 0\na 1 0\n", 1, "incremental"),
        ("p edge 2 1\n", 1, "p edge"),
        ("p cnf 1 1\n1 0\np cnf 1 1\n", 3, "second header"),
        ("1 0\np cnf 1 1\n", 2, "before the first clause"),
        ("p cnf 1\n", 1, "VARIABLES CLAUSES"),
        ("p cnf 1 -1\n", 1, "-1"),
        ("p cnf 2 1\n1 -0 2 0\n", 2, "-0"),
        ("p cnf 2 1\n1 ٢ 0\n", 2, "literal"),
        ("p cnf 2 1\n" + "7" * 5000 + " 0\n", 2, "40 digits"),
        ("p cnf 2 2\n1 0\n%\n-1 0\n", 4, "trailer"),
        ("p cnf 2 5\n1\n2 0\n-1 0\n", 2, "5 clauses"),
        ("p cnf 2 5\n1 0 2 0\n", 2, "5 clauses"),
        ("p cnf 2 2\n1 2\n0\n", 2, "2 clauses"),
        ("p cnf 2 1\n1 2 0\n-1", 3, "ends inside"),
        ("1 2 0\n-1", 2, "ends inside"),
        ("0 1 0\n-1 0\n", 1, "count from 1"),
        ("p wcnf 1 2 9\n1 1 0\n9", 3, "ends inside"),
        ("p gcnf 1 2 2\n{1} 1 0\n{2}", 3, "ends inside"),
        ("p gcnf 2 5 2\n{1} 1\n{2} 2 0\n", 2, "does not end in 0"),
        ("p gcnf 1 1 1\n1 0\n", 2, "group"),
        ("p gcnf 1 1 1\n{-1} 1 0\n", 2, "group"),
        ("p wcnf 1 1\n1,5 1 0\n", 2, "weight"),
        ("p wcnf 1 1\n1e9999 1 0\n", 2, "weight"),
        ("p wcnf 1 1\nnan 1 0\n", 2, "weight"),
        ("p cnf 1 1\np cnf 1 2\n1 0\n", 2, "second header"),
        ("p wcnf 1 1 5\np wcnf 1 1 6\n5 1 0\n", 2, "second header"),
        ("p cnf 1 2 1 0 -1 0\n", 1, "lines of their own"),
        ("p cnf 1 1 x\n1 0\n", 1, "'x'"),
        ("p cnf\n", 1, "empty"),
        ("p cnf\n1 0\n-1", 3, "ends inside"),
        ("A title\np cnf 1 2\n1 0\n", 1, "do not confirm"),
        ("A title\np cnf\n1 0\n", 1, "do not confirm"),
        ("A title\n-1 0\np cnf 1 1\n1 0\n", 1, "'A'"),
        ("Only some\nprose\n", 1, "'Only'"),
        ("p cnf 1 1\nw one 2\n1 0\n", 2, "'w'"),
        ("h 1 0\no2 3 -1 0\n", 2, "multi-objective"),
        ("p mcnf 1 1\n", 1, "multi-objective"),
        ("p cnf 1 1\nc qx group\n1 0\n", 2, "NAME"),
        ("p cnf 1 1\nc qx end now\n1 0\n", 2, "c qx end"),
        ("c only a comment\n", None, "empty"),
        ("PK\x03\x04", None, "zip"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_refusals_name_the_line_and_the_cause(text, line, mention):
    with pytest.raises(InputError, match=mention) as refusal:
        read(text)
    assert refusal.value.line == line


@pytest.mark.parametrize(
    ("text", "clauses", "mention"),
    [
        ("p cnf 2 9\n1 2 0\n", [(1, 2)], "9 clauses, but there are 1"),
        ("p cnf 1 1\n1 2 0\n", [(1, 2)], "1 variable, but variable 2"),
        ("p cnf 2 1\n1 2 0\n0\n", [(1, 2)], "ignored a 0"),
        ("p cnf 2 2\n1 2\n-1\n", [(1, 2), (-1,)], "one clause a line"),
        ("p gcnf 2 2 2\n{1} 1\n{2} 2 0\n", [(1,), (2,)], "one clause a line"),
        ("p wcnf 2 2 9\n9 1\n1 2 0\n", [(1,), (2,)], "one clause a line"),
        ("p gcnf 1 1 1\n{4} 1 0\n", [(1,)], "group 4"),
        ("2 1 0\n", [(2, 1)], "--input-format wcnf"),
        ("p cnf 2 1 2\n1 0\n", [(1,)], "line 1: (warning: )?ignored '2'"),
        ("p cnf 2 1 0 c note\n1 0\n", [(1,)], "ignored '0'"),
        ("p cnf 2 1 -2 7 0\n1 0\n", [(1,)], "ignored '-2 7 0'"),
        ("p cnf 2 1\np cnf 2 1 2\n1 0\n", [(1,)], "line 2: (warning: )?ignored '2'"),
        ("p gcnf 2 1 1 2\n{1} 1 0\n", [(1,)], "ignored '2'"),
        ("p wcnf 2 1 9 9 0.5\n3 1 0\n", [(1,)], "ignored '9 0.5'"),
        ("p cnf\n1 0\n", [(1,)], "no counts"),
        ("p gcnf\n{1} 1 0\n", [(1,)], "no counts"),
        ("p wcnf\n3 1 0\n", [(1,)], "no counts"),
        ("c a\n2026\n% b\np = 1\nh i\n0 conflicts\np cnf 1 1\n1 0\n", [(1,)], "line 2.* skipped"),
        ("Parsing\np wcnf 1 1 2\n2 1 0\n", [(1,)], "skipped"),
        ("w 1 .5\np cnf 2 1\n1\nw -2 1e-3 0\n2 0\n%\n0\nW 1 1/3\n", [(1, 2)], "line 1.* weights"),
        ("p gcnf 1 1 1\n{1} 1 0\nw 1 0.3 0.7\n", [(1,)], "line 3.* weights"),
    ],
)
def test_warnings(text, clauses, mention):
    formula = read(text)
    assert formula.clauses == clauses
    assert len(formula.warnings) == 1 and re.search(mention, formula.warnings[0])
    with pytest.raises(InputError, match=mention):
        read(text, strict=True)


@pytest.mark.parametrize(
    ("top", "weights", "background"),
    [
        ("4.75", "4.75 4.7499999999999999999 -5 475e-2", [0, 3]),
        ("1e+16", "10000000000000000 9999999999999999 1E-05 h", [0, 3]),
        ("-1", "-1 -1.5 -3 +.5", [0, 3]),
    ],
)
def test_weights_are_compared_exactly(top, weights, background):
    clauses = "".join(f"{weight} 1 0\n" for weight in weights.split())
    assert read(f"p wcnf 1 4 {top}\n{clauses}", strict=True).background == background


def test_comments_count_among_a_log_and_between_equal_headers():
    formula = read("c 1 A\nLog\np cnf 2 1\nc 2 B\nP  CNF 2 1\n1 2 0\n")
    assert (formula.names, list(formula.lines)) == ({1: "A", 2: "B"}, [6])


def test_zstd_is_refused_by_name_even_inside_gzip():
    with pytest.raises(InputError, match="zstd"):
        read_formula(gzip.compress(b"\x28\xb5\x2f\xfd" + bytes(20)))


def test_headerless_wcnf_goes_by_suffix_or_option(tmp_path):
    text = "5 1 0\n3 -1 0\n"
    (tmp_path / "f.wcnf.gz").write_bytes(gzip.compress(text.encode()))
    assert read_formula(tmp_path / "f.wcnf.gz").clauses == [(1,), (-1,)]
    assert run_json("mus", "--input-format", "wcnf", "--strict", stdin=text)["clauses"] == [1, 2]
    assert_one_line(run("mus", "--strict", stdin=text), 2, "line 1", "header")
    assert_one_line(run("mus", "--input-format", "wcnf", stdin="p cnf 0 0\n"), 2, "header says cnf")


def test_the_size_limit_applies_after_decompression():
    data = lzma.compress(b"p cnf 1 2\n1 0\n-1 0\n" + b"c\n" * 5000)
    assert_one_line(run("mus", "--max-size", "8K", stdin=data), 2, "--max-size")
    assert run("mus", "--max-size", "0.5MiB", stdin=data).returncode == 0


def test_vast_comments_and_numbers_are_not_kept():
    vast = b"7" * 5_000_000
    blocks = source.load(io.BytesIO(b"c %b\np cnf 1 2\n1 0\n%b 0\n" % (vast, vast)), "f")
    assert sum(map(len, blocks)) < 3_000_000
    with pytest.raises(InputError, match=r"line 4: .* 40 digits"):
        parse(blocks, "f")
    assert len(read("p cnf 1 1\n" + "1 " * 1_500_000 + "0\n").clauses[0]) == 1_500_000


def test_memory_does_not_follow_the_header():
    tracemalloc.start()
    formula = read(f"p gcnf {10**15} {10**15} {10**15}\n{{{10**15}}} {10**15} 0\n")
    assert formula.size == 1 and tracemalloc.get_traced_memory()[1] < 1_000_000
    tracemalloc.stop()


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
