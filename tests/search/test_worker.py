import random

import pytest

from qxcnf.formula.formula import formula_of
from qxcnf.options import Options
from qxcnf.search.board import Board
from qxcnf.search.mus import find as mus
from qxcnf.search.mus import worker
from qxcnf.search.mus.find import find_mus
from qxcnf.search.mus.worker import help_find_mus
from qxcnf.search.working import UNDECIDED, WorkingSet
from qxcnf.solvers.sat.solver import SelectorSolver
from qxcnf.solvers.tally import Count
from tests.naive import Brute, literal_mus
from tests.strategies import pigeonhole, random_formula
from tests.support import check_mus, members


@pytest.mark.parametrize("mode", ["fast", "preferred"])
def test_findings_of_other_processes_may_arrive_at_any_moment(mode, monkeypatch):
    monkeypatch.setattr(mus, "sweep", lambda *arguments: None)
    monkeypatch.setattr("qxcnf.search.mus.hitting.BATCH", 4)
    rng = random.Random(0)
    for seed in range(45):
        formula = random_formula(seed)
        brute, board = Brute(formula), Board.private(formula.size)

        def interfere(function, brute=brute, working=board.working):
            def wrapper(*arguments, **keywords):
                left = set(working.members())
                for member in working.undecided() if working.holds else ():
                    if rng.random() < 0.3 and not brute.unsatisfiable(left - {member}):
                        working.mark_necessary(member)
                return function(*arguments, **keywords)

            return wrapper

        with monkeypatch.context() as patch:
            for owner, name in ((WorkingSet, "fix_decided"), (SelectorSolver, "solve")):
                patch.setattr(owner, name, interfere(getattr(owner, name)))
            result = find_mus(formula, Options(mode=mode), board)
        check_mus(formula, result)
        if mode == "preferred":
            assert members(formula, result) == (literal_mus(formula, "half")[0] or [])


def test_a_worker_settles_a_minimal_working_set():
    formula = formula_of(pigeonhole(4))
    board = Board(bytearray(Board.bytes_for(formula.size, 2)), formula.size, jobs=2, rank=1)
    board.working.confirm()
    help_find_mus(formula, Options(), board)
    assert board.working.count(UNDECIDED) == 0 and board.stats().solver_calls > 0


def test_a_worker_simulates_once_trimming_is_over(monkeypatch):
    seeds, formula = [], formula_of(pigeonhole(3))
    monkeypatch.setattr("qxcnf.search.mus.simulation.SIMULATION_MEMBERS", 1)
    monkeypatch.setattr(worker, "simulate", lambda state, seed: seeds.append(seed))
    board = Board(bytearray(Board.bytes_for(formula.size, 2)), formula.size, jobs=2, rank=1)
    board.working.confirm()
    board.tally.add(Count.TRIMMINGS)
    help_find_mus(formula, Options(), board)
    assert seeds == [1]
