"""`qxcnf explain`, and proofs on the command line."""

import json
from html.parser import HTMLParser

import pytest

from tests.strategies import pigeonhole
from tests.support import (
    CAR,
    CASES,
    HARD,
    WITHOUT_POSIX,
    assert_one_line,
    cnf,
    forks,
    patched,
    run,
    run_json,
)

SQUARE = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n"


def words(done):
    return " ".join(done.stdout.split())


@pytest.mark.parametrize("more", [{}, {"command": WITHOUT_POSIX}], ids=["fork", "spawn"])
def test_json_has_the_keys_of_mus_and_the_steps(more):
    answer = run_json("explain", CAR, **more)
    assert answer.keys() == {*run_json("mus", CAR), "steps", "shortage", "amounts"}
    assert answer["names"]["2"] == "ROOF_RACK"
    assert answer["steps"] == [
        {"id": 1, "clause": [-2], "from_clauses": [1, 5], "from_steps": []},
        {"id": 2, "clause": [], "from_clauses": [2, 7], "from_steps": [1]},
    ]


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        (
            SQUARE,
            "Suppose x1 is false: then x2 must be true, but x2 requires x1, which is impossible",
        ),
        (
            "1 0\n-1 2 0\n-2 3 0\n-3 4 0\n-3 -4 0\n",
            "Because x1 is true, x2 must be true, so x3 must be true",
        ),
        ("1 0\n-1 0\n", "x1 is true, but x1 is false: a contradiction."),
        ("p cnf 0 1\n0\n", "Nothing can satisfy an empty clause"),
        ("c qx background\n1 0\n-1 0\n", "x1 must be true [background]"),
        (
            cnf([range(1, 9), *([-v] for v in range(1, 9))]),
            "All 8 alternatives of line 2 are ruled",
        ),
    ],
)
def test_sentences(text, sentence):
    done = run("explain", stdin=text)
    assert done.returncode == 0 and sentence in words(done)


def test_a_long_reason_starts_with_a_summary():
    short, full = (run("explain", *more, stdin=cnf(pigeonhole(5))) for more in ([], ["--full"]))
    assert "--full" in short.stdout and "It rests on 81 clauses" in words(short)
    assert short.stdout.count("Suppose") == 0 < 30 < full.stdout.count("Suppose")


@forks
def test_statuses():
    assert run("explain", CASES / "satisfiable.cnf").returncode == 1
    stopped = run("explain", "--timeout", 0.3, "--format", "json", stdin=HARD)
    assert (stopped.returncode, json.loads(stopped.stdout)["steps"]) == (3, None)
    limited = patched("from qxcnf.reasons import derive as explanation; explanation.MAX_STEPS = 1")
    assert "--proof" in run("explain", CAR, command=limited).stdout
    stalled = patched(
        "import time, qxcnf.reasons.candidates as c; c.tidied = lambda *_: time.sleep(99)"
    )
    done = run("explain", CAR, "--timeout", 2, command=stalled)
    assert done.returncode == 3 and "Stopped before the reason" in done.stdout


def test_names_stay_text():
    name = '<script>alert("&")</script>\\N\x1b'
    text = f"c var 1 {name}\np cnf 2 3\nc {name}\nc qx group {name}\nc {name}\n1 0\n-1 2 0\n-2 0\n"

    class Page(HTMLParser):
        scripts, shown = 0, ""

        def handle_starttag(self, tag, attributes):
            self.scripts += tag == "script"
            assert not any(key == "src" or "//" in (value or "") for key, value in attributes)

        def handle_data(self, data):
            self.shown += data

    page = Page()
    page.feed(run("explain", "--format", "html", stdin=text).stdout)
    assert page.scripts == 1 and page.shown.count(name[:-1] + "\\x1b") > 3
    assert (
        r"alert(\"&amp;\")</script>\\N\\x1b" in run("explain", "--format", "dot", stdin=text).stdout
    )
    assert "\x1b" not in run("explain", stdin=text).stdout


@pytest.mark.parametrize(
    "name",
    ["named-groups.cnf", "old-format.wcnf", "empty-clause.cnf", "background-conflict.gcnf"],
)
@pytest.mark.parametrize("output_format", ["dimacs", "json"])
def test_a_proof_goes_with_its_answer(name, output_format, tmp_path):
    proof = ["--proof", tmp_path / "p.lrat"]
    answer = run("mus", CASES / name, *proof, "--format", output_format).stdout
    assert "by its proof" in run("verify", CASES / name, "-", *proof, stdin=answer).stdout
    assert output_format == "json" or run("verify", *proof, stdin=answer).returncode == 0


@forks
def test_a_run_without_a_proof_leaves_the_file_alone(tmp_path):
    target = tmp_path / "p.lrat"
    target.write_text(SQUARE)
    stalled = patched("import time, qxcnf.proof.write as p; p.prove = lambda *_: time.sleep(99)")
    assert run("mus", CASES / "satisfiable.cnf", "--proof", target).returncode == 1
    assert run("mus", "--proof", target, "--timeout", 0.3, stdin=HARD).returncode == 3
    assert run("mus", CAR, "--proof", target, "--timeout", 2, command=stalled).returncode == 3
    assert_one_line(run("mus", target, "--proof", target), 2, "input")
    assert_one_line(run("mus", CAR, "--proof", target, "-o", target), 2, "a file each")
    assert_one_line(run("mus", CAR, "--proof", "-"), 2, "a file each")
    assert target.read_text() == SQUARE and list(tmp_path.iterdir()) == [target]
