"""Fault simulation. `rounds.py` says why it is sound, and drives the other files."""

from qxcnf import tuning
from qxcnf.search.state import State
from qxcnf.search.working import UNDECIDED


def is_worth_simulating(state: State) -> bool:
    return state.working.count(UNDECIDED) >= tuning.SIMULATION_MEMBERS
