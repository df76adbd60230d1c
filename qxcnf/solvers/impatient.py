"""A solver for a search that has an answer in hand, and would rather give that than wait."""

from collections.abc import Iterable

from qxcnf.solvers.interface import Solver, Wrapper


class GaveUp(Exception):
    """A call has needed more conflicts than the search has patience for."""


class ImpatientSolver(Wrapper):
    def __init__(self, inner: Solver, patience: int) -> None:
        super().__init__(inner)
        self._patience = patience

    def solve(
        self,
        present: Iterable[int] = (),
        conflicts: int | None = None,
        literals: Iterable[int] = (),
    ) -> bool | None:
        if conflicts is not None and conflicts <= self._patience:
            return self.inner.solve(present, conflicts, literals)
        verdict = self.inner.solve(present, self._patience, literals)
        if verdict is None:
            raise GaveUp
        return verdict
