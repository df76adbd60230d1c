"""The solution, why each member must go, and repairs of a shortage in every mode."""

import json

import pytest

import qxcnf
from qxcnf.errors import SearchError
from qxcnf.search.solution import checked
from tests.counting.models import random_model
from tests.counting.test_counting import holds
from tests.linear.cases import Case
from tests.support import (
    CAR,
    CASES,
    HARD,
    assert_one_line,
    count_at_once,
    forks,
    read,
    run,
    run_json,
)

WARD = CAR.with_name("ward.cnf.xz")
WISHES = CASES / "sums" / "wishes.wcnf"


@pytest.mark.parametrize("seed", range(300, 324))
def test_solutions_and_conflicts_against_brute_force(seed):
    case = Case(seed)
    mode = ["fast", "preferred", "smallest", "cheapest"][seed % 4]
    mcs = qxcnf.find_mcs(read(case.text), mode=mode, solution=True, explain=True)
    if not case.mcses():
        assert mcs.solution is None
        return
    kept = [member for member in case.members if member[0] not in mcs.clauses]
    literals = {int(name) if value else -int(name) for name, value in mcs.solution.items()}
    assert any(row >= literals for row in case.models(kept))
    assert sorted(index for each in mcs.conflicts for index in each.clauses) == list(mcs.clauses)
    for conflict in mcs.conflicts:
        assert conflict.result.clauses in case.muses()
        assert set(conflict.result.clauses).intersection(mcs.clauses) == set(conflict.clauses)


@pytest.mark.parametrize("mode", ["fast", "preferred", "smallest", "cheapest"])
def test_a_shortage_is_repaired_in_every_mode(mode, tmp_path):
    answer = run_json("mcs", WARD, "--mode", mode, "--solution", tmp_path / "roster")
    assert answer["status"] == "minimal" and (mode in ("fast", "preferred") or answer["size"] == 3)
    names = (tmp_path / "roster").read_text().split()
    assert len(names) == len(answer["solution"]) == 210 and "n0_d0_D" in names[0]
    broken = run("explain", WARD, "--assume-file", tmp_path / "roster", "--all", "--format=json")
    groups = [group for line in broken.stdout.splitlines() for group in json.loads(line)["groups"]]
    assert sorted(groups) == sorted(answer["groups"])


def test_a_shortage_has_mcses_listed_and_a_mus_in_hand():
    lines = run("enumerate", WARD, "--limit", 8).stdout.splitlines()
    assert len(set(lines)) == 8 and sum(line[0] == "C" for line in lines) >= 3
    answer = run_json("mus", WARD, "--mode=smallest")
    assert (
        answer["status"] == "stopped"
        and answer["lower_bound"] < answer["size"] == answer["necessary"]
    )


@forks
@pytest.mark.parametrize("seed", range(10))
def test_cores_give_the_cheapest_repair(seed, monkeypatch):
    formula = random_model(seed, ["totalizer", "weighted bdd"][seed % 2], "none")
    costs = {formula.first_position(member): (seed + member) % 4 for member in range(formula.size)}
    formula = formula.with_content(weights=costs)
    by_maxsat = qxcnf.find_mcs(formula, mode="cheapest")
    count_at_once(monkeypatch)
    by_cores = qxcnf.find_mcs(formula, mode="cheapest")
    assert (by_cores.status, by_cores.cost) == (by_maxsat.status, by_maxsat.cost)
    assert not by_cores.size or qxcnf.verify_answer(formula, by_cores)
    assert holds(formula, []) == (by_cores.status != "background-unsatisfiable")


def test_why_each_wish_must_go():
    text = " ".join(run("mcs", WISHES, "--mode=cheapest", "--explain").stdout.split())
    answer = run_json("mcs", WISHES, "--mode=cheapest", "--explain")
    assert sum(each["cost"] for each in answer["conflicts"]) == answer["cost"] == 20
    for each in answer["conflicts"]:
        assert f'"{each["group"]}" costs {each["cost"]}, and conflicts with' in text
        assert run("verify", WISHES, "-", stdin=json.dumps(each["result"])).returncode == 0
    assert len(answer["conflicts"]) == 6 and "hard rule" in text
    assert_one_line(run("mcs", WISHES, "--explain", "--format=dimacs"), 2, "--explain")


@pytest.mark.parametrize("command", ["mus", "explain", "mcs"])
@pytest.mark.parametrize("name", ["tea", "two words", "# odd", "a,True", "CONFIG_A=y", "7"])
def test_a_solution_is_read_back(command, name, tmp_path):
    (tmp_path / "f").write_text(f"c var 1 {name}\nc var 2 b\np cnf 3 3\n1 0\n-1 3 0\n-3 -2 0\n")
    answer = run_json(command, tmp_path / "f", "--solution", tmp_path / "s")
    assert (answer["status"], answer["solution"]) == ("satisfiable", [1, -2])
    (tmp_path / "f").write_text(f"c var 1 {name}\nc var 2 b\np cnf 3 1\n1 -1 2 -2 3 0\n")
    forced = run_json("forced", tmp_path / "f", "--assume-file", tmp_path / "s")
    assert (len(forced["on"]), forced["off"]) == (1, ["b"])


def test_without_a_solution_the_file_stays(tmp_path):
    old = tmp_path / "s"
    old.write_text("old")
    assert "there is no solution" in run("mus", CAR, "--solution", old).stderr
    done = run("mus", "--solution", old, "--timeout=0.3", stdin=HARD)
    assert done.returncode == 3 and "stopped before a solution" in done.stderr
    assert "solution" not in run_json("mcs", CAR) and old.read_text() == "old"
    assert_one_line(run("mcs", old, "--solution", old), 2, "would replace the input")
    assert_one_line(run("mcs", CAR, "--solution", old, "-o", old), 2, "a file each")


def test_a_wrong_model_is_never_written():
    formula = read("+2 x1 +3 x2 +4 x3 >= 6 ;")
    with pytest.raises(SearchError):
        checked(formula, {1: 1, 2: 1})


@pytest.mark.large_import
def test_python_gives_names_and_integers():
    cp = pytest.importorskip("cpmpy")
    start, late = cp.intvar(0, 9, name="start"), cp.boolvar(name="late")
    rules = {"opens": start >= 9, "rule": late == (start > 7), "early": start < 3}
    assert qxcnf.find_mcs(rules, mode="preferred", solution=True).solution == {
        "start": 9,
        "late": True,
    }
    assert qxcnf.explain([[1], [-2]], solution=True).solution == {"1": True, "2": False}
