"""CaDiCaL's LRAT proofs, and the unsatisfiable cores read off them.

Without selectors the solver runs at full speed, and each lemma of an LRAT proof lists the
clauses that it follows from. Walking those lists back from the empty clause ends at a core.

Anything unexpected raises NoProof. Callers must check the lemmas before they believe them, and
a core too unless a solver refutes it.
"""

import math
import os
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import chain
from typing import IO, NamedTuple
from weakref import finalize

from qxcnf.errors import SearchError
from qxcnf.formula.constraints import Clause, literal_table
from qxcnf.formula.propagation import Propagator, Trail, cone
from qxcnf.formula.subformula import Subformula
from qxcnf.solvers.sat.native import Native, pysolvers
from qxcnf.solvers.sat.start import uses_public_classes
from qxcnf.solvers.sat.stream import buffered, tracing
from qxcnf.solvers.tally import Count, Tally
from qxcnf.support.saving import unnamed_file
from qxcnf.tuning import Backend

# Conflicts between two looks at the size of the proof file. Higher lets it overshoot its limit.
PROOF_CHECK_CONFLICTS = 200_000

FORMAT = {"lrat": 1, "binary": 0}
MAX_PROOF_BYTES = 1 << 31
_BLOCK = 1 << 20
_DELETION = ord("d")


class Lemma(NamedTuple):
    clause: Clause
    hints: list[int]  # positions among the clauses, followed by the lemmas


class NoProof(SearchError):
    """A proof could not be written or read."""


class OverBudget(Exception):
    """The solver has used up its conflicts."""


class _Proof(NamedTuple):
    file: IO[bytes]
    loading: int  # the offset at which the solver had all clauses
    end: int
    conflicts: int


class Refutation:
    """A solver's proof. It holds a temporary file until it is closed."""

    def __init__(self, clauses: Sequence[Clause], proof: _Proof) -> None:
        self._clauses = clauses
        self._proof = proof
        self.conflicts = proof.conflicts
        self.close = finalize(self, proof.file.close)

    def core(self) -> dict[int, int]:
        """The position of each clause that it uses, and how often."""
        if () in self._clauses:  # the proof then has nothing to derive
            return {self._clauses.index(()): 1}
        with _reading():
            return _walk_back(self._proof, len(self._clauses))

    def lemmas(self) -> Iterator[Lemma]:
        """The lemmas that the empty clause rests on, and itself."""
        inputs = len(self._clauses)
        if () in self._clauses:
            yield Lemma((), [self._clauses.index(())])
            return
        lines = list[bytes]()
        with _reading():
            leaves = _cone(self._proof, lines.append)
            node_of = _positions(self._proof, leaves, inputs)
            for node in range(inputs, inputs + len(lines)):
                name, *words = lines.pop().split()
                end = words.index(b"0")
                node_of[name] = node
                yield Lemma(
                    tuple(map(int, words[:end])),
                    list(map(node_of.__getitem__, words[end + 1 : -1])),
                )


def refute(
    clauses: Sequence[Clause],
    backend: Backend,
    tally: Tally,
    conflicts: float = math.inf,
    turns: Iterable[int] = (),
) -> Refutation | None:
    """None if the clauses are satisfiable. Raises OverBudget and NoProof.

    `turns` gives numbers of conflicts. It is asked for the next only once the last are spent, so
    that its own work can go on in between.
    """
    if uses_public_classes():
        raise NoProof("PySAT's public classes write no LRAT")
    with _reading(), ExitStack() as cleanup:
        file = cleanup.enter_context(unnamed_file())
        proof = _written(clauses, backend, tally, conflicts, iter(turns), file)
        if proof is None:
            return None
        cleanup.pop_all()
        return Refutation(clauses, proof)


def lemmas_of(
    clauses: Sequence[Clause], backend: Backend, tally: Tally, conflicts: float = math.inf
) -> Iterator[Lemma]:
    """The lemmas that the empty clause rests on, and itself, in the clauses' own variables."""
    if () in clauses:
        yield Lemma((), [clauses.index(())])
        return
    variables = sorted(set(map(abs, chain.from_iterable(clauses))))
    literals = literal_table(variables)
    dense = Subformula.renumbered(clauses, ()).clauses
    lemmas: Iterable[Lemma]
    if uses_public_classes():
        lemmas = _lemmas_without_lrat(dense, conflicts)
    elif refutation := refute(dense, backend, tally, conflicts):
        lemmas = refutation.lemmas()
    else:
        raise NoProof("the clauses are satisfiable")
    for clause, hints in lemmas:
        yield Lemma(tuple(map(literals.__getitem__, clause)), hints)


