"""Choices and costs, from the command line."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qxcnf.formula.formula import formula_of
from qxcnf.input.preparation import Additions, prepare
from qxcnf.search.mcs.find import find_mcs
from qxcnf.search.mus.find import find_mus
from tests.naive import Brute, literal_qx
from tests.strategies import formulas
from tests.support import CASES, HARD, ROOT, assert_one_line, run, run_json, search

MODEL = ROOT / "docs" / "examples" / "options.cnf"
WISHES = ["--choose", "SUNROOF", "--choose", "-TOW_BAR", "--choose", "3"]


@given(formulas(most=6), st.lists(st.sampled_from([1, -1, 2, -2, 3, -3]), min_size=1, unique=True))
def test_choices_against_brute_force(model, chosen):
    formula = prepare(
        model.with_naming(declared_variables=3), Additions(choices=chosen), strict=True
    )
    brute = Brute(formula_of([*model.clauses, *((literal,) for literal in chosen)]))
    given_, first = range(len(model.clauses)), len(model.clauses)

    def conflict(literals):
        return brute.unsatisfiable([*given_, *(first + chosen.index(x) for x in literals)])

    expected = [] if conflict([]) else literal_qx(chosen, conflict, [], "half")[0]
    result = search(find_mus, formula, mode="preferred")
    assert list(map(int, result.groups)) == (expected or [])
    assert (result.status == "background-unsatisfiable") == conflict([])
    kept = []
    for literal in chosen:
        kept += [literal] * (not conflict([*kept, literal]))
    repair = search(find_mcs, formula, mode="preferred").groups
    assert conflict([]) or list(map(int, repair)) == [x for x in chosen if x not in kept]


def test_every_command_takes_choices():
    assert run_json("mus", MODEL, *WISHES)["groups"] == ["SUNROOF", "SKI_PACKAGE"]
    assert run_json("mcs", MODEL, *WISHES, "--mode", "preferred")["groups"] == ["SKI_PACKAGE"]
    assert run_json("stats", MODEL, *WISHES)["members"] == 3
    assert list(run_json("trace", MODEL, *WISHES)["key"].values())[1] == "-TOW_BAR"
    listed = run("enumerate", MODEL, *WISHES, "--format", "text").stdout.splitlines()
    assert sorted(listed) == ["C SKI_PACKAGE", "C SUNROOF", "U SUNROOF SKI_PACKAGE"]
    assert run_json("mus", MODEL, "--assume", "SUNROOF", "--choose", "ROOF_RACK")["size"] == 1
    assert_one_line(run("mus", MODEL, "--choose", "SUNROF"), 2, "--choose", "'SUNROOF'")


@pytest.mark.parametrize("command", [["mus"], ["mcs"], ["mcs", "--repaired"]])
@pytest.mark.parametrize("output_format", ["dimacs", "gcnf", "json", "competition"])
def test_answers_about_choices_verify(command, output_format):
    answer = run(*command, MODEL, *WISHES, "--format", output_format).stdout
    assert run("verify", MODEL, "-", *WISHES, stdin=answer).returncode == 0


def test_the_command_line_gives_the_order():
    options = [
        "--choose",
        "SPORT_EXHAUST",
        "--choices",
        "-",
        "--choose",
        "SUNROOF",
        "--choose",
        "6",
    ]
    listing = "# wishes\r\n\r\nTOW_BAR  # please\r\n-2\r\n".encode("utf-16")
    key = run_json("trace", MODEL, *options, stdin=listing)["key"]
    assert list(key.values()) == ["SPORT_EXHAUST", "TOW_BAR", "-ROOF_RACK", "SUNROOF"]


@pytest.mark.parametrize("prefix", ["", "CONFIG_"])
def test_kconfig(prefix, tmp_path):
    names = ["SMP", "HZ_100", "HZ_1000", "USB_STORAGE", "SCSI", "E1000", "NR_CPUS"]
    model = "".join(f"c {at} {prefix}{name}\n" for at, name in enumerate(names, 1))
    model += "p cnf 7 3\n-2 -3 0\n-4 5 0\n-7 0\n"
    options = ["--choices", CASES / "choices" / "kernel.config", "--mode", "preferred"]
    done = run("mcs", *options, "--format", "json", stdin=model)
    assert json.loads(done.stdout)["groups"] == [f"{prefix}HZ_1000", f"-{prefix}SCSI"]
    assert done.stderr.count("\n") == 1 and done.stderr.endswith(": CONFIG_NO_SUCH_OPTION\n")
    assert_one_line(run("mus", *options, "--strict", stdin=model), 2, "line 16")


@pytest.mark.parametrize(
    ("text", "mention"),
    [("SUNROOF\nTOWBAR\n", "line 2"), ("colour=red\n", "line 1"), ("# none\n", "no choice")],
)
def test_a_list_of_choices_drops_nothing_in_silence(text, mention):
    assert_one_line(run("mus", MODEL, "--choices", "-", stdin=text), 2, mention)


def test_labels_tell_all_literals_apart():
    model = "c 1 TWIN\nc 2 TWIN\nc var 3 4\nc var 5 a b\np cnf 5 1\n-1 -2 -3 -4 -5 0\n"
    options = [f"--choose={number}" for number in range(1, 6)]
    done = run("enumerate", "--kind", "mus", *options, stdin=model)
    assert done.stdout == 'U TWIN#1 TWIN#2 4#3 4 "a b"\n'


@pytest.mark.parametrize(
    ("command", "file", "mode", "clauses", "cost"),
    [
        ("mcs", "repair", "cheapest", [5, 6, 7], 6),
        ("mcs", "repair", "smallest", [4], None),
        ("mus", "mus", "cheapest", [5, 6, 7], 3),
        ("mus", "mus", "smallest", [3, 4], None),
    ],
)
def test_optimal_modes(command, file, mode, clauses, cost):
    arguments = [command, CASES / "choices" / f"cheapest-{file}.wcnf", "--mode", mode, "--verify"]
    answer = run_json(*arguments)
    assert (answer["status"], answer["clauses"], answer.get("cost")) == ("minimal", clauses, cost)
    assert (f"cost is {cost}" if cost else "fewer") in run(*arguments, "--format", "text").stdout


def test_weights_are_exact_and_never_negative():
    text = "h 2 0\n0.30000000000000000001 1 0\nc qx group g\n0.1 -1 0\n2e-1 -1 0\nc qx end\n"
    cheapest = ["mcs", "--mode", "cheapest", "--format", "json"]
    assert run(*cheapest, stdin=text).stdout.endswith('"cost": 0.3}\n')
    assert "0.60000000000000000001}" in run("mus", *cheapest[1:], stdin=text).stdout
    assert_one_line(run(*cheapest, stdin=text + "-1 2 0\n"), 2, "<stdin>: line 7", "negative")
    assert run("mcs", "--mode", "smallest", stdin=text + "-1 2 0\n").returncode == 0


def test_a_stopped_search_does_not_claim_the_least_cost():
    done = run("mcs", "--mode", "cheapest", "--timeout", 2, "--format", "text", stdin=HARD)
    assert done.returncode == 3 and "may cost less" in " ".join(done.stdout.split())
    assert "cheape" not in done.stdout


def test_a_value_that_looks_like_a_flag_does_not_upset_the_order(tmp_path):
    (tmp_path / "--choose").write_text("TOW_BAR\n")
    options = ["--choices", "--choose", "--choose=SUNROOF", "-qo-", "--choose", "ROOF_RACK"]
    key = run_json("trace", MODEL, *options, cwd=tmp_path)["key"]
    assert list(key.values()) == ["TOW_BAR", "SUNROOF", "ROOF_RACK"]
