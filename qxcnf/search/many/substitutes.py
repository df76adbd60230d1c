"""Members that can stand in for another, since they imply its clause by unit propagation.

A MUS in which a member is replaced by its substitutes is still unsatisfiable. So a base that holds
the substitutes of k members may have 2^k MUSes, where a union of MUSes often has few more than went
in. Bendík and Černá's UNIMUS rests on the same replacement. Nothing here needs to be right: every
subset of a base goes to the solver.
"""

from qxcnf.formula.constraints import BACKGROUND, Clause
from qxcnf.formula.subformula import Subformula

# Visits to clauses in search of the substitutes of one clause. Higher finds more distant ones.
SUBSTITUTE_VISITS = 500


class Substitutes:
    def __init__(self, part: Subformula) -> None:
        self._part = part
        self._known: dict[int, set[int]] = {}

    def of(self, member: int) -> set[int]:
        """Other members that imply all clauses of this one. Empty if none were found nearby."""
        if member not in self._known:
            found: set[int] = set()
            for clause in self._part.clauses_of[member]:
                implying = self._implying(clause, member)
                if implying is None:
                    found.clear()
                    break
                found |= implying
            self._known[member] = found - {BACKGROUND}
        return self._known[member]

    def _implying(self, clause: Clause, member: int) -> set[int] | None:
        """The owners in the nearest conflict that follows from the clause being false.

        It propagates on the index that rotation has built, where `Propagator` needs its own.
        """
        clauses_with, owners_with = self._part.occurrences
        reasons: dict[int, tuple[Clause, int] | None] = dict.fromkeys(clause)  # of false literals
        queue = list(reasons)
        visits = 0
        for false in queue:
            visits += len(clauses_with[false])
            if visits > SUBSTITUTE_VISITS:
                break
            for other, owner in zip(clauses_with[false], owners_with[false], strict=True):
                if owner == member:
                    continue
                left = [literal for literal in other if literal not in reasons]
                if not left:
                    return _owners_behind(other, owner, reasons)
                if len(left) == 1 and -left[0] not in reasons:
                    reasons[-left[0]] = (other, owner)
                    queue.append(-left[0])
        return None


def _owners_behind(
    conflict: Clause, owner: int, reasons: dict[int, tuple[Clause, int] | None]
) -> set[int]:
    owners = {owner}
    used = set(conflict)
    for literal, reason in reversed(reasons.items()):
        if reason and literal in used:
            used.update(reason[0])
            owners.add(reason[1])
    return owners
