import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest
from pysat.formula import CNF, WCNF, CNFPlus

import qxcnf
from qxcnf import enumerate_sets, find_mcs, find_mus, read_formula, verify_answer
from tests import warm
from tests.strategies import hard_formula, pigeonhole
from tests.support import CAR, EIGHT, posix, run_json

CLAUSES = [[1], [2], [-1, 3], [-3]]


def test_the_public_names_exist():
    assert all(hasattr(qxcnf, name) for name in qxcnf.__all__)
    assert not hasattr(qxcnf, "Clauses")


def test_results_are_what_the_commands_print():
    result, printed = (
        find_mus(read_formula(EIGHT), mode="textbook"),
        run_json("mus", EIGHT, "--mode", "textbook"),
    )
    assert (list(result.clauses), vars(result.stats)) == (printed["clauses"], printed["stats"])


def test_kinds_of_formula():
    weighted = WCNF()
    weighted.extend(CLAUSES[:3], weights=[1, 2, 3])
    weighted.append(CLAUSES[3])
    assert find_mus(CLAUSES).clauses == find_mus(CNF(from_clauses=CLAUSES)).clauses == (1, 3, 4)
    assert find_mus(weighted).clauses == find_mus(iter(CLAUSES), background=4).clauses == (1, 3)
    assert find_mus([]).status == "satisfiable"


def test_each_question():
    assert find_mcs(CLAUSES, mode="preferred", split=0.3).clauses == (4,)
    assert find_mus(read_formula(CAR), assume="SPORT_EXHAUST", mode="smallest").clauses == (6,)
    sets = enumerate_sets(CLAUSES, kind="mcs")
    assert sorted(result.clauses for result in sets) == [(1,), (3,), (4,)]
    assert sets.summary.complete and list(sets) == [] and sets.summary.muses == 1
    assert verify_answer(CLAUSES, find_mus(CLAUSES)) and verify_answer(CLAUSES, [3], kind="mcs")
    assert verify_answer(CLAUSES, [1, 2, 3, 4]).status == "not-minimal"


def test_choices_names_and_costs(tmp_path):
    (tmp_path / "map").write_text("GLASS,1\n")
    (tmp_path / ".config").write_text("CONFIG_GLASS=y\nCONFIG_WINGS=y\n")
    model = read_formula(b"c 2 RACK\np cnf 2 1\n-1 -2 0\n", names=tmp_path / "map")
    with pytest.warns(UserWarning, match="CONFIG_WINGS"):
        conflict = find_mus(model, choose="RACK", choices=tmp_path / ".config")
    assert conflict.groups == ("RACK", "GLASS")
    assert verify_answer(model, conflict, choose=[2, 1])
    assert find_mcs(model, choose=[2, 1], mode="preferred").groups == ("GLASS",)
    assert len(list(enumerate_sets(model, choose=[1, 2]))) == 3
    weighted = WCNF()
    weighted.extend([[1], [-1], [-1]], weights=[0.35, 0.1, 0.2])
    repair = find_mcs(weighted, mode="cheapest")
    assert (repair.clauses, repair.cost) == ((2, 3), Decimal("0.3"))


def test_timeout():
    assert find_mus(hard_formula(), timeout=0.1).status == "unknown"


@posix
def test_the_caller_is_left_as_it_was(capfd):
    def state():
        handlers = [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)]
        blocked = signal.pthread_sigmask(signal.SIG_BLOCK, [])
        return handlers, blocked, dict(os.environ), threading.active_count(), os.listdir("/dev/fd")

    before = state()
    assert find_mus(read_formula(b"1 0\n-1 0\n"), jobs=2).size == 2
    abandoned = enumerate_sets([clause for v in range(1, 40) for clause in [[v], [-v]]])
    assert next(abandoned).size == 2
    del abandoned
    assert state() == before and capfd.readouterr() == ("", "")
    warm.stop()
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)


def test_off_the_main_thread():
    with ThreadPoolExecutor(3) as pool:
        results = list(pool.map(find_mus, [CLAUSES, read_formula(CAR), pigeonhole(3)]))
    assert [result.size for result in results] == [3, 2, 22]


def cardinality():
    formula = CNFPlus()
    formula.append([[1, 0], 1], is_atmost=True)
    return formula


@pytest.mark.parametrize(
    "call",
    [
        lambda: find_mus([[1, 0]]),
        lambda: find_mus([["1"]]),
        lambda: find_mus([1, 2]),
        lambda: find_mus(None),
        lambda: find_mus("file.cnf"),
        lambda: find_mus(cardinality()),
        lambda: find_mus(CLAUSES, mode="quick"),
        lambda: find_mus(CLAUSES, solver="lingeling"),
        lambda: find_mus(CLAUSES, jobs=0),
        lambda: find_mus(CLAUSES, timeout="soon"),
        lambda: find_mus(CLAUSES, assume=["A"]),
        lambda: find_mcs(CLAUSES, mode="largest"),
        lambda: find_mcs(CLAUSES, choose=9),
        lambda: enumerate_sets(CLAUSES, limit=0),
        lambda: read_formula("no such file"),
        lambda: read_formula(b"1 0", input_format="opb"),
        lambda: read_formula(7),
    ],
)
def test_errors_are_our_own(call):
    with pytest.raises((qxcnf.UsageError, qxcnf.InputError)):
        call()
