"""Trimming: cut the working set down to a core, again and again, while that pays.

A core read off a proof is only a candidate. It becomes the working set once the next round has
refuted it, so no result rests on the proof reader. If a proof fails, selectors give the core.
Replaying the lemmas instead would cost about as much as that further refutation.
"""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count

from qxcnf import tuning
from qxcnf.formula import BACKGROUND, Clause
from qxcnf.sat.backends import backend
from qxcnf.sat.proof import NoProof, OverBudget, Refutation, refute
from qxcnf.sat.solver import SelectorSolver
from qxcnf.state.counters import Count
from qxcnf.state.state import State
from qxcnf.state.usage import Usage
from qxcnf.tuning import Backend


def trim(state: State) -> bool:
    """Shrink the working set. This is QX's opening test: False if satisfiable."""
    started = time.perf_counter_ns()
    try:
        _by_proofs(state)
    except NoProof:
        state.tally.add(Count.PROOF_FAILURES)
        _by_selectors(state)
    state.tally.add(Count.TRIM_NS, time.perf_counter_ns() - started)
    state.tally.add(Count.REFUTATION_CONFLICTS, state.refutation_conflicts)
    state.tally.add(Count.TRIMMINGS)
    if not state.working.holds:
        state.tally.add_satisfiable(state.working.size())
    return state.working.holds


def _by_proofs(state: State) -> None:
    prover = _Prover(state)
    refutation = prover.refute(state.part.clauses, tuning.FOR_FIRST_PROOF)
    backwards = False
    if refutation is None:
        return
    state.working.confirm()
    for rounds in count(1):
        part = state.part
        flags = bytearray(len(state.working.status) + 1)
        owners = part.owners[::-1] if backwards else part.owners
        state.usage = Usage.of_proof(refutation.core, owners)
        state.refutation_conflicts = refutation.conflicts
        for owner in (BACKGROUND, *map(owners.__getitem__, refutation.core)):
            flags[owner] = 1
        core = part.restricted(flags)
        price = refutation.conflicts / tuning.TRIM_CONFLICTS
        price += len(core.clauses) / tuning.TRIM_CLAUSES
        # Many rounds are a sign of much redundancy, which makes every later call slower too.
        price /= min(max(1, rounds - tuning.TRIM_USUAL_ROUNDS), tuning.TRIM_DISCOUNT)
        if len(part.clauses) - len(core.clauses) <= price:
            return
        # Another order of the clauses gives another proof, and so a new chance to shrink.
        backwards = not backwards
        if backwards:
            refutation = prover.refute(core.clauses[::-1], tuning.FOR_PROOFS)
        else:
            refutation = prover.refute(core.clauses, tuning.FOR_PROOFS, try_other=True)
        if refutation is None:
            raise NoProof("a core was satisfiable")
        state.part = core
        state.working.keep_only(core.owners)


class _Prover:
    """Refutes with one of several solvers, since they find different cores.

    Each is very slow on some formulas. So all but the last of a round have a budget of conflicts,
    and are given up once they pass it.
    """

    def __init__(self, state: State) -> None:
        self._tally = state.tally
        self._given_up: list[Backend] = []

    def refute(
        self, clauses: Sequence[Clause], last: Backend, try_other: bool = False
    ) -> Refutation | None:
        for prover, budget in _attempts(len(clauses), try_other):
            if prover not in self._given_up:
                with suppress(OverBudget):
                    return refute(clauses, prover, self._tally, budget)
                self._given_up.append(prover)
        return refute(clauses, last, self._tally)


def _attempts(clauses: int, try_other: bool) -> Iterator[tuple[Backend, float]]:
    if clauses <= tuning.SMALL_FORMULA:
        yield tuning.FOR_SMALL_PROOFS, tuning.SMALL_PROOF_CONFLICTS
    else:  # CaDiCaL 3 would spend longer on preparing a trivial formula
        yield tuning.FOR_PROOFS, tuning.TRIVIAL_CONFLICTS + clauses / tuning.TRIVIAL_CLAUSES
    if try_other:
        yield tuning.FOR_OTHER_PROOFS, tuning.OTHER_PROOF_CONFLICTS


def _by_selectors(state: State) -> None:
    state.compact()
    state.usage = Usage()
    members = state.working.undecided()
    solver = SelectorSolver(state, members, backend(state.options.solver, tuning.FOR_REFUTING))
    if not solver.solve(members):
        state.working.keep_only(solver.core())
        state.working.confirm()
        state.compact()
