"""Trimming: cut the working set down to a core, again and again, while that pays.

A core read off a proof is only a candidate. It becomes the working set once the next round has
refuted it, so no result rests on the proof reader. That round has a budget, since a core can be far
harder to refute than the formula. Past it, our own checker goes through the lemmas of the proof
instead, and trimming ends. If a proof fails, selectors give the core.

The first round is also the search for a model. Later ones alternate between two releases of
CaDiCaL, which find different cores.
"""

import math
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, count, islice

from qxcnf import tuning
from qxcnf.formula.constraints import BACKGROUND, Clause
from qxcnf.formula.subformula import Subformula
from qxcnf.options import Technique
from qxcnf.search.mus.propagation import shrink_by_propagation
from qxcnf.search.state import State, Usage
from qxcnf.solvers.counting.turns import Counted, provers_turns
from qxcnf.solvers.sat.proof import NoProof, OverBudget, Refutation, refute
from qxcnf.solvers.tally import Count
from qxcnf.tuning import Backend

# A round of trimming is the last unless it removes one in this many of its clauses, on top of what
# TRIM_CONFLICTS asks. Higher means more rounds.
TRIM_CLAUSES = 200
# After this many rounds, each round has to remove less than the one before. Higher means fewer
# rounds on very redundant formulas.
TRIM_USUAL_ROUNDS = 4
# The largest factor by which a late round of trimming may remove less. Higher means more rounds on
# very redundant formulas.
TRIM_DISCOUNT = 8
# Conflicts that FOR_SMALL_PROOFS gets. Higher changes to the usual prover later.
SMALL_PROOF_CONFLICTS = 12_000
# What a later round adds to ROUND_CONFLICTS, in multiples of the most that a round has taken.
TRIM_REFUTATIONS = 4
# FOR_PROOFS gets one conflict for this many clauses, before CaDiCaL 3 is loaded. Higher wastes less
# on hard formulas, and loads more easy ones twice.
TRIVIAL_CLAUSES = 50
# Conflicts that FOR_OTHER_PROOFS gets. Higher gives smaller cores, or a longer wasted attempt.
OTHER_PROOF_CONFLICTS = 7000


def trim(state: State) -> bool:
    """Shrink the working set. This is QX's opening test: False if satisfiable."""
    started = time.perf_counter_ns()
    try:
        if state.uses(Technique.TRIMMING):
            shrink_by_propagation(state)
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
    try:
        refutation = _first_refutation(state, prover)
    except Counted as counted:
        state.keep_shortage(counted.shortage)
        return
    backwards = False
    if refutation is None:
        return
    state.working.confirm()
    most_conflicts = 0
    for rounds in count(1):
        part = state.part
        citations = refutation.core()
        clauses = part.clauses[::-1] if backwards else part.clauses
        owners = part.owners[::-1] if backwards else part.owners
        if state.uses(Technique.CANDIDATE_ORDER):
            state.usage = Usage.of_proof(citations, owners)
        state.refutation_conflicts = refutation.conflicts
        most_conflicts = max(most_conflicts, refutation.conflicts)
        flags = bytearray(len(state.working.status) + 1)
        for owner in (BACKGROUND, *map(owners.__getitem__, citations)):
            flags[owner] = 1
        core = part.restricted(flags)
        if len(part.clauses) - len(core.clauses) <= _least_gain(refutation, core, rounds):
            return
        # Another order of the clauses gives another proof, and so a new chance to shrink.
        backwards = not backwards
        budget = tuning.ROUND_CONFLICTS + TRIM_REFUTATIONS * most_conflicts
        order = core.clauses[::-1] if backwards else core.clauses
        try:
            following = prover.refute(order, tuning.FOR_PROOFS, budget, try_other=not backwards)
        except OverBudget:
            _check(refutation, clauses, [bool(flags[owner]) for owner in owners])
            _adopt(state, core)
            return
        if following is None:
            raise NoProof("a core was satisfiable")
        refutation = following
        _adopt(state, core)


def _first_refutation(state: State, prover: "_Prover") -> Refutation | None:
    """If that is hard, counting takes turns with the prover. Raises Counted."""
    clauses = state.part.clauses
    turns = provers_turns(state, state.working)
    if first := next(turns, None):
        with suppress(OverBudget):
            return prover.refute(clauses, tuning.FOR_FIRST_PROOF, first)
    second = list(islice(turns, 1))  # counting's first turn comes before the prover starts afresh
    return prover.refute(clauses, tuning.FOR_FIRST_PROOF, turns=chain(second, turns))


def _least_gain(refutation: Refutation, core: Subformula, rounds: int) -> float:
    """The clauses that a round must have removed for the next one to be worth its work."""
    for_solving = refutation.conflicts / tuning.TRIM_CONFLICTS
    for_loading = len(core.clauses) / TRIM_CLAUSES
    # Many rounds are a sign of much redundancy, which makes every later call slower too.
    discount = min(max(1, rounds - TRIM_USUAL_ROUNDS), TRIM_DISCOUNT)
    return (for_solving + for_loading) / discount


def _adopt(state: State, core: Subformula) -> None:
    state.part = core
    state.working.keep_only(core.owners)


def _check(refutation: Refutation, clauses: Sequence[Clause], in_core: list[bool]) -> None:
    """Check that the lemmas refute the clauses of the core, with the others out of reach."""
    from qxcnf.proof.check import Addition, BadProof, Deletion, RatStep, check_proof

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

    def refute(
        self,
        clauses: Sequence[Clause],
        last: Backend,
        conflicts: float = math.inf,
        try_other: bool = False,
        turns: Iterable[int] = (),
    ) -> Refutation | None:
        for prover, budget in _attempts(len(clauses), try_other):
            if prover not in self._given_up:
                with suppress(OverBudget):
                    return refute(clauses, prover, self._tally, budget)
                self._given_up.append(prover)
        return refute(clauses, last, self._tally, conflicts, turns)


def _attempts(clauses: int, try_other: bool) -> Iterator[tuple[Backend, float]]:
    if clauses <= tuning.SMALL_FORMULA:
        yield tuning.FOR_SMALL_PROOFS, SMALL_PROOF_CONFLICTS
    else:  # CaDiCaL 3 would spend longer on preparing a trivial formula
        yield tuning.FOR_PROOFS, clauses / TRIVIAL_CLAUSES
    if try_other:
        yield tuning.FOR_OTHER_PROOFS, OTHER_PROOF_CONFLICTS


def _by_selectors(state: State) -> None:
    state.compact()
    state.usage = Usage()
    members = state.working.undecided()
    solver = state.solver(members, tuning.FOR_REFUTING)
    if not solver.solve(members):
        core = solver.core()
        if core.shortage:
            state.tally.add(Count.BY_COUNTING)
        state.shortage = core.shortage
        state.working.keep_only(core.members)
        state.working.confirm()
        state.compact()
