"""Trimming: cut the working set down to a core, again and again, while that pays.

A core read off a proof is only a candidate. It becomes the working set once the next round has
refuted it, so no result rests on the proof reader. If a proof fails, selectors give the core.
"""

import math
import time
from collections.abc import Sequence
from contextlib import suppress

from qxcnf.formula import BACKGROUND, Clause
from qxcnf.sat.backends import Backend, backend
from qxcnf.sat.proof import NoProof, OverBudget, Refutation, refute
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
    state.tally.add(Tally.REFUTATION, state.refutation + 1)
    if not state.working.holds:
        state.tally.add_satisfiable(state.working.size())
    return state.working.holds


def _by_proofs(state: State) -> None:
    prover = _Prover(state)
    refutation, backwards = prover.refute(state.part.clauses, by_other=True), False
    if refutation is None:
        return
    state.working.confirm()
    while True:
        part, flags = state.part, bytearray(len(state.working.state) + 1)
        owners = part.owners[::-1] if backwards else part.owners
        state.usage.add_proof(refutation.core, owners, tuning.USAGE_DECAY)
        state.refutation = refutation.conflicts
        for owner in (BACKGROUND, *map(owners.__getitem__, refutation.core)):
            flags[owner] = 1
        core = part.restricted(flags)
        price = refutation.conflicts / tuning.TRIM_CONFLICTS
        price += len(core.clauses) / tuning.TRIM_CLAUSES
        if len(part.clauses) - len(core.clauses) <= price:
            return
        # Another order of the clauses gives another proof, and so a new chance to shrink.
        backwards = not backwards
        refutation = prover.refute(core.clauses[::-1] if backwards else core.clauses, not backwards)
        if refutation is None:
            raise NoProof("a core was satisfiable")
        state.part = core
        state.working.keep_only(core.owners)


class _Prover:
    """Two solvers find different cores. The newer one's are often far smaller, but it can lose its
    way, so it has a budget, and is given up once it passes that.
    """

    def __init__(self, state: State) -> None:
        self._state, self._is_trivial, self._has_other = state, True, True

    def refute(self, clauses: Sequence[Clause], by_other: bool) -> Refutation | None:
        if self._is_trivial:  # the newer one would spend longer on preparing
            budget = tuning.TRIVIAL_CONFLICTS + len(clauses) / tuning.TRIVIAL_CLAUSES
            with suppress(OverBudget):
                return self._run(clauses, tuning.FOR_PROOFS, budget)
            self._is_trivial = False
        if by_other and self._has_other:
            with suppress(OverBudget):
                return self._run(clauses, tuning.FOR_OTHER_PROOFS, tuning.OTHER_PROOF_CONFLICTS)
            self._has_other = False
        return self._run(clauses, tuning.FOR_PROOFS, math.inf)

    def _run(self, clauses: Sequence[Clause], chosen: Backend, budget: float) -> Refutation | None:
        return refute(clauses, eliminating(chosen, len(clauses)), self._state.tally, budget)


def eliminating(prover: Backend, clauses: int) -> Backend:
    """Eliminating variables costs in proportion to the clauses, and so does the wait for it."""
    wait = min(tuning.ELIMINATION_WAIT, 20 + clauses // 2)
    return prover._replace(options={**prover.options, "elimint": wait})


def _by_selectors(state: State) -> None:
    state.compact()
    state.usage, members = Usage(), state.working.undecided()
    solver = SelectorSolver(state, members, backend(state.options.solver, tuning.FOR_REFUTING))
    if not solver.solve(members):
        state.working.keep_only(solver.core())
        state.working.confirm()
        state.compact()
