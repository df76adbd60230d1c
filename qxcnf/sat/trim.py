"""Trimming: cut the working set down to a core, again and again, while that pays.

A core read off a proof is only a candidate. It becomes the working set once the next round has
refuted it, so no result rests on the proof reader. If a proof fails, selectors give the core.
"""

import time

from qxcnf.formula import BACKGROUND
from qxcnf.sat.board import Tally, WorkingSet
from qxcnf.sat.proof import NoProof, proof_core
from qxcnf.sat.solver import FOR_REFUTING, SelectorSolver, backend
from qxcnf.sat.subformula import Subformula

MIN_GAIN = 0.015  # the share of its clauses that a round must remove for another to follow


def trim(part: Subformula, working: WorkingSet, solver: str, tally: Tally) -> Subformula | None:
    """Shrink the working set and return its clauses, or None if they are satisfiable."""
    started = time.perf_counter_ns()
    try:
        return _by_proofs(part, working, tally)
    except NoProof:
        return _by_selectors(part.restricted(working.flags()), working, solver, tally)
    finally:
        tally.add(Tally.TRIM_NS, time.perf_counter_ns() - started)


def _by_proofs(part: Subformula, working: WorkingSet, tally: Tally) -> Subformula | None:
    first = True
    while True:
        core = proof_core(part.clauses, tally)
        if core is None:
            if first:
                return None
            raise NoProof("a core was satisfiable")
        if not first:
            working.keep_only(part.owners)
        working.confirm()
        first = False
        flags = bytearray(len(working.state) + 1)
        for owner in (BACKGROUND, *map(part.owners.__getitem__, core)):
            flags[owner] = 1
        candidate = part.restricted(flags)
        if len(part.clauses) - len(candidate.clauses) <= MIN_GAIN * len(part.clauses):
            return part
        part = candidate


def _by_selectors(
    part: Subformula, working: WorkingSet, name: str, tally: Tally
) -> Subformula | None:
    members = working.undecided()
    solver = SelectorSolver(part, members, backend(name, FOR_REFUTING), tally)
    if solver.solve(members):
        return None
    working.keep_only(solver.core())
    working.confirm()
    return part.restricted(working.flags())
