"""A derivation of the contradiction, and the unit propagation that each of its steps stands for."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from qxcnf.formula import Clause
from qxcnf.results import Result

MAX_STEPS = 10_000  # nobody reads more


@dataclass(frozen=True)
class Step:
    """A clause that follows by unit propagation. `id`, `clause` and the properties are public."""

    id: int  # from 1
    clause: Clause
    reasons: tuple[int, ...]  # as they propagate: a clause's index, or minus an earlier step's id

    @property
    def from_clauses(self) -> tuple[int, ...]:
        return tuple(sorted(reason for reason in self.reasons if reason > 0))

    @property
    def from_steps(self) -> tuple[int, ...]:
        return tuple(sorted(-reason for reason in self.reasons if reason < 0))


@dataclass(frozen=True)
class Explanation:
    """A MUS and why it conflicts. `steps` is None without a MUS, if stopped, or if `too_long`."""

    result: Result
    steps: tuple[Step, ...] | None = None
    too_long: bool = False


class Chain(NamedTuple):
    supposed: list[int]  # the literals of the clause whose falsity is really used
    links: list[tuple[int, int]]  # each reason with the literal that it forces; the last, with 0


def cited(reason: int, clauses: Sequence[Clause], steps: Sequence[Step]) -> Clause:
    return clauses[reason - 1] if reason > 0 else steps[-reason - 1].clause


def replay(clause: Clause, reasons: Iterable[tuple[int, Clause]]) -> Chain | None:
    """Suppose that the clause is false, and propagate. What the conflict needs, if one comes."""
    false, waiting = set(clause), list(reasons)
    forced: list[tuple[int, int, Clause]] = []
    while waiting:
        postponed = []
        for reason, literals in waiting:
            left = set(literals) - false
            if not left:
                return _needed(clause, [*forced, (reason, 0, literals)])
            if len(left) > 1:
                postponed.append((reason, literals))
            elif -(literal := left.pop()) not in false:
                false.add(-literal)
                forced.append((reason, literal, literals))
        waiting = postponed if len(postponed) < len(waiting) else []
    return None


def _needed(clause: Clause, forced: list[tuple[int, int, Clause]]) -> Chain:
    used, links = {0}, []  # the literals whose falsity is used
    for reason, literal, literals in reversed(forced):
        if -literal in used:
            used.update(literals)
            links.append((reason, literal))
    return Chain([literal for literal in dict.fromkeys(clause) if literal in used], links[::-1])
