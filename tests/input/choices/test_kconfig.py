"""Kconfig files, against the meaning of y, m and n in each encoding."""

import csv
from itertools import product

import pytest

import qxcnf
from tests.support import CASES, assert_one_line, read, run, run_json

CONFIGS = CASES / "configs"
with open(CONFIGS / "expected.tsv", newline="") as table:
    EXPECTED = list(csv.DictReader(table, delimiter="\t"))

ENCODINGS = {
    "c 1 X\nc 2 X_MODULE\n": {"y": "1 0\n-2 0\n", "m": "-1 0\n2 0\n", "n": "-1 0\n-2 0\n"},
    "c 1 X\nc 2 X_m\n": {"y": "1 0\n2 0\n", "m": "1 0\n-2 0\n", "n": "-1 0\n-2 0\n"},
}
LINES = {"y": "CONFIG_X=y\n", "m": "CONFIG_X=m\n", "n": "# CONFIG_X is not set\n"}


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: f"{case['model']} {case['choices']}")
def test_sample_configurations(case):
    files = [f"--choices={name}" for name in case["choices"].split()]
    arguments = ["mus", case["model"], *files, "--mode", "preferred"]
    if case["status"] == "error":
        assert_one_line(run(*arguments, cwd=CONFIGS), 2, "knows none")
        return
    answer = run_json(*arguments, cwd=CONFIGS)
    assert answer["status"] == case["status"]
    assert [str(member["lines"][0]) for member in answer["members"]] == case["lines"].split()


@pytest.mark.parametrize(("names", "forced", "asked"), list(product(ENCODINGS, "ymn", "ymn")))
def test_each_value_is_told_from_the_others(names, forced, asked, tmp_path):
    (tmp_path / "c").write_text(LINES[asked])
    model = read(f"{names}p cnf 2 2\n{ENCODINGS[names][forced]}")
    result = qxcnf.find_mus(model, choices=tmp_path / "c")
    assert (result.status, result.size) == (("satisfiable", 0), ("minimal", 1))[forced != asked]


def test_a_name_that_the_file_sets_is_no_half_of_another(tmp_path):
    (tmp_path / "c").write_text("# CONFIG_X is not set\nCONFIG_X_MODULE=y\n")
    model = read("c 1 X\nc 2 X_MODULE\np cnf 2 1\n1 2 0\n")
    assert qxcnf.find_mus(model, choices=tmp_path / "c").status == "satisfiable"


def test_a_later_setting_wins_with_one_warning(tmp_path):
    for value, line in LINES.items():
        (tmp_path / value).write_text(line)
    model = read("c 1 X\np cnf 1 1\n-1 0\n")
    with pytest.warns(UserWarning, match="overrides") as caught:
        result = qxcnf.find_mus(model, choices=[tmp_path / value for value in "ymn"])
    assert (result.status, len(caught)) == ("satisfiable", 1)
    assert qxcnf.find_mus(read("c 1 X\np cnf 1 0\n"), choose=["X", "-X"]).size == 2


@pytest.mark.parametrize("command", [["explain"], ["mus", "--format", "text"]])
def test_a_valid_configuration_gets_one_sentence(command):
    done = run(*command, "exclusive.cnf", "--choices", "both-modules.config", cwd=CONFIGS)
    assert (done.returncode, done.stderr) == (1, "")
    assert "choices can hold together" in done.stdout and done.stdout.count(".") == 1


def test_a_setting_means_the_same_in_every_option():
    model = qxcnf.read_formula(CASES / "faults" / "assume.cnf")
    choices = CASES / "faults" / "assume.config"
    for keyword in ("choose", "assume"):
        assert qxcnf.find_mus(model, choices=choices, **{keyword: "A=n"}).status == "satisfiable"
        assert qxcnf.find_mus(model, **{keyword: ["A=n", "A_MODULE=y"]}).status == "satisfiable"
    assert qxcnf.explain(model, choices=choices, why="A=n").why == "forced"
