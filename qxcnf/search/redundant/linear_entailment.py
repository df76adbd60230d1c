"""The predicate of `entailment.py`, for a formula with inequalities.

The others never imply the clauses of an inequality, whose helpers they know nothing of. So they are
asked for a model of its opposite, which has an encoding of its own.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable

from qxcnf import tuning
from qxcnf.formula.constraints import Clause
from qxcnf.search.redundant.entailment import Entailment
from qxcnf.search.state import State

# For a member, each way to break it: clauses over the formula's variables and helpers of their own.
Denials = Callable[[int], Iterable[list[Clause]]]


class LinearEntailment(Entailment):
    def __init__(self, state: State, order: list[int], denials: Denials) -> None:
        super().__init__(state, order)
        self._denials = denials
        self._solver = state.solver(order, tuning.FOR_REFUTING)

    def _decide(self, at: int) -> None:
        member = self._order[at]
        working = self._state.working
        working.fix_decided(self._solver)
        others = [other for other in self._solver.soft if other != member]
        if any(self._has_model(others, denial) for denial in self._denials(member)):
            working.mark_necessary(member)
        else:
            working.drop([member])

    def _has_model(self, others: list[int], denial: list[Clause]) -> bool:
        solver = self._solver
        clauses = solver.clauses
        assert clauses
        known = solver.part.own_literals
        fresh: dict[int, int] = defaultdict(clauses.new_variable)

        def own(literal: int) -> int:
            if literal in known:
                return known[literal]
            return fresh[literal] if literal > 0 else -fresh[-literal]

        switch = clauses.new_variable()
        for clause in denial:
            clauses.add_clause([*map(own, clause), -switch])
        has_model = solver.solve(others, literals=[switch])
        clauses.add_clause([-switch])
        return bool(has_model)
