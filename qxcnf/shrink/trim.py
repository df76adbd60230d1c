"""Trimming: cut the working set down to a core, again and again, while that pays.

A core read off a proof is only a candidate. It becomes the working set once the next round has
refuted it, so no result rests on the proof reader. If a proof fails, selectors give the core.
"""

import time
from collections.abc import Sequence

from qxcnf.formula import BACKGROUND, Clause
from qxcnf.sat.backends import backend
from qxcnf.sat.proof import NoProof, Refutation, refute
from qxcnf.sat.solver import SelectorSolver
from qxcnf.shrink import tuning
from qxcnf.state.counters import Tally
from qxcnf.state.search import State
from qxcnf.state.usage import Usage


def trim(state: State) -> bool:
    """Shrink the working set. This is QX's opening test: False if satisfiable."""
    started = time.perf_counter_ns()
    try:
        _by_proofs(state)
    except NoProof:
        _by_selectors(state)
    state.tally.add(Tally.TRIM_NS, time.perf_counter_ns() - started)
    if not state.working.holds:
        state.tally.add(Tally.ANALYZED, len(state.working.members()))
        state.tally.add(Tally.FALSE)
        state.tally.add(Tally.BY_SOLVER)
    return state.working.holds


def _by_proofs(state: State) -> None:
    refutation, backwards = _refute(state, state.part.clauses), False
    if refutation is None:
        return
    state.working.confirm()
    while True:
        part, flags = state.part, bytearray(len(state.working.state) + 1)
        owners = part.owners[::-1] if backwards else part.owners
        state.usage.add_proof(refutation.core, owners, tuning.USAGE_DECAY)
        for owner in (BACKGROUND, *map(owners.__getitem__, refutation.core)):
            flags[owner] = 1
        core = part.restricted(flags)
        if len(part.clauses) - len(core.clauses) <= tuning.TRIM_GAIN * len(part.clauses):
            state.refutation = refutation.conflicts
            return
        # Another order of the clauses gives another proof, and so a new chance to shrink.
        backwards = not backwards
        refutation = _refute(state, core.clauses[::-1] if backwards else core.clauses)
        if refutation is None:
            raise NoProof("a core was satisfiable")
        state.part = core
        state.working.keep_only(core.owners)


def _refute(state: State, clauses: Sequence[Clause]) -> Refutation | None:
    # Eliminating variables costs in proportion to the clauses, and so does the wait for it.
    wait = min(tuning.ELIMINATION_WAIT, 20 + len(clauses) // 2)
    return refute(clauses, {**tuning.FOR_PROOFS, "elimint": wait}, state.tally)


def _by_selectors(state: State) -> None:
    state.compact()
    state.usage, members = Usage(), state.working.undecided()
    solver = SelectorSolver(state, members, backend(state.options.solver, tuning.FOR_REFUTING))
    if not solver.solve(members):
        state.working.keep_only(solver.core())
        state.working.confirm()
        state.compact()
