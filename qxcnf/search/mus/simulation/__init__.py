"""Fault simulation. `rounds.py` says why it is sound, and drives the other files."""

from qxcnf.search.state import State
from qxcnf.search.working import UNDECIDED

# The fewest undecided members for which it runs. Higher builds fewer circuits, and leaves more to
# the solver.
SIMULATION_MEMBERS = 150


def is_worth_simulating(state: State) -> bool:
    return state.working.count(UNDECIDED) >= SIMULATION_MEMBERS and not state.is_easy_background
