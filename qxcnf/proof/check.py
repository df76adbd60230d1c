"""A checker for LRAT refutations (Cruz-Filipe et al., CADE 2017). It uses nothing of any solver.

A step adds a clause. With its literals false, each hint in turn must leave at most one literal
that is not false, which is then true, until one leaves none.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from qxcnf.formula.constraints import Clause


class BadProof(Exception):
    """Why a proof does not refute the clauses."""


class RatStep(Exception):
    """A step that may be right, but only as a resolution asymmetric tautology. Gives its place."""


class Addition(NamedTuple):
    place: str  # such as "line 3"
    id: int
    clause: Clause
    hints: list[int]


class Deletion(NamedTuple):
    ids: list[int]


def check_proof(clauses: Sequence[Clause], steps: Iterable[Addition | Deletion]) -> None:
    """Check that the steps refute the clauses, whose ids count from 1. Raises BadProof, RatStep."""
    known = dict(enumerate(clauses, 1))
    last_id = len(clauses)
    is_refuted = False
    for step in steps:
        if isinstance(step, Deletion):
            for deleted in step.ids:
                known.pop(deleted, None)
            continue
        if step.id <= last_id:
            raise BadProof(f"{step.place}: its id {step.id} is not above {last_id}")
        _check_step(step, known)
        known[step.id] = step.clause
        last_id = step.id
        if not step.clause:
            is_refuted = True
    if not is_refuted:
        raise BadProof("it never derives the empty clause")


def _check_step(step: Addition, known: dict[int, Clause]) -> None:
    false = set(step.clause)
    if any(-literal in false for literal in false):
        return  # a tautology needs no hints
    if missing := set(step.hints).difference(known):
        if min(missing) < 0:
            raise RatStep(step.place)
        raise BadProof(f"{step.place}: there is no clause {min(missing)}")
    for hint in step.hints:
        left = set(known[hint]) - false
        if not left:
            return
        if len(left) > 1:
            raise BadProof(f"{step.place}: clause {hint} is not a unit there")
        false.add(-left.pop())
    if step.clause and not step.hints and _is_blocked(step.clause, known.values()):
        raise RatStep(step.place)
    raise BadProof(f"{step.place}: its hints reach no conflict")


def _is_blocked(clause: Clause, others: Iterable[Clause]) -> bool:
    """Whether every resolvent on its first literal is a tautology, as in a definition."""
    clashing = {-literal for literal in clause[1:]}
    return all(not clashing.isdisjoint(other) for other in others if -clause[0] in other)
