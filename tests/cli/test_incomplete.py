"""Input that may be cut off gives its conflicts, and no claim that needs the rest."""

import random

import pytest

import qxcnf
from qxcnf.cli.main import qxcnf as commands
from tests.support import CASES, assert_one_line, flowed, read, run, run_json

FOLDER = CASES / "defaults"
SATISFIABLE = "p cnf 2 9\n1 2 0\n-1 2 0\n1 -2 0\n"
CONFLICTING = "p cnf 3 9\nc qx group on 1\n1 0\nc qx group off\n-1 0\nc qx group on 2\n2 3 0\n"
NEEDING_THE_REST = [
    "mcs",
    "mcs --repaired",
    "mcs --mode=cheapest --explain",
    "forced",
    "redundant",
    "redundant --why=1",
    "enumerate --kind=mcs",
    "mus --mode=smallest",
    "mus --including=3",
    "explain --relax=1",
]


@pytest.mark.parametrize(
    ("name", "mentions"),
    [
        ("cut-short.cnf", ["says 4 clauses, but there are 3", "correct that line"]),
        ("header-only.cnf", ["says 5 clauses, but there are 0"]),
        ("cut-short.opb", ["says 3 constraints, but there are 1"]),
        ("cut-in-literal.cnf", ["line 4", "cut off"]),
        ("all-soft.txt", ["--input-format"]),
    ],
)
def test_no_check_passes_on_a_part(name, mentions):
    for command in ("check", "mus"):
        assert_one_line(run(command, "-q", stdin=(FOLDER / name).read_bytes()), 2, *mentions)


@pytest.mark.parametrize("command", commands.list_commands(None))
def test_no_command_answers_for_a_part_that_has_a_solution(command):
    if command == "run":  # it reads no formula
        return
    assert_one_line(run(command, "-q", stdin=SATISFIABLE), 2, "line 1", "cut off")


@pytest.mark.parametrize("arguments", NEEDING_THE_REST)
def test_what_needs_the_rest_is_refused_beside_a_conflict_too(arguments):
    assert_one_line(run(*arguments.split(), "-q", stdin=CONFLICTING), 2, "cut off")


def test_the_conflict_of_a_part_is_given_without_a_remedy():
    assert run_json("mus", "--verify", stdin=CONFLICTING)["groups"] == ["on 1", "off"]
    for arguments, code in (
        ("explain", 0),
        ("check", 1),
        ("mus --format=text", 0),
        ("explain --all", 3),
    ):
        done = run(*arguments.split(), stdin=CONFLICTING)
        assert done.returncode == code and "cannot hold together" in done.stdout
        assert not {"enough", "satisfiable"} & set(done.stdout.replace(".", " ").split())
    done = run("enumerate", stdin=CONFLICTING)
    assert (done.returncode, done.stdout) == (3, "U 1 2\n") and "is complete" not in done.stderr
    shortage = "* #variable= 2 #constraint= 3\n+2 x1 +3 x2 >= 4 ;\n+2 x1 +3 x2 <= 3 ;\n"
    assert run_json("explain", stdin=shortage)["amounts"] == []
    assert run_json("explain", stdin=shortage.replace("constraint= 3", "constraint= 2"))["amounts"]


def test_a_second_file_may_be_the_one_that_is_cut(tmp_path):
    (tmp_path / "whole").write_text("p cnf 4 1\n1 2 3 4 0\n")
    for flag, text in (
        ("--background-file", SATISFIABLE),
        ("--assume-file", "s SATISFIABLE\nv 1\n"),
    ):
        assert_one_line(run("check", "-q", tmp_path / "whole", flag, "-", stdin=text), 2, "cut off")


def test_the_functions_have_the_same_gate(tmp_path):
    part = read(SATISFIABLE)
    for function in (qxcnf.find_mus, qxcnf.explain, qxcnf.explain_all, qxcnf.assert_satisfiable):
        with pytest.raises(qxcnf.InputError, match="cut off"):
            function(part)
    with pytest.raises(qxcnf.InputError, match="cut off"):
        qxcnf.write_formula(part, tmp_path / "f")
    first, last = qxcnf.explain_all(read(CONFLICTING))
    assert first.result.is_mus and last.result.status == "unknown" and "cut off" in flowed(last)


def whole_file(seed):
    rng = random.Random(seed)
    variables = [1, 2, 12, 21]
    rows = [
        [v * rng.choice([1, -1]) for v in rng.sample(variables, rng.randint(1, 2))]
        for _ in range(6)
    ]
    form = ("cnf", "wcnf", "opb", "cnf+", "bare opb", "wrapped")[seed % 6]
    if "opb" in form:
        end = " ;" * (form == "opb")
        terms = [" ".join(f"{'+' if x > 0 else '-'}12 x{abs(x)}" for x in row) for row in rows]
        lines = [f"{each} {rng.choice(['>= -12', '<= 12', '>= 12'])}{end}" for each in terms]
        return "\n".join(["* #variable= 21 #constraint= 6", "min: +1 x1" + end, *lines, ""])
    lines = [" ".join(map(str, [*row, 0])) for row in rows]
    if form == "wcnf":
        lines = [f"{rng.choice([3, 10, 100])} {line}" for line in lines]
    if form == "cnf+":
        lines[-1] = "w 6*1 6*2 <= 12"
    if form == "wrapped":
        lines = [line.replace(" ", "\n") for line in lines]
    header = {"wcnf": "p wcnf 21 6 100", "cnf+": "p cnf+ 21 6"}.get(form, "p cnf 21 6")
    return "\n".join(["c a title", header, *lines, ""])


@pytest.mark.usefixtures("in_process")
@pytest.mark.parametrize("seed", range(36))
def test_no_cut_gives_another_verdict_than_the_whole_file(seed):
    text = whole_file(seed)
    whole = read(text)
    is_satisfiable = qxcnf.find_mus(whole).status == "satisfiable"
    answered = 0
    for length in range(len(text)):
        try:
            part = read(text[:length])
            result = qxcnf.find_mus(part)
        except qxcnf.InputError:
            continue
        answered += 1
        assert (result.status == "satisfiable") == is_satisfiable, text[:length]
        assert list(part.constraints) == list(whole.constraints[: len(part.constraints)])
    assert answered or is_satisfiable or seed % 6 > 2
