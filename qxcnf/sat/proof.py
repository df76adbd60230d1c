"""CaDiCaL's LRAT proofs, and the unsatisfiable cores read off them.

Without selectors the solver runs at full speed, and each lemma of an LRAT proof lists the
clauses that it follows from. Walking those lists back from the empty clause ends at a core.

Anything unexpected raises NoProof. Callers must have a solver refute a core, and must check the
lemmas, before they believe them.
"""

import math
import os
import tempfile
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, nullcontext
from itertools import chain
from typing import IO, NamedTuple

from qxcnf import tuning
from qxcnf.errors import SearchError
from qxcnf.formula import Clause
from qxcnf.sat.hints import Lemma, with_hints
from qxcnf.sat.native import Native, pysolvers
from qxcnf.sat.start import uses_public_classes
from qxcnf.sat.stream import buffered
from qxcnf.state.counters import Count, Tally
from qxcnf.state.subformula import Subformula
from qxcnf.tuning import Backend

FORMAT = {"lrat": 1, "binary": 0}
MAX_PROOF_BYTES = 1 << 31
_BLOCK = 1 << 20
_DELETION = ord("d")


class NoProof(SearchError):
    """A proof could not be written or read."""


class OverBudget(Exception):
    """The solver has used up its conflicts."""


class Refutation(NamedTuple):
    core: dict[int, int]  # the position of each clause that it uses, and how often
    conflicts: int


class _Proof(NamedTuple):
    file: IO[bytes]
    loading: int  # the offset at which the solver had all clauses
    end: int
    conflicts: int


def refute(
    clauses: Sequence[Clause], backend: Backend, tally: Tally, conflicts: float = math.inf
) -> Refutation | None:
    """The core of a proof; None if the clauses are satisfiable."""
    with _proof_of(clauses, backend, tally, conflicts) as proof:
        if proof is None:
            return None
        if () in clauses:  # the proof then has nothing to derive
            return Refutation({clauses.index(()): 1}, 0)
        return Refutation(_walk_back(proof, len(clauses)), proof.conflicts)


def lemmas_of(
    clauses: Sequence[Clause], backend: Backend, tally: Tally, conflicts: float = math.inf
) -> Iterator[Lemma]:
    """The lemmas that the empty clause rests on, and itself, in the clauses' own variables."""
    if () in clauses:
        yield Lemma((), [clauses.index(())])
        return
    variables = sorted(set(map(abs, chain.from_iterable(clauses))))
    literals = [0, *variables, *(-variable for variable in reversed(variables))]
    dense = Subformula.renumbered(clauses, ()).clauses
    if uses_public_classes():
        for clause, hints in _lemmas_without_lrat(dense, conflicts):
            yield Lemma(tuple(map(literals.__getitem__, clause)), hints)
        return
    lines = list[bytes]()
    with _proof_of(dense, backend, tally, conflicts) as proof:
        if proof is None:
            raise NoProof("the clauses are satisfiable")
        leaves, _ = _cone(proof, lines.append)
        node_of = _positions(proof, leaves, len(clauses))
    for node in range(len(clauses), len(clauses) + len(lines)):
        name, *words = lines.pop().split()
        end = words.index(b"0")
        node_of[name] = node
        clause = tuple(literals[int(word)] for word in words[:end])
        yield Lemma(clause, list(map(node_of.__getitem__, words[end + 1 : -1])))


def _lemmas_without_lrat(clauses: Sequence[Clause], conflicts: float) -> list[Lemma]:
    from qxcnf.sat.public import learnt_clauses

    learnt = learnt_clauses(list(clauses), None if conflicts == math.inf else int(conflicts))
    if learnt is None:
        raise OverBudget
    return with_hints(clauses, learnt)


@contextmanager
def _proof_of(
    clauses: Sequence[Clause], backend: Backend, tally: Tally, conflicts: float
) -> Iterator[_Proof | None]:
    if uses_public_classes():
        raise NoProof("PySAT's public classes write no LRAT")
    prover = Backend(backend.name, {**FORMAT, **backend.options})
    try:
        with tempfile.TemporaryFile() as proof, closing(Native(prover)) as solver:
            solver.proof = proof
            stream = solver.bound("tracepr")(proof)

            def written() -> int:
                pysolvers.flushpr(stream)
                return os.fstat(proof.fileno()).st_size

            solver.add_clauses(clauses)
            loading = written()
            tally.add(Count.SOLVER_CALLS)
            verdict = None
            is_short = (
                conflicts <= tuning.UNBUFFERED_CONFLICTS
                or len(clauses) <= tuning.UNBUFFERED_CLAUSES
            )
            with nullcontext() if is_short else buffered(stream):
                while verdict is None:
                    if written() > MAX_PROOF_BYTES:
                        raise NoProof("the solver's proof passes the limit of 2 GiB")
                    if (left := conflicts - solver.work("conflicts")) < 1:
                        raise OverBudget
                    verdict = solver.solve([], int(min(left, tuning.PROOF_CHECK_CONFLICTS)))
            yield None if verdict else _Proof(proof, loading, written(), solver.work("conflicts"))
    except (OSError, ValueError, IndexError, TypeError, AttributeError, pysolvers.error) as error:
        raise NoProof(f"the solver's proof cannot be had: {error}") from error


def _walk_back(proof: _Proof, inputs: int) -> dict[int, int]:
    leaves, citations = _cone(proof)
    return {at: citations[name] for name, at in _positions(proof, leaves, inputs).items()}


def _cone(
    proof: _Proof, keep: Callable[[bytes], None] | None = None
) -> tuple[set[bytes], Counter[bytes]]:
    """The ids of the input clauses that are used, and the citations. `keep` gets each lemma."""
    lines = _lines_backwards(proof.file, proof.end)
    empty = next((line for line in lines if line.partition(b" ")[2].startswith(b"0 ")), None)
    if empty is None:
        raise NoProof("the proof has no empty clause")
    wanted = {empty.split()[0]}
    citations = Counter[bytes]()
    for line in chain([empty], lines):
        name, _, lemma = line.partition(b" ")
        if name in wanted and lemma[0] != _DELETION:
            hints = line.partition(b" 0 ")[2].split()
            wanted.update(hints)
            wanted.remove(name)
            citations.update(hints)
            if keep:
                keep(line)
    return wanted - {b"0"}, citations  # 0 ends the hints


def _positions(proof: _Proof, names: set[bytes], inputs: int) -> dict[bytes, int]:
    """The position behind each input clause's id. Lemmas derived while loading take ids too."""
    early = (line.split()[:2] for line in _lines_backwards(proof.file, proof.loading))
    derived = sorted(int(words[0]) for words in early if words and words[1] != b"d")
    ids = sorted((int(name), name) for name in names)
    positions = {name: id_ - 1 - bisect_right(derived, id_) for id_, name in ids}
    if not positions or min(positions.values()) < 0 or max(positions.values()) >= inputs:
        raise NoProof("the proof cites unknown clauses")
    return positions


def _lines_backwards(proof: IO[bytes], end: int) -> Iterator[bytes]:
    """The `ID LITERALS 0 HINTS 0` and `ID d IDS 0` lines before offset `end`, last first."""
    partial = b""
    while end:
        start = max(0, end - _BLOCK)
        proof.seek(start)
        lines = (proof.read(end - start) + partial).split(b"\n")
        partial = lines.pop(0) if start else b""
        end = start
        yield from reversed(lines)
