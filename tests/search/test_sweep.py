from qxcnf import tuning
from qxcnf.formula.formula import formula_of
from qxcnf.search.mus import sweep
from qxcnf.solvers.tally import Count
from tests.support import refuted_state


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


def test_a_light_window_reads_only_the_variables_of_its_members():
    state = refuted_state(formula_of([(1,), (-1, 2), (-2, 3), (-3,)]))
    assert list(sweep.LightWindow(state, [2]).witnesses(100)) == [{2, -3}]
    assert state.working.undecided() == [0, 1, 3]
