"""Ordering members by how much the proofs of trimming lean on them.

QuickXPlain drops its last members first. If those are the ones that the proofs hardly cite, what
stays keeps a short refutation. Dropping at random leaves a set that is barely unsatisfiable, and
whose every test is hard. Any order gives a MUS, so nothing rests on these figures.
"""

from collections.abc import Mapping, Sequence


class Usage:
    def __init__(self) -> None:
        self._shares: dict[int, float] = {}

    def add_proof(self, citations: Mapping[int, int], owners: Sequence[int], decay: float) -> None:
        """Take in how often a proof cites the clause at each position; older ones `decay`."""
        earlier = self._shares
        total = sum(citations.values())
        shares: dict[int, float] = {}
        for position, count in citations.items():
            owner = owners[position]
            if owner not in shares:
                shares[owner] = decay * earlier.get(owner, 0)
            shares[owner] += count / total
        self._shares = shares

    def most_used_first(self, members: list[int]) -> list[int]:
        return sorted(members, key=lambda member: -self._shares.get(member, 0))
