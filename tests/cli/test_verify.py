"""`qxcnf verify` on saved answers."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qxcnf.answers.results import Stats, result_of
from qxcnf.input.saved.matching import members_in
from qxcnf.input.saved.reading import read_answer
from qxcnf.report.sets.competition import competition
from qxcnf.report.sets.dimacs import dimacs
from qxcnf.report.sets.gcnf import gcnf
from qxcnf.report.sets.json import json_result
from tests.strategies import formulas
from tests.support import CAR, CASES, EIGHT, assert_one_line, run

SPARSE = CASES / "groups-sparse.gcnf"


@given(
    formulas(),
    st.sets(st.integers(0, 13)),
    st.sampled_from([dimacs, gcnf, competition, json_result]),
    st.sampled_from(["mus", "mcs", "mss"]),
)
def test_every_format_reads_back_as_the_same_members(formula, chosen, writer, kind):
    members = sorted(chosen & set(range(formula.size)))
    saved = "".join(writer(formula, result_of(formula, kind, "minimal", members, Stats())))
    answer = read_answer([saved.encode()], "answer")
    assert (answer.kind or "mus", members_in(formula, answer)) == (kind, members)


@pytest.mark.parametrize("command", [["mus"], ["mcs"], ["mcs", "--repaired"]])
@pytest.mark.parametrize("output_format", ["dimacs", "json"])
def test_our_answers_are_confirmed(command, output_format):
    options = [CAR, "--assume", "HEATED_SEATS"]
    answer = run(*command, *options, "--format", output_format).stdout
    done = run("verify", *options, "-", stdin=answer.encode("utf-16"))
    assert (done.returncode, done.stdout[:9]) == (0, "verified:")


def test_one_input_is_checked_against_itself():
    assert run("verify", stdin=run("mus", CAR).stdout).returncode == 0
    assert run("verify", stdin=run("mus", CASES / "satisfiable.cnf").stdout).returncode == 1
    assert "clause 1 can go" in run("verify", EIGHT).stdout
    assert_one_line(run("verify", stdin=run("mcs", CAR).stdout), 2, "FILE ANSWER")


@pytest.mark.parametrize(
    ("file", "answer", "code", "mention"),
    [
        (EIGHT, "c [picomus] note\ns UNSATISFIABLE\nv 3\nv 4\nv 7\nv 0\n", 0, "verified"),
        (SPARSE, "c MUSer2\nv 0 2 7 0\n", 0, "verified"),
        (EIGHT, "p cnf 2 3\n-2 0\n2 -1 0\n1 0\n", 0, "verified"),
        (EIGHT, '{\n "clauses": [4, 5, 8]\n}', 0, "verified"),
        (EIGHT, "v 3 4 0\n", 1, "not unsatisfiable"),
        (EIGHT, "v 3 4 6 7 0\n", 1, "clause 6 can go"),
        (EIGHT, "v 3 4 9 0\n", 1, "no clause 9"),
        (EIGHT, "s SATISFIABLE\nv 1 -2 0\n", 1, "no set"),
        (EIGHT, "c clauses: 3 4 7\np cnf 1 2\n1 0\n-1 0\n", 1, "line 4"),
        (EIGHT, "p cnf 2 3\n-2 0\nc qx background\n2 -1 0\n1 0\n", 1, "background"),
        (SPARSE, "v 2 3 0\n", 1, "group 3"),
        (SPARSE, '{"clauses": [1, 2]}', 1, "part of group 7"),
        (SPARSE, '{"clauses": [1, 2, 3], "groups": [2]}', 1, "groups"),
        (EIGHT, "v 3 4 7\n", 2, "cut off"),
        (EIGHT, "v 3 -4 0\n", 2, "line 1"),
        (EIGHT, '{"clauses": [3, 4', 2, "JSON"),
        (EIGHT, '{"clauses": [true]}', 2, "indices"),
        (EIGHT, '{"schema": 2, "clauses": []}', 2, "schema"),
        (EIGHT, "", 2, "empty"),
    ],
)
def test_answers(file, answer, code, mention):
    done = run("verify", file, "-", stdin=answer)
    assert done.returncode == code and mention in done.stdout + done.stderr


@pytest.mark.parametrize(
    ("answer", "mention"),
    [("v 4 0", "verified"), ("v 3 0", "not a repair"), ("v 3 4 0", "clause 3 can go back")],
)
def test_correction_sets(answer, mention):
    assert mention in run("verify", EIGHT, "-", "--kind", "mcs", stdin=answer).stdout


@pytest.mark.parametrize(
    "saved", sorted((CASES / "saved").glob("schema*")), ids=lambda path: path.name
)
def test_answers_saved_by_released_versions_still_open(saved):
    assert run("verify", CASES / "named-groups.cnf", saved).returncode == 0


HARD_AND_SOFT = "p gcnf 2 3 2\n{0} 2 0\n{1} 1 0\n{2} -1 0\n"


@pytest.mark.parametrize(
    ("answer", "code"),
    [
        ('{"kind": "mcs", "clauses": [2]}', 0),
        ('{"kind": "mcs", "clauses": [1, 2]}', 1),
        ("c kind: mcs\nv 1 0\n", 0),
        ("c kind: mcs\nv 0 1 0\n", 1),
        ("c kind: mcs\np cnf 2 2\n2 0\n1 0\n", 1),
        ("c kind: mcs\np cnf 2 2\n1 0\nc qx background\n2 0\n", 1),
        ("c kind: mcs\np gcnf 2 2 1\n{0} 2 0\n{1} 1 0\n", 1),
        ("c kind: mss\np cnf 2 2\n2 0\n1 0\n", 0),
        ("c kind: mss\np cnf 2 1\n1 0\n", 1),
        ("c kind: mss\np gcnf 2 1 1\n{1} 1 0\n", 1),
        ("c kind: mss\np gcnf 2 3 1\n{0} 2 0\n{0} 1 2 0\n{1} 1 0\n", 1),
    ],
)
def test_a_repair_leaves_the_background_alone(answer, code, tmp_path):
    (tmp_path / "f.gcnf").write_text(HARD_AND_SOFT)
    done = run("verify", tmp_path / "f.gcnf", "-", stdin=answer)
    assert done.returncode == code and ("background" in done.stdout) == bool(code)


def test_a_repair_leaves_the_added_background_alone():
    assert run("verify", CAR, "-", "--kind", "mcs", stdin="v 1 5 0").returncode == 1
    repaired = run("mcs", CAR, "--repaired").stdout
    done = run("verify", CAR, "-", "--assume", "HEATED_SEATS", stdin=repaired)
    assert done.returncode == 1 and "lost background clause 8" in done.stdout


def test_a_saved_proof_still_checks():
    answer, proof = (CASES / "saved" / name for name in ("proved.cnf", "proved.lrat"))
    assert run("verify", CASES / "named-groups.cnf", answer, "--proof", proof).returncode == 0


@pytest.mark.parametrize("names", ["names.csv", "names.json"])
@pytest.mark.parametrize("choices", ["choices.txt", "choices.config"])
def test_saved_name_maps_and_choice_files_still_open(names, choices):
    options = ["--names", names, "--choices", choices]
    for files in (["model.cnf", "chosen.json"], ["chosen.cnf", "--proof", "chosen.lrat"]):
        assert run("verify", *files, *options, cwd=CASES / "saved").returncode == 0


def test_a_saved_core_is_checked_against_the_choices():
    core = CASES / "saved" / "chosen.cnf"
    assert run("verify", core, "--choose", "SUNROOF", "--choose", "SKI").returncode == 0
    assert run("verify", core, "--choose", "SUNROOF").returncode == 1


@pytest.mark.parametrize(
    ("answer", "proof"),
    [
        ("unset.json", "unset.lrat"),
        ("unset.competition", "unset.lrat"),
        ("tristate.json", "tristate.lrat"),
    ],
)
def test_saved_proofs_with_an_unset_tristate_still_check(answer, proof):
    options = ["--choices", "unset.config", "--proof", proof]
    done = run("verify", "unset.cnf", answer, *options, cwd=CASES / "saved")
    assert done.returncode == 0 and "by its proof" in done.stdout


def test_a_tautology_is_a_valid_lemma():
    assert run("verify", "taut.cnf", "--proof", "taut.lrat", cwd=CASES / "faults").returncode == 0
