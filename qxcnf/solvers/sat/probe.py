"""Trying each private call of PySAT, on a release that has not been tested."""

from itertools import combinations

from qxcnf import tuning
from qxcnf.formula.constraints import Clause
from qxcnf.options import SOLVERS
from qxcnf.solvers.sat.native import Native
from qxcnf.solvers.sat.proof import lemmas_of
from qxcnf.solvers.sat.start import new_solver
from qxcnf.solvers.tally import Tally
from qxcnf.tuning import Backend

_HOLES = 5


def private_calls_work() -> bool:
    """A call that differs may also raise anything, or crash: run this in a child process."""
    pigeons = _pigeons()
    if not all(_solves(Backend(name, {}), pigeons) for name in (*SOLVERS, "minisatgh")):
        return False
    provers = (tuning.FOR_PROOFS, tuning.FOR_FIRST_PROOF)
    return all(list(lemmas_of(pigeons, prover, Tally()))[-1].clause == () for prover in provers)


def _solves(backend: Backend, pigeons: list[Clause]) -> bool:
    easy = Native(backend)
    easy.add_clauses([(-1, 2), (-2, -3)])
    easy.set_phases([1, 2, -3])
    if easy.solve([1]) is not True or easy.model() != [1, 2, -3]:
        return False
    if easy.solve([1, 3], 100) is not False or sorted(easy.core()) != [1, 3]:
        return False
    if not backend.name.startswith("cadical") and sorted(easy.implied([1]) or ()) != [-3, 1, 2]:
        return False
    hard = new_solver(backend)
    hard.add_clauses(pigeons)
    is_glucose = backend.name.startswith("glucose")  # it looks at its budget only at restarts
    if (not is_glucose and hard.solve([], 1) is not None) or hard.solve([]) is not False:
        return False
    easy.close()
    return hard.work("conflicts") > 0 and hard.work("propagations") > 0


def _pigeons() -> list[Clause]:
    pigeons = [
        tuple(range(first, first + _HOLES)) for first in range(1, _HOLES * _HOLES + 2, _HOLES)
    ]
    clashes = [(-a, -b) for pair in combinations(pigeons, 2) for a, b in zip(*pair, strict=True)]
    return [*pigeons, *clashes]
