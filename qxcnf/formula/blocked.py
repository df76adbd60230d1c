"""Blocked clause elimination (Järvisalo, Biere and Heule, 2010).

A clause is blocked on a literal if each clause with the opposite literal clashes with it elsewhere
too. Flipping that literal then mends a model of any other clauses. So the elimination changes the
satisfiability of no set of members, and the MUSes stay the same.
"""

from itertools import compress

from qxcnf import tuning
from qxcnf.formula.subformula import Subformula


def without_blocked(part: Subformula) -> Subformula:
    """Members and variables keep their numbers, and a member may be left with no clause."""
    clauses = part.clauses
    holding: dict[int, set[int]] = {}  # for each literal, the places of the clauses that are left
    for place, clause in enumerate(clauses):
        for literal in clause:
            holding.setdefault(literal, set()).add(place)
    is_left = [True] * len(clauses)
    waiting = set(holding)
    while waiting:
        literal = waiting.pop()
        partners = holding.get(-literal, set())
        if len(partners) > tuning.BLOCKED_PARTNERS:
            continue
        for place in list(holding.get(literal, ())):
            opposite = {-other for other in clauses[place] if other != literal}
            if any(opposite.isdisjoint(clauses[partner]) for partner in partners):
                continue
            is_left[place] = False
            for other in clauses[place]:
                holding[other].discard(place)
                waiting.add(-other)
    owners = list(compress(part.owners, is_left))
    return Subformula(list(compress(clauses, is_left)), owners, part.variables, part.source)
