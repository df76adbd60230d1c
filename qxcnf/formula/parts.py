"""Dividing a formula into independent parts, which share no member and no open variable.

A variable that the background fixes by unit propagation joins nothing, or a model's root feature
would make it all one part. Each part takes along the clauses that fix its variables. So if the
background is satisfiable, some members conflict exactly if those of one part do, within that part.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.formula import Formula
from qxcnf.formula.subformula import Origin, Subformula
from qxcnf.support.union_find import UnionFind


class Part(NamedTuple):
    members: list[int]
    background: list[int]  # positions

    def subformula(self, formula: Formula) -> Subformula:
        """Its clauses, with the members numbered by their place in `members`."""
        place = {member: at for at, member in enumerate(self.members)}
        positions = [*formula.positions(self.members), *self.background]
        owners = [place.get(formula.owners[position], BACKGROUND) for position in positions]
        clauses = [formula.clauses[position] for position in positions]
        return Subformula.renumbered(clauses, owners, Origin.of(formula))


def independent_parts(formula: Formula) -> Iterator[Part]:
    """The parts that have members. Small ones come joined, since each costs a solver's start."""
    reasons = _propagated(formula)
    joined: list[int] = []
    for positions in _components(formula, reasons):
        if any(formula.owners[position] != BACKGROUND for position in positions):
            if len(positions) >= tuning.PART_CLAUSES:
                yield _part(formula, positions, reasons)
            else:
                joined += positions
        if len(joined) >= tuning.PART_CLAUSES:
            yield _part(formula, joined, reasons)
            joined = []
    if joined:
        yield _part(formula, joined, reasons)


def _propagated(formula: Formula) -> dict[int, int]:
    """The literals that the background propagates, each with the position of its reason.

    Unlike `Propagator` it counts false literals, so its time is linear however wide the clauses.
    """
    clauses = formula.clauses
    queue = [position for position in formula.background if len(clauses[position]) == 1]
    if not queue:
        return {}
    holding: dict[int, list[int]] = defaultdict(list)
    unassigned = {}  # of each clause, the number of literals that are not false
    for position in formula.background:
        literals = set(clauses[position])
        unassigned[position] = len(literals)
        for literal in literals:
            holding[literal].append(position)
    reasons: dict[int, int] = {}
    for position in queue:
        implied = next((x for x in clauses[position] if -x not in reasons), None)
        if implied is None or implied in reasons:
            continue
        reasons[implied] = position
        for other in holding[-implied]:
            unassigned[other] -= 1
            if unassigned[other] == 1:
                queue.append(other)
    return reasons


def _components(formula: Formula, reasons: dict[int, int]) -> list[list[int]]:
    """The positions of clauses that hang together. Satisfied background clauses are left out."""
    joined = UnionFind[int]()
    first_use: dict[int, int] = {}  # of each variable
    kept = []
    for position, (clause, owner) in enumerate(zip(formula.clauses, formula.owners, strict=True)):
        is_satisfied = not reasons.keys().isdisjoint(clause)
        if owner == BACKGROUND and is_satisfied:
            continue
        kept.append(position)
        linked = [position] if owner == BACKGROUND else [formula.first_clause(owner), position]
        for literal in () if is_satisfied else clause:
            if -literal not in reasons:
                linked.append(first_use.setdefault(abs(literal), position))
        joined.join(linked)
    components: dict[int, list[int]] = {}
    for position in kept:
        components.setdefault(joined.root(position), []).append(position)
    return list(components.values())


def _part(formula: Formula, positions: list[int], reasons: dict[int, int]) -> Part:
    seen = set(positions)
    waiting = list(positions) if reasons else []
    for position in waiting:
        for literal in formula.clauses[position]:
            reason = reasons.get(-literal)
            if reason is not None and reason not in seen:
                seen.add(reason)
                waiting.append(reason)
    owners = formula.owners
    members = {owners[position] for position in positions} - {BACKGROUND}
    return Part(sorted(members), sorted(at for at in seen if owners[at] == BACKGROUND))