def _lemmas_without_lrat(clauses: Sequence[Clause], conflicts: float) -> list[Lemma]:
    from qxcnf.solvers.sat.public import learnt_clauses

    learnt = learnt_clauses(list(clauses), None if conflicts == math.inf else int(conflicts))
    if learnt is None:
        raise OverBudget
    return with_hints(clauses, learnt)


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError, LookupError, TypeError, AttributeError, pysolvers.error) as error:
        raise NoProof(f"the solver's proof cannot be had: {error}") from error


def _written(
    clauses: Sequence[Clause],
    backend: Backend,
    tally: Tally,
    conflicts: float,
    turns: Iterator[int],
    file: IO[bytes],
) -> _Proof | None:
    solver = Native(Backend(backend.name, {**FORMAT, **backend.options}))
    with tracing(solver, file) as stream:

        def written() -> int:
            pysolvers.flushpr(stream)
            return os.fstat(file.fileno()).st_size

        solver.add_clauses(clauses)
        loading = written()
        tally.add(Count.SOLVER_CALLS)
        verdict = None
        end_of_turn = 0.0
        with buffered(stream):
            while verdict is None:
                if written() > MAX_PROOF_BYTES:
                    raise NoProof("the solver's proof passes the limit of 2 GiB")
                spent = solver.work("conflicts")
                if conflicts - spent < 1:
                    raise OverBudget
                if spent >= end_of_turn:
                    end_of_turn = spent + next(turns, math.inf)
                left = min(conflicts, end_of_turn) - spent
                verdict = solver.solve([], int(min(left, PROOF_CHECK_CONFLICTS)))
        return None if verdict else _Proof(file, loading, written(), solver.work("conflicts"))


def _walk_back(proof: _Proof, inputs: int) -> dict[int, int]:
    citations = _cone(proof)
    return {at: citations[name] for name, at in _positions(proof, citations, inputs).items()}


def _cone(proof: _Proof, keep: Callable[[bytes], None] | None = None) -> Counter[bytes]:
    """How often the derivation of the empty clause cites each input clause, by its id.

    `keep` gets each lemma of that derivation.
    """
    lines = _lines_backwards(proof.file, proof.end)
    empty = next((line for line in lines if line.partition(b" ")[2].startswith(b"0 ")), None)
    if empty is None:
        raise NoProof("the proof has no empty clause")
    citations = Counter([empty.split()[0]])  # of the ids whose line has not come yet
    for line in chain([empty], lines):
        name, _, lemma = line.partition(b" ")
        if name in citations and lemma[0] != _DELETION:
            citations.pop(name)
            citations.update(line.partition(b" 0 ")[2].split())
            if keep:
                keep(line)
    citations.pop(b"0", None)  # it ends the hints
    return citations


def _positions(proof: _Proof, names: Iterable[bytes], inputs: int) -> dict[bytes, int]:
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


def with_hints(clauses: Sequence[Clause], learnt: Sequence[Clause]) -> list[Lemma]:
    """The learnt clauses that the empty clause rests on, and itself."""
    known = [*clauses, *learnt, ()]
    propagator = Propagator(known)
    units = [at for at, clause in enumerate(known) if len(set(clause)) == 1]
    hints: dict[int, list[int]] = {}
    wanted = {len(known) - 1}
    for at in reversed(range(len(clauses), len(known))):
        if at in wanted:
            hints[at] = _hints(at, propagator, units)
            wanted.update(hints[at])
    position = {at: place for place, at in enumerate(sorted(hints), len(clauses))}
    return [Lemma(known[at], [position.get(hint, hint) for hint in hints[at]]) for at in position]


def _hints(lemma: int, propagator: Propagator, units: list[int]) -> list[int]:
    """The earlier clauses that lead from the lemma's falsity to a conflict, in order."""
    clause = propagator.clauses[lemma]
    trail: Trail = {-literal: None for literal in clause}
    queue = [*units, *(at for literal in clause for at in propagator.holding[literal])]
    conflict = propagator.propagate(trail, queue, before=lemma)
    if conflict is None:
        raise SearchError("internal fault: a step of the solver's proof does not follow")
    return cone(propagator.clauses, trail, conflict)
