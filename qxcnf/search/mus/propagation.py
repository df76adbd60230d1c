"""Unit propagation on a very large formula, before any solver gets it.

Loading millions of clauses through PySAT takes several times as long as reading them. If their unit
clauses alone lead to a conflict, only the clauses on the way to it are loaded. They become the
working set once a solver has refuted them, so no result rests on this file.
"""

from qxcnf import tuning
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.packed import PackedClauses
from qxcnf.formula.propagation import Trail, cone
from qxcnf.search.state import State
from qxcnf.solvers.sat.small import SmallSolver
from qxcnf.support.numerics import import_without_threads

# One clause in this many may be looked at. Lower follows longer chains, and wastes more on a
# formula that propagation does not refute.
CLAUSES_PER_LOOK = 10


def shrink_by_propagation(state: State) -> None:
    part = state.part
    if not isinstance(part.clauses, PackedClauses):
        return
    flags = bytearray(len(state.working.status) + 1)
    flags[BACKGROUND] = 1
    positions = conflict_in(part.clauses, len(part.clauses) // CLAUSES_PER_LOOK)
    clauses = [part.clauses[position] for position in positions]
    if clauses and SmallSolver(clauses, tuning.FOR_EASY_CALLS).solve() is False:
        for position in positions:
            flags[part.owners[position]] = 1
        state.part = part.restricted(flags)
        state.working.keep_only(state.part.owners)
        state.working.confirm()


def conflict_in(clauses: PackedClauses, looks: int) -> list[int]:
    """The positions of the clauses that lead to a conflict, or none."""
    numpy = import_without_threads("numpy")
    starts = numpy.frombuffer(clauses.starts, numpy.uintc)
    waiting: list[int] = numpy.flatnonzero(numpy.diff(starts) == 1).tolist()
    if not waiting:
        return []
    # Each entry is a literal in its upper half, and the position of its clause in the lower.
    entries = numpy.frombuffer(clauses.literals, numpy.intc).astype(numpy.int64) << 32
    entries += numpy.repeat(numpy.arange(len(clauses), dtype=numpy.uintc), numpy.diff(starts))
    entries.sort()
    trail: Trail = {}
    for look, position in enumerate(waiting):
        left = {literal for literal in clauses[position] if -literal not in trail}
        if not left:
            return sorted(cone(clauses, trail, position))
        if look > looks:
            break
        if len(left) == 1 and (literal := left.pop()) not in trail:
            trail[literal] = position
            first, last = entries.searchsorted([-literal << 32, (1 - literal) << 32])
            waiting += (entries[first:last] & 0xFFFFFFFF).tolist()
    return []
