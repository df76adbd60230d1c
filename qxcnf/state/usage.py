"""Ordering members by how much the last proof of trimming leans on them.

QuickXPlain drops its last members first. If those are the ones that the proof hardly cites, what
stays keeps a short refutation. Dropping at random leaves a set that is barely unsatisfiable, and
whose every test is hard. Any order gives a MUS, so nothing rests on these figures.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property


class Usage:
    """`citations` says how often a proof cites the clause at each position of `owners`.

    It is called when an order is first needed, since counting takes another pass over the proof.
    """

    def __init__(
        self, citations: Callable[[], Mapping[int, int]] = dict, owners: Sequence[int] = ()
    ) -> None:
        self._citations = citations
        self._owners = owners

    @cached_property
    def _by_member(self) -> Counter[int]:
        counts = Counter[int]()
        for position, count in self._citations().items():
            counts[self._owners[position]] += count
        return counts

    def most_used_first(self, members: list[int]) -> list[int]:
        return sorted(members, key=lambda member: -self._by_member.get(member, 0))
