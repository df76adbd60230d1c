"""A derivation of the contradiction, and the unit propagation that each of its steps stands for."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from qxcnf.formula.constraints import Clause

MAX_STEPS = 10_000  # nobody reads more

T = TypeVar("T")


@dataclass(frozen=True)
class InputClause:
    position: int


@dataclass(frozen=True)
class EarlierStep:
    id: int


Reason = InputClause | EarlierStep


@dataclass(frozen=True)
class Step:
    """A clause that follows by unit propagation. `id`, `clause` and `from_*` are public."""

    id: int  # from 1
    clause: Clause
    reasons: tuple[Reason, ...]  # in the order in which they propagate

    @property
    def positions(self) -> list[int]:
        return sorted(r.position for r in self.reasons if isinstance(r, InputClause))

    @property
    def from_clauses(self) -> tuple[int, ...]:
        return tuple(position + 1 for position in self.positions)

    @property
    def from_steps(self) -> tuple[int, ...]:
        return tuple(sorted(r.id for r in self.reasons if isinstance(r, EarlierStep)))


class Resolvent(NamedTuple):
    """A clause that comes of resolving helper variables away."""

    clause: Clause
    origins: tuple[int, ...]  # the positions of the input clauses behind it


class Derivation(NamedTuple):
    """A derivation for people. The positions of its resolvents go on from the formula's clauses."""

    steps: tuple[Step, ...]
    resolvents: tuple[Resolvent, ...] = ()


@dataclass
class Chain(Generic[T]):
    """A run of unit propagation that ends in a conflict."""

    supposed: list[int]  # the literals of the clause whose falsity is really used
    links: list[tuple[T, int]]  # each reason, with the literal that it forces
    broken: T  # the reason that ends up false

    @property
    def reasons(self) -> list[T]:
        return [*(reason for reason, _ in self.links), self.broken]


def cited(reason: Reason, clauses: Sequence[Clause], steps: Sequence[Step]) -> Clause:
    if isinstance(reason, InputClause):
        return clauses[reason.position]
    return steps[reason.id - 1].clause


def replay(clause: Clause, reasons: Iterable[tuple[T, Clause]]) -> Chain[T] | None:
    """Suppose that the clause is false, and propagate. What the conflict needs, if one comes."""
    false = set(clause)
    waiting = list(reasons)
    propagated: list[tuple[T, int, Clause]] = []
    while waiting:
        postponed = []
        for reason, literals in waiting:
            left = set(literals) - false
            if not left:
                return _needed(clause, propagated, reason, literals)
            if len(left) > 1:
                postponed.append((reason, literals))
                continue
            literal = left.pop()
            if -literal not in false:
                false.add(-literal)
                propagated.append((reason, literal, literals))
        if len(postponed) == len(waiting):
            break
        waiting = postponed
    return None


def _needed(
    clause: Clause, propagated: list[tuple[T, int, Clause]], broken: T, conflict: Clause
) -> Chain[T]:
    used = set(conflict)  # the literals whose falsity is used
    links = []
    for reason, literal, literals in reversed(propagated):
        if -literal in used:
            used.update(literals)
            links.append((reason, literal))
    supposed = [literal for literal in dict.fromkeys(clause) if literal in used]
    return Chain(supposed, links[::-1], broken)
