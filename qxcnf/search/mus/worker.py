"""What the extra processes of `--jobs` do: find necessary members for the first one.

A member that is necessary in a working set is necessary in every unsatisfiable subset of it, so
a worker's finding holds however far the first process has got since. Two removals that are each
safe may not be safe together, so workers remove nothing: they take the first process's removals.
(Removals that a worker could propose mostly clash with those.)
"""

import time
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.formula.formula import Formula
from qxcnf.options import Options
from qxcnf.search.board import Board
from qxcnf.search.mus.simulation import is_worth_simulating
from qxcnf.search.mus.simulation.rounds import simulate
from qxcnf.search.mus.sweep import Window, neighbours_first, windows
from qxcnf.search.state import State
from qxcnf.search.working import UNDECIDED
from qxcnf.solvers.tally import Count

# The share of members dropped before a worker of `--jobs` reloads. Higher reloads less, finds less.
WORKER_STALENESS = 0.01
# Seconds that a worker sleeps between looks for the first refutation. Higher starts it later.
WORKER_WAIT = 0.005


def help_find_mus(formula: Formula, options: Options, board: Board) -> None:
    """Mark necessary members on the board, until none is undecided."""
    state = State.of(formula, options, board)
    working = board.working
    while not working.holds:
        time.sleep(WORKER_WAIT)
    conflicts = tuning.SWEEP_CONFLICTS
    has_simulated = False
    while working.count(UNDECIDED):
        news = _news(board)
        state.compact()
        if news.is_trimmed and not has_simulated:
            has_simulated = True
            state.refutation_conflicts = board.total(Count.REFUTATION_CONFLICTS)
            if is_worth_simulating(state):
                simulate(state, seed=board.rank)
        # The first process sweeps forwards. Workers go backwards, each from a place of its own.
        order = neighbours_first(state.part)[::-1]
        start = len(order) * (board.rank - 1) // board.jobs
        for members in windows(order[start:] + order[:start], working, tuning.SWEEP_WINDOW):
            witnesses = Window(state, members).witnesses(conflicts)
            if any(_is_stale(news, board) for _ in witnesses) or _is_stale(news, board):
                break
        conflicts = min(2 * conflicts, tuning.MAX_CONFLICTS)
        if _news(board) != news:
            conflicts = tuning.SWEEP_CONFLICTS


class _News(NamedTuple):
    """How far the first process has got."""

    members: int
    is_trimmed: bool


def _news(board: Board) -> _News:
    return _News(board.working.size(), board.total(Count.TRIMMINGS) > 0)


def _is_stale(news: _News, board: Board) -> bool:
    """Whether trimming has ended since, or enough has gone to be worth a new solver."""
    now = _news(board)
    if now.is_trimmed != news.is_trimmed:
        return True
    return now.members < (1 - WORKER_STALENESS) * news.members
