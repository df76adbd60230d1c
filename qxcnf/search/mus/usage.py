"""Ordering members by how much the last proof of trimming leans on them.

QuickXPlain drops its last members first. If those are the ones that the proof hardly cites, what
stays keeps a short refutation. Dropping at random leaves a set that is barely unsatisfiable, and
whose every test is hard. Any order gives a MUS, so nothing rests on these figures.
"""

from collections import Counter
from collections.abc import Mapping, Sequence


class Usage:
    def __init__(self) -> None:
        self._citations = Counter[int]()

    @classmethod
    def of_proof(cls, citations: Mapping[int, int], owners: Sequence[int]) -> "Usage":
        """From how often a proof cites the clause at each position."""
        usage = cls()
        for position, count in citations.items():
            usage._citations[owners[position]] += count
        return usage

    def most_used_first(self, members: list[int]) -> list[int]:
        return sorted(members, key=lambda member: -self._citations.get(member, 0))
