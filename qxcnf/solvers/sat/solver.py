"""A PySAT solver over a subformula, in which chosen members can be switched on and off."""

from collections.abc import Iterable, KeysView, Sequence
from itertools import compress
from operator import not_

from qxcnf.formula.constraints import Clause
from qxcnf.solvers.interface import Core, Solver, Work
from qxcnf.solvers.sat.native import distinct
from qxcnf.solvers.sat.start import new_solver
from qxcnf.solvers.setting import Setup
from qxcnf.solvers.tally import Count
from qxcnf.tuning import Backend


class SelectorSolver(Solver):
    """Each clause of a soft member gets the literal -s, for that member's selector s.

    The member is present when s is true. All other clauses are hard.
    """

    def __init__(self, setting: Setup, soft: Iterable[int], backend: Backend) -> None:
        self.part = part = setting.part
        assert part.has_clauses
        self._tally = setting.tally
        self._members = list(soft)
        self.selectors = {m: s for s, m in enumerate(self._members, part.variables + 1)}
        self.last_variable = part.variables + len(self._members)
        self._top = self.last_variable
        self._switch = 0  # the assumption of the last temporary clause
        self._solver = new_solver(backend)
        if not self.selectors:
            self._solver.add_clauses(part.clauses)
            return
        selectors = list(map(self.selectors.get, part.owners))
        self._solver.add_clauses(compress(part.clauses, map(not_, selectors)))
        soft_clauses = zip(compress(part.clauses, selectors), filter(None, selectors), strict=True)
        self._solver.add_clauses((*clause, -selector) for clause, selector in soft_clauses)

    @property
    def soft(self) -> KeysView[int]:
        return self.selectors.keys()

    @property
    def clauses(self) -> "SelectorSolver":
        return self

    def add_clause(self, clause: Sequence[int]) -> None:
        self._solver.add_clause(clause)

    def set_phases(self, literals: list[int]) -> None:
        self._solver.set_phases(literals)

    def conflicts_at_once(self, literals: list[int]) -> bool:
        return self._solver.conflicts_at_once(literals)

    def work(self, kind: Work) -> int:
        return 0 if kind == "visits" else self._solver.work(kind)

    def prefer_present(self) -> None:
        """Have the next model keep as many soft members as comes easily."""
        self._solver.set_phases(list(self.selectors.values()))

    def solve(
        self,
        present: Iterable[int] = (),
        conflicts: int | None = None,
        literals: Iterable[int] = (),
    ) -> bool | None:
        self._tally.add(Count.SOLVER_CALLS)
        selectors = map(self.selectors.__getitem__, present)
        return self._solver.solve([*selectors, *distinct(literals)], conflicts)

    def falsifying(self, clauses: list[Clause]) -> list[int]:
        """Literals to assume, so that some of these clauses is false."""
        if len(clauses) == 1:
            return [-literal for literal in clauses[0]]
        flags = [self.new_variable() for _ in clauses]
        for flag, clause in zip(flags, clauses, strict=True):
            self._solver.add_clauses([-flag, -literal] for literal in clause)
        return self._some_true(flags)

    def require_one_of(self, members: Iterable[int]) -> None:
        """From now on, some of these members is present."""
        self.add_clause([self.selectors[member] for member in members])

    def one_of(self, members: Iterable[int]) -> list[int]:
        """Literals to assume, so that some of these members is present."""
        return self._some_true([self.selectors[member] for member in members])

    def _some_true(self, literals: list[int]) -> list[int]:
        """Add a clause that holds under an assumption, and retire the last such clause."""
        if self._switch:
            self.add_clause([-self._switch])
        self._switch = self.new_variable()
        self.add_clause([-self._switch, *literals])
        return [self._switch]

    def new_variable(self) -> int:
        self._top += 1
        return self._top

    def failed_assumptions(self) -> list[int]:
        """The selectors and literals that the last refutation used."""
        return self._solver.core()

    def core(self) -> Core:
        failed = self.failed_assumptions()
        first = self.part.variables + 1
        members = [self._members[x - first] for x in failed if first <= x <= self.last_variable]
        return Core(members)

    def model(self) -> set[int]:
        return self.model_and_absent()[0]

    def true_among(self, literals: set[int]) -> set[int]:
        """Those of the literals that the model has. Faster than reading all of it."""
        return literals.intersection(self._solver.model())

    def model_and_absent(self, only: list[int] | None = None) -> tuple[set[int], int | None]:
        """The model, or `only` some variables of it, and the last member that it switches off."""
        model = self._solver.model()
        variables = self.part.variables
        lowest = min(model[variables : self.last_variable], default=0)
        del model[variables:]
        model += range(len(model) + 1, variables + 1)  # those that the solver has not seen
        true = set(model) if only is None else {model[variable - 1] for variable in only}
        return true, self._members[-lowest - variables - 1] if lowest < 0 else None

    def fix(self, member: int, present: bool) -> None:
        selector = self.selectors.pop(member)
        self.add_clause([selector if present else -selector])
