"""Trimming: cut the working set down to a core, again and again, while that pays.

A core read off a proof is only a candidate. It becomes the working set once the next round has
refuted it, so no result rests on the proof reader. That round has a budget, since a core can be far
harder to refute than the formula. Past it, our own checker goes through the lemmas of the proof
instead, and trimming ends. If a proof fails, selectors give the core.
"""

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.formula import BACKGROUND, Clause
from qxcnf.proof.check import Addition, BadProof, Deletion, RatStep, check_proof
from qxcnf.sat.backends import backend
from qxcnf.sat.proof import NoProof, OverBudget, Refutation, refute
from qxcnf.sat.solver import SelectorSolver
from qxcnf.state.counters import Count
from qxcnf.state.state import State
from qxcnf.state.subformula import Subformula
from qxcnf.state.techniques import Technique
from qxcnf.state.usage import Usage
from qxcnf.tuning import Backend


class _Attempt(NamedTuple):
    prover: Backend
    conflicts: float


def trim(state: State) -> bool:
    """Shrink the working set. This is QX's opening test: False if satisfiable."""
    started = time.perf_counter_ns()
    try:
        if state.uses(Technique.TRIMMING):
            _by_proofs(state)
        else:
            _by_selectors(state)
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
    most_conflicts = 0
    gains: list[int] = []  # the clauses that each round has removed
    while True:
        part = state.part
        clauses = part.clauses[::-1] if backwards else part.clauses
        owners = part.owners[::-1] if backwards else part.owners
        if state.uses(Technique.CANDIDATE_ORDER):
            state.usage = Usage(refutation.citations, owners)
        state.refutation_conflicts = refutation.conflicts
        most_conflicts = max(most_conflicts, refutation.conflicts)
        flags = bytearray(len(state.working.status) + 1)
        for owner in (BACKGROUND, *map(owners.__getitem__, refutation.core())):
            flags[owner] = 1
        core = part.restricted(flags)
        gains.append(len(part.clauses) - len(core.clauses))
        if not _is_worth_a_round(gains, refutation.conflicts, len(core.clauses)):
            return
        # Another order of the clauses gives another proof, and so a new chance to shrink.
        backwards = not backwards
        budget = tuning.ROUND_CONFLICTS + tuning.TRIM_REFUTATIONS * most_conflicts
        order = core.clauses[::-1] if backwards else core.clauses
        other = _other_solver(state, len(gains) + 1)
        try:
            following = prover.refute(order, tuning.FOR_PROOFS, budget, other)
        except OverBudget:
            _check(refutation, clauses, [bool(flags[owner]) for owner in owners])
            _adopt(state, core)
            return
        if following is None:
            raise NoProof("a core was satisfiable")
        refutation = following
        _adopt(state, core)


def _is_worth_a_round(gains: list[int], conflicts: int, clauses: int) -> bool:
    """Whether the last round removed enough clauses for the work of solving and of loading."""
    least = conflicts / tuning.TRIM_CONFLICTS + clauses / tuning.TRIM_CLAUSES
    late_rounds = len(gains) - tuning.TRIM_USUAL_ROUNDS
    if late_rounds < 0 or not gains[-1]:
        return gains[-1] > least
    # Many rounds are a sign of much redundancy, which makes every later call slower too.
    discount = min(max(1, late_rounds), tuning.TRIM_DISCOUNT)
    # The solvers take turns, so one poor round says little about the next.
    return sum(gains[-2:]) / 2 > least / discount


def _other_solver(state: State, round_number: int) -> _Attempt | None:
    """The solver whose turn it is to try before the usual one."""
    if round_number % 2:
        return _Attempt(tuning.FOR_OTHER_PROOFS, tuning.OTHER_PROOF_CONFLICTS)
    if round_number >= tuning.TRIM_USUAL_ROUNDS and state.uses(Technique.STABLE_TRIMMING):
        conflicts = tuning.STABLE_REFUTATIONS * state.refutation_conflicts
        return _Attempt(tuning.FOR_STABLE_PROOFS, conflicts)
    return None


def _adopt(state: State, core: Subformula) -> None:
    state.part = core
    state.working.keep_only(core.owners)


def _check(refutation: Refutation, clauses: Sequence[Clause], in_core: list[bool]) -> None:
    """Check that the lemmas refute the clauses of the core, with the others out of reach."""
    outside = Deletion([at for at, is_in in enumerate(in_core, 1) if not is_in])
    additions = (
        Addition("a lemma", at, clause, [hint + 1 for hint in hints])
        for at, (clause, hints) in enumerate(refutation.lemmas(), len(clauses) + 1)
    )
    try:
        check_proof(clauses, chain([outside], additions))
    except (BadProof, RatStep) as fault:
        raise NoProof(f"the solver's proof fails: {fault}") from None


class _Prover:
    """Refutes with one of several solvers, since they find different cores.

    Each is very slow on some formulas. So all but the last of a round have a small budget of
    conflicts, and are given up once they pass it.
    """

    def __init__(self, state: State) -> None:
        self._tally = state.tally
        self._given_up: list[Backend] = []
        self._was_small = False

    def refute(
        self,
        clauses: Sequence[Clause],
        last: Backend,
        conflicts: float = math.inf,
        other: _Attempt | None = None,
    ) -> Refutation | None:
        if len(clauses) <= tuning.SMALL_FORMULA and not self._was_small:
            self._was_small = True
            self._given_up.clear()  # stable mode has a larger budget from here on
        for prover, budget in _attempts(len(clauses), other):
            if prover not in self._given_up:
                with suppress(OverBudget):
                    return refute(clauses, prover, self._tally, budget)
                self._given_up.append(prover)
        return refute(clauses, last, self._tally, conflicts)


def _attempts(clauses: int, other: _Attempt | None) -> Iterator[_Attempt]:
    if clauses <= tuning.SMALL_FORMULA:
        yield _Attempt(tuning.FOR_STABLE_PROOFS, tuning.ROUND_CONFLICTS)
    else:  # CaDiCaL 3 would spend longer on preparing a trivial formula
        yield _Attempt(tuning.FOR_PROOFS, clauses / tuning.TRIVIAL_CLAUSES)
    if other:
        yield other


def _by_selectors(state: State) -> None:
    state.compact()
    state.usage = Usage()
    members = state.working.undecided()
    solver = SelectorSolver(state, members, backend(state.options.solver, tuning.FOR_REFUTING))
    if not solver.solve(members):
        state.working.keep_only(solver.core())
        state.working.confirm()
        state.compact()
