"""The test behind every proof of minimality: is the working set satisfiable without one member?"""

from collections.abc import Iterable, Iterator

from qxcnf.search.rotation import Follower, rotate
from qxcnf.search.state import State
from qxcnf.search.working import DROPPED, UNDECIDED
from qxcnf.solvers.interface import Solver


def try_without(
    state: State,
    solver: Solver,
    member: int,
    conflicts: int | None = None,
    follower: Follower | None = None,
) -> bool | None:
    """A model marks the member as necessary, and is rotated. After False, the solver has a core."""
    status = state.working.status
    others = [other for other in solver.soft if other != member and status[other] != DROPPED]
    verdict = solver.solve(others, conflicts)
    if verdict:
        rotate(state, member, solver.model(), follower)
    return verdict


def try_without_each(
    state: State,
    solver: Solver,
    members: Iterable[int],
    conflicts: int | None = None,
    follower: Follower | None = None,
) -> Iterator[tuple[int, bool | None]]:
    """Each member that is still undecided at its turn, with the outcome of its test."""
    for member in members:
        if state.working.status[member] == UNDECIDED:
            state.working.fix_decided(solver)
            yield member, try_without(state, solver, member, conflicts, follower)
