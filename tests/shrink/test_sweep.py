from benchmarks.families import miter
from qxcnf import tuning
from qxcnf.formula import formula_of
from qxcnf.sat.solver import SelectorSolver
from qxcnf.shrink import sweep
from qxcnf.state.counters import Count
from tests.support import refuted_state


def test_a_sweep_stops_where_members_cost_more_than_tests(monkeypatch):
    def left():
        state = refuted_state(miter(12))
        state.refutation_conflicts = 100
        sweep.sweep(state)
        return len(state.working.undecided())

    monkeypatch.setattr(tuning, "SWEEP_SHARE", 1)
    thorough = left()
    monkeypatch.setattr(tuning, "SWEEP_SHARE", 1e-9)
    assert thorough + 50 < left()


def test_members_that_were_swept_in_vain_are_not_swept_again():
    state = refuted_state(formula_of([(1,), (1,), (-1,)]))
    sweep.sweep(state)
    calls = state.tally.counts[Count.SOLVER_CALLS]
    sweep.sweep(state)
    assert state.working.undecided() == [0, 1] and state.tally.counts[Count.SOLVER_CALLS] == calls


def test_windows_hold_neighbours(monkeypatch):
    windows, real = [], sweep.Window
    monkeypatch.setattr(tuning, "SWEEP_WINDOW", 2)
    monkeypatch.setattr(sweep, "Window", lambda s, w: windows.append(sorted(w)) or real(s, w))
    sweep.sweep(refuted_state(formula_of([(1,), (2,), (-1,), (-2,)])))
    assert windows == [[1, 3], [0, 2]]


def test_the_solver_is_told_that_the_absent_member_is_false():
    solver = sweep.Window(refuted_state(formula_of([(1, 2)])), [0])._solver
    assert solver.solve() and not solver.solve(literals=[1])


def test_later_calls_get_a_budget_that_follows_the_earlier_ones(monkeypatch):
    budgets, real = [], SelectorSolver.solve
    monkeypatch.setattr(
        SelectorSolver, "solve", lambda s, conflicts: budgets.append(conflicts) or real(s)
    )
    state = refuted_state(miter(4))
    state.refutation_conflicts = 10**6
    sweep.sweep(state)
    assert budgets[0] == tuning.SWEEP_CONFLICTS > 3 * max(budgets[1:])
