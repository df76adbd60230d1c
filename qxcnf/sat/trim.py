"""Trimming: cut the working set down to a core, again and again, while that pays.

A core read off a proof is only a candidate. It becomes the working set once the next round has
refuted it, so no result rests on the proof reader. If a proof fails, selectors give the core.
"""

import time
from typing import NamedTuple

from qxcnf.formula import BACKGROUND
from qxcnf.sat.backends import FOR_REFUTING, backend
from qxcnf.sat.board import Tally, WorkingSet
from qxcnf.sat.proof import NoProof, refute
from qxcnf.sat.solver import SelectorSolver
from qxcnf.sat.subformula import Subformula
from qxcnf.sat.usage import Usage

MIN_GAIN = 0.01  # the share of its clauses that a round must remove for another to follow


class Trimmed(NamedTuple):
    part: Subformula
    conflicts: int = 0  # that its refutation took, if known
    usage: Usage | None = None


def trim(part: Subformula, working: WorkingSet, solver: str, tally: Tally) -> Trimmed | None:
    """Shrink the working set and return its clauses, or None if they are satisfiable."""
    started = time.perf_counter_ns()
    try:
        return _by_proofs(part, working, tally)
    except NoProof:
        return _by_selectors(part.restricted(working.flags()), working, solver, tally)
    finally:
        tally.add(Tally.TRIM_NS, time.perf_counter_ns() - started)


def _by_proofs(part: Subformula, working: WorkingSet, tally: Tally) -> Trimmed | None:
    refutation = refute(part.clauses, tally)
    if refutation is None:
        return None
    working.confirm()
    backwards, usage = False, Usage()
    while True:
        flags = bytearray(len(working.state) + 1)
        owners = part.owners[::-1] if backwards else part.owners
        usage.add_proof(refutation.core, owners)
        for owner in (BACKGROUND, *map(owners.__getitem__, refutation.core)):
            flags[owner] = 1
        candidate = part.restricted(flags)
        if len(part.clauses) - len(candidate.clauses) <= MIN_GAIN * len(part.clauses):
            return Trimmed(part, refutation.conflicts, usage)
        # Another order of the clauses gives another proof, and so a new chance to shrink.
        part, backwards = candidate, not backwards
        refutation = refute(part.clauses[::-1] if backwards else part.clauses, tally)
        if refutation is None:
            raise NoProof("a core was satisfiable")
        working.keep_only(part.owners)


def _by_selectors(part: Subformula, working: WorkingSet, name: str, tally: Tally) -> Trimmed | None:
    members = working.undecided()
    solver = SelectorSolver(part, members, backend(name, FOR_REFUTING), tally)
    if solver.solve(members):
        return None
    working.keep_only(solver.core())
    working.confirm()
    return Trimmed(part.restricted(working.flags()))
