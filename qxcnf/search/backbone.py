"""The variables that have the same value in every model: the backbone.

The literals of a first model are the candidates. One that the solver cannot make false is forced.
Any further model rules out every candidate that is false in it.
"""

from collections.abc import Iterator
from functools import partial

from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.formula import Formula
from qxcnf.formula.subformula import Source, Subformula, used_variables
from qxcnf.options import Options
from qxcnf.search.board import Board
from qxcnf.search.ladder import Ladder
from qxcnf.search.local_search import flips_towards
from qxcnf.search.solution import checked
from qxcnf.search.state import State
from qxcnf.solvers.factory import make_solver
from qxcnf.solvers.interface import Clauses

# What one local search costs, in variables of a model. Higher rules out candidates for forced
# variables by the solver's models for longer.
LOCAL_SEARCH_COST = 300
# What indexing a clause for local search must save, in variables of models. Higher leaves more
# formulas to the solver alone.
INDEX_COST = 50


def find_backbone(
    formula: Formula, variables: list[int], options: Options, board: Board
) -> Iterator[list[int] | None]:
    """Yield the variables' literals in one model, or None if there is no model.

    Then mark as necessary, on the board, the place of each that is true in every model.
    """
    owners = [BACKGROUND] * len(formula.clauses)
    if formula.last_variable <= len(formula.clauses):
        part = Subformula(formula.clauses, owners, formula.last_variable, Source.of(formula))
        numbers = {variable: variable for variable in variables if variable <= part.variables}
    else:
        part = Subformula.renumbered(formula.clauses, owners, Source.of(formula))
        numbers = {variable: at for at, variable in enumerate(used_variables(formula.clauses), 1)}
    models = _Models(State(part, board.working, board.tally, options))
    if not models.exists([]):
        yield None
        return
    true = models.last()
    if formula.has_expressions:
        checked(formula, formula.naming.values_under(part.original_literals[x] for x in true))
    yield [variable if numbers.get(variable) in true else -variable for variable in variables]

    places = {}
    for place, variable in enumerate(variables):
        if number := numbers.get(variable):
            places[number if number in true else -number] = place
    for literal in _forced(set(places), true, models):
        board.working.mark_necessary(places[literal])


def _forced(candidates: set[int], true: set[int], models: "_Models") -> Iterator[int]:
    """The forced candidates: by models while each rules out many, then by cheaper means first."""
    part = models.state.part
    models.prefer([-literal for literal in candidates])
    for literal in sorted(candidates, key=abs):
        before = len(candidates)
        if literal in candidates and models.is_forced(literal, candidates):
            yield literal
        elif 0 < (before - len(candidates)) * LOCAL_SEARCH_COST < part.variables:
            break
    for literal in sorted(candidates, key=abs):
        if models.conflicts_at_once(-literal):
            candidates.remove(literal)
            yield literal
    # Local search needs an index of the clauses, which few models would not pay for.
    is_worth_index = len(candidates) * part.variables > INDEX_COST * len(part.clauses)
    for literal in sorted(candidates, key=abs):
        if is_worth_index and literal in candidates:
            flipped = flips_towards([-literal], true, models.state) or []
            candidates.difference_update(-other for other in flipped)
        if literal in candidates and models.is_forced(literal, candidates):
            yield literal


class _Models:
    """A solver for the whole formula, which gives way to a stronger one if a call is hard."""

    def __init__(self, state: State) -> None:
        self.state = state
        self._ladder = Ladder(state, partial(make_solver, state, ()))

    @property
    def _clauses(self) -> Clauses:
        clauses = self._ladder.solver.clauses
        assert clauses
        return clauses

    def exists(self, literals: list[int]) -> bool:
        return self._ladder.ask(lambda solver, conflicts: solver.solve((), conflicts, literals))

    def last(self) -> set[int]:
        return self._ladder.solver.model()

    def prefer(self, literals: list[int]) -> None:
        self._clauses.set_phases(literals)

    def is_forced(self, literal: int, candidates: set[int]) -> bool:
        """Decide one candidate. It leaves `candidates`, with any others that a model rules out."""
        if not self.exists([-literal]):
            candidates.remove(literal)
            self._clauses.add_clause([literal])
            return True
        candidates &= self._clauses.true_among(candidates)
        self.prefer([-other for other in candidates])
        return False

    def conflicts_at_once(self, literal: int) -> bool:
        return self._clauses.conflicts_at_once([literal])
