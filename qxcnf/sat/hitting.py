"""Solvers over sets of members: MARCO's map, and minimum hitting sets."""

from collections.abc import Iterable
from typing import Any

from qxcnf.sat.native import Native
from qxcnf.state.counters import Count, Tally
from qxcnf.tuning import Backend


class Map:
    """The subsets that are still unexplored: above no known MUS, and inside no known MSS."""

    def __init__(self, tally: Tally) -> None:
        self._solver = Native(Backend("minisat22", {}))
        self._tally = tally
        # Only members of known sets get a variable. The others are free to be in or out.
        self._variables: dict[int, int] = {}

    def block_supersets(self, mus: Iterable[int]) -> None:
        self._solver.add_clause([-variable for variable in self._numbered(mus)])

    def require_one_of(self, mcs: Iterable[int]) -> None:
        self._solver.add_clause(self._numbered(mcs))

    def unexplored(self, large: bool) -> tuple[list[int], list[int]] | None:
        """Members that are in and that are out of an unexplored subset, or None at the end."""
        self._tally.add(Count.SOLVER_CALLS)
        self._solver.set_phases([v if large else -v for v in self._variables.values()])
        if not self._solver.solve([]):
            return None
        model = self._solver.model()
        inside = [member for member, v in self._variables.items() if model[v - 1] > 0]
        return inside, [member for member, v in self._variables.items() if model[v - 1] < 0]

    def _numbered(self, members: Iterable[int]) -> list[int]:
        return [self._variables.setdefault(m, len(self._variables) + 1) for m in members]


class MinimumHittingSet:
    """A cheapest set that meets all sets given so far, by PySAT's Hitman over RC2."""

    def __init__(self, tally: Tally, costs: dict[int, int]) -> None:
        assert all(cost > 0 for cost in costs.values())
        self._tally = tally
        self._costs = costs
        self._hitman: Any = None

    def meeting(self, sets: list[list[int]]) -> list[int]:
        """Add these sets, and solve."""
        from pysat.examples.hitman import Hitman  # slow to import, and often not needed

        self._tally.add(Count.SOLVER_CALLS)
        if self._hitman is None:
            self._hitman = Hitman(bootstrap_with=sets, weights=self._costs, htype="sorted")
        else:
            for members in sets:
                self._hitman.hit(members, self._costs)
        return list(self._hitman.get())
