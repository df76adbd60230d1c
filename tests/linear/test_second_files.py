"""A variable is the same in two files if its name is."""

import random

import pytest

from tests.support import assert_one_line, run, run_json, satisfiable

NAMES = ["ann", "bob", "cy", "dee", "eve"]


def written(clauses, style, rng):
    """Clauses over NAMES, under a numbering of the file's own."""
    number = dict(zip(range(1, 6), rng.sample(range(1, 6), 5), strict=True))
    used = sorted({abs(x) for clause in clauses for x in clause})
    table = [f"var {number[v]} {NAMES[v - 1]}" for v in used]
    if style == "dimacs":
        rows = (" ".join(str(number[abs(x)] * x // abs(x)) for x in c) + " 0" for c in clauses)
        return "\n".join([*(f"c {row}" for row in table), f"p cnf 5 {len(clauses)}", *rows, ""])
    spelling = {v: NAMES[v - 1] if style == "names" else f"x{number[v]}" for v in used}
    rows = (
        " ".join(f"+2 {'~' * (x < 0)}{spelling[abs(x)]}" for x in c) + " >= 1 ;" for c in clauses
    )
    return "\n".join([*(f"* {row}" for row in table if style != "names"), *rows, ""])


@pytest.mark.parametrize("second", ["dimacs", "names", "numbered"])
@pytest.mark.parametrize("first", ["dimacs", "names", "numbered"])
def test_a_background_file_goes_by_name(first, second, tmp_path):
    verdicts = set()
    for seed in range(8):
        rng = random.Random(seed)
        own, other = (
            [
                [rng.choice([v, -v]) for v in rng.sample(range(1, 6), rng.randint(1, 2))]
                for _ in range(3)
            ]
            for _ in range(2)
        )
        (tmp_path / "more").write_text(written(other, second, rng))
        text = written(own, first, rng)
        status = run_json("mus", "--background-file", tmp_path / "more", stdin=text)["status"]
        assert (status == "satisfiable") == satisfiable(own + other), seed
        verdicts.add(status)
    assert len(verdicts) > 1


def test_verify_goes_by_name(tmp_path):
    (tmp_path / "answer").write_text("+1 bob <= 0 ;\n+1 bob >= 1 ;\n")

    def verdict(text):
        return run("verify", "-", tmp_path / "answer", stdin=text).stdout

    assert verdict("+1 ann >= 1 ;\n+1 ann <= 0 ;\n+1 bob >= 1 ;").startswith("not a subset")
    assert verdict("+1 ann >= 1 ;\n+1 bob <= 0 ;\n+1 bob >= 1 ;").startswith("verified")


@pytest.mark.parametrize(
    ("formula", "second"),
    [("p cnf 1 1\n1 0\n", "+1 ann <= 0 ;"), ("+1 ann >= 1 ;", "p cnf 1 1\n-1 0\n")],
)
def test_names_and_bare_numbers_cannot_be_matched(formula, second, tmp_path):
    (tmp_path / "more").write_text(second)
    done = run("mus", "--background-file", tmp_path / "more", stdin=formula)
    assert_one_line(done, 2, "more", "cannot match")


def test_a_name_map_serves_the_match(tmp_path):
    (tmp_path / "more").write_text("+1 bob <= 0 ;")
    (tmp_path / "names").write_text("1 ann\n2 bob\n")
    options = ["--background-file", tmp_path / "more", "--names", tmp_path / "names"]
    assert run_json("mus", *options, stdin="p cnf 2 2\n1 0\n2 0\n")["clauses"] == [2]


def test_a_name_in_another_case_earns_a_warning(tmp_path):
    (tmp_path / "more").write_text("+1 Ann <= 0 ;")
    done = run("mus", "--background-file", tmp_path / "more", stdin="+1 ann >= 1 ;")
    assert "'Ann' is read as another variable than the formula's 'ann'" in done.stderr


@pytest.mark.parametrize(
    "text",
    ["+1 a >= 1 ;\n+1 b >= 2 ;", "c var 1 a\nc var 2 b\np cnf 2 3\n1 0\nc qx group g\n2 0\n-2 0"],
)
def test_a_repaired_file_takes_its_own_solution(text, tmp_path):
    run("mcs", "--repaired", "-o", tmp_path / "rest", "--solution", tmp_path / "s", stdin=text)
    answer = run_json("mus", tmp_path / "rest", "--assume-file", tmp_path / "s")
    assert answer["status"] == "satisfiable"
