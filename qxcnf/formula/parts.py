"""Dividing a formula into independent parts, which share no member and no open variable.

A variable that the background fixes by unit propagation joins nothing, or a model's root feature
would make it all one part. Each part takes along the clauses that fix its variables. So if the
background is satisfiable, some members conflict exactly if those of one part do, within that part.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import compress, count
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.formula.constraints import BACKGROUND, Clause
from qxcnf.formula.formula import ClauseTable, Formula
from qxcnf.formula.subformula import Source, Subformula
from qxcnf.support.union_find import UnionFind


class Part(NamedTuple):
    members: list[int]
    background: list[int]  # places in the formula's table of clauses

    def subformula(self, formula: Formula) -> Subformula:
        """Its clauses, with the members numbered by their place in `members`."""
        place = {member: at for at, member in enumerate(self.members)}
        clauses: list[Clause] = []
        owners: list[int] = []
        for position in formula.positions(self.members):
            clauses += formula.clauses_at([position])
            owners += [place[formula.owners[position]]] * (len(clauses) - len(owners))
        clauses += map(formula.clauses.__getitem__, self.background)
        owners += [BACKGROUND] * len(self.background)
        return Subformula.renumbered(clauses, owners, Source.of(formula))

    def background_positions(self, formula: Formula) -> list[int]:
        positions = formula.clause_table.positions
        return sorted({positions[place] for place in self.background if place < len(positions)})


def independent_parts(formula: Formula) -> Iterator[Part]:
    """The parts that have members. Small ones come joined, since each costs a solver's start."""
    table = formula.clause_table
    reasons = _propagated(table)
    joined: list[int] = []
    for places in _components(table, reasons):
        if any(table.owners[place] != BACKGROUND for place in places):
            if len(places) >= tuning.PART_CLAUSES:
                yield _part(table, places, reasons)
            else:
                joined += places
        if len(joined) >= tuning.PART_CLAUSES:
            yield _part(table, joined, reasons)
            joined = []
    if joined:
        yield _part(table, joined, reasons)


def _propagated(table: ClauseTable) -> dict[int, int]:
    """The literals that the background propagates, each with the place of its reason.

    Unlike `Propagator` it counts false literals, so its time is linear however wide the clauses.
    """
    clauses = table.clauses
    background = list(compress(count(), map(BACKGROUND.__eq__, table.owners)))
    queue = [place for place in background if len(clauses[place]) == 1]
    if not queue:
        return {}
    holding: dict[int, list[int]] = defaultdict(list)
    unassigned = {}  # of each clause, the number of literals that are not false
    for place in background:
        literals = set(clauses[place])
        unassigned[place] = len(literals)
        for literal in literals:
            holding[literal].append(place)
    reasons: dict[int, int] = {}
    for place in queue:
        implied = next((x for x in clauses[place] if -x not in reasons), None)
        if implied is None or implied in reasons:
            continue
        reasons[implied] = place
        for other in holding[-implied]:
            unassigned[other] -= 1
            if unassigned[other] == 1:
                queue.append(other)
    return reasons


def _components(table: ClauseTable, reasons: dict[int, int]) -> list[list[int]]:
    """The places of clauses that hang together. Satisfied background clauses are left out."""
    joined = UnionFind[int]()
    first_use: dict[int, int] = {}  # of each variable
    first_clause: dict[int, int] = {}  # of each member
    kept = []
    for place, (clause, owner) in enumerate(zip(table.clauses, table.owners, strict=True)):
        is_satisfied = not reasons.keys().isdisjoint(clause)
        if owner == BACKGROUND and is_satisfied:
            continue
        kept.append(place)
        linked = [place] if owner == BACKGROUND else [first_clause.setdefault(owner, place), place]
        for literal in () if is_satisfied else clause:
            if -literal not in reasons:
                linked.append(first_use.setdefault(abs(literal), place))
        joined.join(linked)
    components: dict[int, list[int]] = {}
    for place in kept:
        components.setdefault(joined.root(place), []).append(place)
    return list(components.values())


def _part(table: ClauseTable, places: list[int], reasons: dict[int, int]) -> Part:
    seen = set(places)
    waiting = list(places) if reasons else []
    for place in waiting:
        for literal in table.clauses[place]:
            reason = reasons.get(-literal)
            if reason is not None and reason not in seen:
                seen.add(reason)
                waiting.append(reason)
    owners = table.owners
    members = {owners[place] for place in places} - {BACKGROUND}
    return Part(sorted(members), sorted(at for at in seen if owners[at] == BACKGROUND))
