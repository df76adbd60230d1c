"""Solvers over sets of members: MARCO's map, and minimum hitting sets."""

from collections.abc import Iterable
from itertools import compress, filterfalse
from operator import not_
from typing import Any, NamedTuple

from qxcnf.solvers.sat.start import new_solver
from qxcnf.solvers.tally import Count, Tally
from qxcnf.tuning import Backend

# Unlike the other solvers, this MiniSat keeps the phases that it is given. If all its decisions are
# true, only what they rule out is false, so each of its models is maximal.
_MAP_SOLVER = Backend("minisatgh", {})


class Seed(NamedTuple):
    inside: list[int]
    outside: list[int]


class Map:
    """The subsets that are still unexplored: above no known MUS, and inside no known MSS."""

    def __init__(self, tally: Tally, large: bool) -> None:
        """Its subsets are maximal if they are to be `large`, and else minimal."""
        self.solver = new_solver(_MAP_SOLVER)
        self.tally = tally
        self._large = large
        # Only members of known sets get a variable. The others are free to be in or out.
        self.variables: dict[int, int] = {}
        self._last_variable = 0
        self._in_every_subset: set[int] = set()
        self._hashes: set[int] = set()  # of the known MUSes

    def remember(self, mus: Iterable[int]) -> None:
        self._hashes.add(hash(frozenset(mus)))

    def is_surely_new(self, mus: Iterable[int]) -> bool:
        """Whether a MUS is none of the known ones. A rare false no only leaves it for later."""
        return hash(frozenset(mus)) not in self._hashes

    def block_supersets(self, mus: list[int]) -> None:
        self.remember(mus)
        self.solver.add_clause([-variable for variable in self.numbered(mus)])

    def require_one_of(self, mcs: list[int]) -> None:
        self.solver.add_clause(self.numbered(mcs))

    def require(self, member: int) -> None:
        """Record an MCS of one member, which no seed lists from now on."""
        self._in_every_subset.add(member)
        if member in self.variables:
            self.solver.add_clause([self.variables.pop(member)])

    def unexplored(self) -> Seed | None:
        """Members that are in and that are out of an unexplored subset, or None at the end."""
        self.tally.add(Count.SOLVER_CALLS)
        if not self.solver.solve([]):
            return None
        model = self.solver.model()
        inside = [member for member, v in self.variables.items() if model[v - 1] > 0]
        return Seed(inside, [member for member, v in self.variables.items() if model[v - 1] < 0])

    def numbered(self, members: Iterable[int]) -> list[int]:
        """The members' variables, but for members that are required."""
        numbers = []
        for member in filterfalse(self._in_every_subset.__contains__, members):
            if member not in self.variables:
                self.variables[member] = self.new_variable()
            numbers.append(self.variables[member])
        return numbers

    def new_variable(self) -> int:
        self._last_variable += 1
        self.solver.set_phases([self._last_variable if self._large else -self._last_variable])
        return self._last_variable


class Region:
    """The part of a map whose subsets hold all of `hard`, some of `soft`, and nothing else.

    Soft members go by their place in the list, and none of them is required by the map.
    """

    def __init__(self, whole: Map, hard: list[int], soft: list[int]) -> None:
        self._solver = solver = whole.solver
        self._tally = whole.tally
        self._variables = whole.numbered(soft)
        assert len(self._variables) == len(soft)
        hard_variables = whole.numbered(hard)
        # One variable stands for all the hard members, which keeps the clause of a MUS short.
        self._all_hard = whole.new_variable()
        solver.add_clause([self._all_hard, *(-variable for variable in hard_variables)])
        solver.add_clauses([-self._all_hard, variable] for variable in hard_variables)
        self._is_open = whole.new_variable()
        solver.add_clause([-self._is_open, self._all_hard])
        others = set(whole.variables.values()).difference(self._variables, hard_variables)
        solver.add_clauses([-self._is_open, -variable] for variable in sorted(others))

    def unexplored(self) -> Seed | None:
        self._tally.add(Count.SOLVER_CALLS)
        if not self._solver.solve([self._is_open]):
            return None
        model = self._solver.model()
        is_in = [model[variable - 1] > 0 for variable in self._variables]
        places = range(len(is_in))
        return Seed(list(compress(places, is_in)), list(compress(places, map(not_, is_in))))

    def block_supersets(self, soft: list[int]) -> None:
        """Record a MUS, given its soft members. That holds in the whole map."""
        self._solver.add_clause([-self._all_hard, *(-self._variables[place] for place in soft)])

    def require_one_of(self, soft: list[int]) -> None:
        """Record a correction set of this region alone."""
        self._solver.add_clause([-self._is_open, *map(self._variables.__getitem__, soft)])

    def close(self) -> None:
        self._solver.add_clause([-self._is_open])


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
