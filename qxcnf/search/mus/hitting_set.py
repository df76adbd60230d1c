"""A set that meets each of a growing list of sets, and has no member to spare."""


class MinimalHittingSet:
    """`candidates` lists all members from the most preferred."""

    def __init__(self, candidates: list[int]) -> None:
        self._rank = {member: rank for rank, member in enumerate(candidates)}
        # For each chosen member, the number of sets in which no other is chosen.
        self.chosen: dict[int, int] = {}
        # For each member its sets, each given by the chosen members in it.
        self._sets_with: dict[int, list[set[int]]] = {member: [] for member in candidates}

    def meet(self, members: list[int]) -> None:
        """Add a set. If none of it is chosen, its best member is, and others may be spared."""
        chosen_here = {member for member in members if member in self.chosen}
        for member in members:
            self._sets_with[member].append(chosen_here)
        if chosen_here:
            self._count(chosen_here, 1)
            return
        best = min(members, key=self._rank.__getitem__)
        self.chosen[best] = 0
        rivals = set()
        for each in self._sets_with[best]:
            self._count(each, -1)
            if len(each) == 1:
                rivals.update(each)
            each.add(best)
            self._count(each, 1)
        for rival in sorted(rivals, key=self._rank.__getitem__, reverse=True):
            if not self.chosen[rival]:
                self._spare(rival)

    def _spare(self, member: int) -> None:
        del self.chosen[member]
        for each in self._sets_with[member]:
            each.remove(member)
            self._count(each, 1)

    def _count(self, chosen_here: set[int], change: int) -> None:
        if len(chosen_here) == 1:
            self.chosen[next(iter(chosen_here))] += change
