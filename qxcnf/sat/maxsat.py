"""The cheapest members to give up, by PySAT's RC2."""

from collections import Counter

from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF

from qxcnf.errors import SearchError
from qxcnf.formula import BACKGROUND
from qxcnf.sat.at_most_one import reduced
from qxcnf.state.counters import Count
from qxcnf.state.options import AUTO
from qxcnf.state.state import State


class MaxSat:
    """RC2 over the members that cost something. The caller sees whether the others can stay."""

    def __init__(self, state: State, costs: list[int], options: dict[str, bool]) -> None:
        self._part = state.part
        self._tally = state.tally
        self._costs = costs
        weighted = WCNF()
        weighted.nv = self._part.variables
        weighted.hard = [*self._part.background]
        weights: Counter[int] = Counter()  # of the literals that stand for members
        for member, clauses in self._part.clauses_of.items():
            if not costs[member]:
                continue
            if len(clauses) == 1 and len(clauses[0]) == 1:
                literal = clauses[0][0]
            else:
                weighted.nv += 1
                literal = weighted.nv
                weighted.hard += [(*clause, -literal) for clause in clauses]
            weights[literal] += costs[member]
        self._literals = list(weights)
        soft, self._unavoidable = reduced(weighted.hard, weights)
        weighted.soft = [clause.literals for clause in soft]
        weighted.wght = [clause.weight for clause in soft]
        kind = RC2Stratified if len(set(weighted.wght)) > 1 else RC2
        solver = "glucose3" if state.options.solver == AUTO else state.options.solver
        self._rc2 = kind(weighted, solver=solver, **options)

    def any_correction(self) -> set[int] | None:
        """The members that some model of the background falsifies; None if it has none."""
        oracle = self._rc2.oracle
        self._tally.add(Count.SOLVER_CALLS)
        oracle.set_phases(self._literals)
        return self._falsified(oracle.get_model()) if oracle.solve() else None

    def cheapest_correction(self) -> set[int]:
        """The members that a best model falsifies. The background must be satisfiable."""
        self._tally.add(Count.SOLVER_CALLS)
        members = self._falsified(self._rc2.compute())
        cost = self._unavoidable + self._rc2.cost
        if sum(map(self._costs.__getitem__, members)) != cost or BACKGROUND in members:
            raise SearchError("internal fault: the MaxSAT solver's model does not have its cost")
        return members

    def _falsified(self, model: list[int] | None) -> set[int]:
        true = set(model or ())
        true.update(range(len(true) + 1, self._part.variables + 1))  # those it has not seen
        return self._part.falsified(true)
