"""Unsatisfiable cores read off CaDiCaL's LRAT proofs.

Without selectors the solver runs at full speed, and each lemma of an LRAT proof lists the
clauses that it follows from. Walking those lists back from the empty clause ends at a core.

Anything unexpected raises NoProof, and callers must have a solver refute a core before they
believe it.
"""

import math
import os
import tempfile
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import cycle
from typing import IO, NamedTuple

import pysolvers

from qxcnf.formula import Clause
from qxcnf.sat.backends import Backend
from qxcnf.sat.native import Native
from qxcnf.state.counters import Tally

FORMAT = {"lrat": 1, "binary": 0}
MAX_PROOF_BYTES = 1 << 31
_CONFLICTS_BETWEEN_CHECKS = 200_000
_BLOCK = 1 << 20
_SAMPLE = (True, False, False, False)  # of the lemmas, whose citations are counted
_DELETION = ord("d")


class NoProof(Exception):
    """A proof could not be written or read."""


class OverBudget(Exception):
    """The solver has used up its conflicts."""


class Refutation(NamedTuple):
    core: dict[int, int]  # the position of each clause that it uses, and a measure of how often
    conflicts: int


def refute(
    clauses: Sequence[Clause], backend: Backend, tally: Tally, conflicts: float = math.inf
) -> Refutation | None:
    """None if the clauses are satisfiable."""
    prover = Backend(backend.name, {**FORMAT, **backend.options})
    try:
        with tempfile.TemporaryFile() as proof, closing(Native(prover)) as solver:
            solver.proof, stream = proof, solver.bound("tracepr")(proof)

            def written() -> int:
                pysolvers.flushpr(stream)
                return os.fstat(proof.fileno()).st_size

            solver.add_clauses(clauses)
            loading = written()
            tally.add(Tally.SOLVER_CALLS)
            verdict = None
            while verdict is None:
                if written() > MAX_PROOF_BYTES:
                    raise NoProof("the proof is too large")
                if (left := conflicts - solver.work("conflicts")) < 1:
                    raise OverBudget
                verdict = solver.solve([], int(min(left, _CONFLICTS_BETWEEN_CHECKS)))
            if verdict:
                return None
            if () in clauses:  # the proof then has nothing to derive
                return Refutation({clauses.index(()): 1}, 0)
            core = _walk_back(proof, loading, written(), len(clauses))
            return Refutation(core, solver.work("conflicts"))
    except (OSError, ValueError, IndexError, TypeError, AttributeError, pysolvers.error) as error:
        raise NoProof(str(error)) from error


def _walk_back(proof: IO[bytes], loading: int, end: int, inputs: int) -> dict[int, int]:
    lines = _lines_backwards(proof, end)
    empty = next((line for line in lines if line.partition(b" ")[2].startswith(b"0 ")), None)
    if empty is None:
        raise NoProof("the proof has no empty clause")
    wanted, citations, sample = set(empty.split()[2:]), Counter[bytes](), cycle(_SAMPLE)
    for line in lines:
        name, _, lemma = line.partition(b" ")
        if name in wanted and lemma[0] != _DELETION:
            hints = lemma.partition(b" 0 ")[2].split()
            wanted.update(hints)
            wanted.remove(name)
            if next(sample):
                citations.update(hints)
    # Lemmas derived while loading draw their ids from the same counter as the input clauses.
    early = (line.split()[:2] for line in _lines_backwards(proof, loading))
    derived = sorted(int(words[0]) for words in early if words and words[1] != b"d")
    ids = sorted((int(name), 1 + citations[name]) for name in wanted - {b"0"})  # 0 ends the hints
    core = {id_ - 1 - bisect_right(derived, id_): count for id_, count in ids}
    if not core or min(core) < 0 or max(core) >= inputs:
        raise NoProof("the proof cites unknown clauses")
    return core


def _lines_backwards(proof: IO[bytes], end: int) -> Iterator[bytes]:
    """The `ID LITERALS 0 HINTS 0` and `ID d IDS 0` lines before offset `end`, last first."""
    partial = b""
    while end:
        start = max(0, end - _BLOCK)
        proof.seek(start)
        lines = (proof.read(end - start) + partial).split(b"\n")
        partial, end = lines.pop(0) if start else b"", start
        yield from reversed(lines)
