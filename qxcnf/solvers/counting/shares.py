"""Which clauses are hard to meet, by an even share of each limit. It only chooses rows for HiGHS.

If eight literals compete for one place, each has a share of 1/8. A literal that implies one of some
others has at most their shares together, and so a limit reaches back through linking clauses.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from qxcnf import tuning
from qxcnf.answers.shortage import Bound
from qxcnf.formula.constraints import Clause

Owned = tuple[Clause, int]  # a clause and its owner


class Shares:
    def __init__(
        self, cliques: Iterable[list[int]], counts: Iterable[Bound], off: set[int]
    ) -> None:
        """`off` are the literals that unit clauses make false."""
        self._off = off
        self._shares: dict[int, float] = {}  # only those below 1
        for clique in cliques:
            rivals = set(clique) - off
            if len(rivals) > 2:  # mere pairs of rivals are common in any circuit
                self._limit(rivals, 1 / len(rivals))
        for count in counts:
            self._limit(count.literals, count.limit / count.total)
        self._shares.update(dict.fromkeys(off, 0))

    def _limit(self, literals: Iterable[int], share: float) -> None:
        for literal in literals:
            self._shares[literal] = min(share, self._shares.get(literal, 1))

    def follow_links(self, clauses: Sequence[Owned]) -> list[Owned]:
        """Pass shares back along links. Returns those, with the demands that they reach."""
        shares = self._shares
        waiting = [literal for literal, share in shares.items() if share > 0]
        if not waiting:
            return []
        holding: dict[int, list[Owned]] = defaultdict(list)
        for owned in clauses:
            for literal in owned[0]:
                holding[literal].append(owned)
        links: dict[int, list[Owned]] = {}  # by the literal that they limit
        seen: set[Owned] = set()
        for limited in waiting:
            for owned in holding[limited]:
                free = [] if owned in seen else [x for x in owned[0] if x not in shares]
                if len(free) != 1 or (-free[0] in shares and -free[0] not in links):
                    continue
                seen.add(owned)
                share = sum(shares.get(literal, 0) for literal in owned[0])
                if 0 < share < 1:
                    if -free[0] not in links:
                        waiting.append(-free[0])
                    links.setdefault(-free[0], []).append(owned)
                    self._limit([-free[0]], share)
        demands = dict.fromkeys(owned for literal in links for owned in holding[literal])
        is_limited = shares.__contains__
        found = [owned for owned in demands if all(map(is_limited, owned[0]))]
        return [*(link for own in links.values() for link in own), *found] if found else []

    def fall_short_of(self, clause: Clause) -> bool:
        """Whether the clause goes unmet if each of its literals gets its share."""
        if self._off.issuperset(clause):
            return False
        return sum(self._shares.get(literal, 1) for literal in clause) < 1 - tuning.TOLERANCE
