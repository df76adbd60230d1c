"""A PySAT solver over a subformula, in which chosen members can be switched on and off."""

from collections.abc import Iterable

from pysat.solvers import Solver

from qxcnf.sat.backends import Backend
from qxcnf.state.counters import Tally
from qxcnf.state.search import State
from qxcnf.state.working import NECESSARY, UNDECIDED, WorkingSet

MAX_CONFLICTS = 1 << 30  # a budget must fit in a C int


class SelectorSolver:
    """Each clause of a soft member gets the literal -s, for that member's selector s.

    The member is present when s is true. All other clauses are hard.
    """

    def __init__(self, state: State, soft: Iterable[int], backend: Backend) -> None:
        self.part = part = state.part
        self._tally = state.tally
        self._members = list(soft)
        self.selectors = {m: s for s, m in enumerate(self._members, part.variables + 1)}
        self.last_variable = part.variables + len(self._members)
        self._solver = Solver(name=backend.name)
        if backend.options:
            self._solver.configure(backend.options)
        self.add_clause = self._solver.solver.add_clause
        add, selector_of = self.add_clause, self.selectors.get
        for clause, owner in zip(part.clauses, part.owners, strict=True):
            selector = selector_of(owner)
            add((*clause, -selector) if selector else clause)

    def prefer_present(self) -> None:
        """Have the next model keep as many soft members as comes easily."""
        self._solver.set_phases(list(self.selectors.values()))

    def solve(
        self,
        present: Iterable[int] = (),
        conflicts: int | None = None,
        literals: Iterable[int] = (),
    ) -> bool | None:
        """Whether the hard clauses and these members are satisfiable; None if over budget."""
        self._tally.add(Tally.SOLVER_CALLS)
        assumptions = [*map(self.selectors.__getitem__, present), *literals]
        verdict: bool | None
        if conflicts is None:
            verdict = self._solver.solve(assumptions)
        else:
            self._solver.conf_budget(conflicts)
            verdict = self._solver.solve_limited(assumptions)
        return verdict

    def core(self) -> list[int]:
        """The soft members that the last refutation used. Ask before adding any clause."""
        first = self.part.variables + 1
        return [self._members[selector - first] for selector in self._solver.get_core() or ()]

    def model(self) -> set[int]:
        """The true literals of the subformula's variables. Ask before adding any clause."""
        return self.model_and_absent()[0]

    def model_and_absent(self) -> tuple[set[int], int | None]:
        """The model, and the last member whose selector is false in it."""
        model, variables = self._solver.get_model() or [], self.part.variables
        lowest = min(model[variables : self.last_variable], default=0)
        true = set(model[:variables])
        true.update(range(len(model) + 1, variables + 1))  # those that the solver has not seen
        return true, self._members[-lowest - variables - 1] if lowest < 0 else None

    def fix(self, member: int, present: bool) -> None:
        """Switch a member on or off for good."""
        selector = self.selectors.pop(member)
        self.add_clause([selector if present else -selector])

    def settle(self, working: WorkingSet, present: tuple[int, ...] = (NECESSARY,)) -> list[int]:
        """Fix the members that have been decided, as present if their state is one of these."""
        state = working.state
        decided = [member for member in self.selectors if state[member] != UNDECIDED]
        for member in decided:
            self.fix(member, state[member] in present)
        return decided
