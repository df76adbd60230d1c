"""Unsatisfiable cores read off CaDiCaL's LRAT proofs.

Without selectors the solver runs at full speed, and each lemma of an LRAT proof lists the
clauses that it follows from. Walking those lists back from the empty clause ends at a core.

This is the one module that leans on PySAT's internals. Anything unexpected raises NoProof, and
callers must have a solver refute a core before they believe it.
"""

import os
import tempfile
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import IO, NamedTuple

import pysolvers
from pysat.solvers import Cadical195

from qxcnf.formula import Clause
from qxcnf.state.counters import Tally

FORMAT = {"lrat": 1, "binary": 0}
MAX_PROOF_BYTES = 1 << 31
_CONFLICTS_BETWEEN_CHECKS = 200_000
_BLOCK = 1 << 20


class NoProof(Exception):
    """A proof could not be written or read."""


class Refutation(NamedTuple):
    core: dict[int, int]  # the position of each clause that it uses, and how many lemmas cite it
    conflicts: int


def refute(clauses: Sequence[Clause], options: dict[str, int], tally: Tally) -> Refutation | None:
    """None if the clauses are satisfiable."""
    try:
        with Cadical195() as solver:
            solver.configure({**FORMAT, **options})
            # Where PySAT keeps the proof; it closes the file with the solver.
            solver.prfile = proof = tempfile.TemporaryFile()  # noqa: SIM115
            stream = pysolvers.cadical195_tracepr(solver.cadical, proof)

            def written() -> int:
                pysolvers.flushpr(stream)
                return os.fstat(proof.fileno()).st_size

            add, handle = pysolvers.cadical195_add_cl, solver.cadical
            for clause in clauses:
                add(handle, clause)
            loading = written()
            tally.add(Tally.SOLVER_CALLS)
            verdict = None
            while verdict is None:
                if written() > MAX_PROOF_BYTES:
                    raise NoProof("the proof is too large")
                solver.conf_budget(_CONFLICTS_BETWEEN_CHECKS)
                verdict = solver.solve_limited()
            if verdict:
                return None
            if () in clauses:  # the proof then has nothing to derive
                return Refutation({clauses.index(()): 1}, 0)
            core = _walk_back(proof, loading, written(), len(clauses))
            return Refutation(core, solver.accum_stats()["conflicts"])
    except (OSError, ValueError, TypeError, AttributeError, pysolvers.error) as error:
        raise NoProof(str(error)) from error


def _walk_back(proof: IO[bytes], loading: int, end: int, inputs: int) -> dict[int, int]:
    needed: Counter[bytes] | None = None
    for name, lemma in _lemmas_backwards(proof, end):
        if needed is None and lemma.startswith(b"0 "):
            needed = Counter([name])
        if needed and needed.pop(name, 0):
            needed.update((b" " + lemma).partition(b" 0 ")[2].split())
    if needed is None:
        raise NoProof("the proof has no empty clause")
    # Lemmas derived while loading draw their ids from the same counter as the input clauses.
    derived = sorted(int(name) for name, _ in _lemmas_backwards(proof, loading))
    del needed[b"0"]  # it ends each list of hints
    cited = zip(map(int, needed), needed.values(), strict=True)
    core = {id_ - 1 - bisect_right(derived, id_): count for id_, count in cited}
    if not core or min(core) < 0 or max(core) >= inputs:
        raise NoProof("the proof cites unknown clauses")
    return core


def _lemmas_backwards(proof: IO[bytes], end: int) -> Iterator[tuple[bytes, bytes]]:
    """The id and the `LITERALS 0 HINTS 0` of each lemma before offset `end`, last first."""
    partial = b""
    while end:
        start = max(0, end - _BLOCK)
        proof.seek(start)
        lines = (proof.read(end - start) + partial).split(b"\n")
        partial, end = lines.pop(0) if start else b"", start
        for line in reversed(lines):
            name, _, lemma = line.partition(b" ")
            if lemma and not lemma.startswith(b"d"):
                yield name, lemma
