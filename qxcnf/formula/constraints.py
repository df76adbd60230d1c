"""The unit of a formula: a clause, an inequality, or an expression of a modelling library."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import ClassVar, Literal, NamedTuple

from qxcnf.errors import SearchError
from qxcnf.formula.linear import Direction, Linear, StatedBound, Values, linear_of
from qxcnf.formula.packed import PackedClauses
from qxcnf.support.messages import quoted

Clause = tuple[int, ...]
Label = int | str

BACKGROUND = -1  # the owner of a background constraint
BACKGROUND_LABEL = 0  # as in GCNF
TAUTOLOGY = (1, -1)  # it holds the place of a constraint that is gone, or says nothing


class Integer(NamedTuple):
    """An integer variable. It has a number, as a Boolean has, but no clause holds that number."""

    name: str
    low: int
    high: int


class Expression(ABC):
    """A constraint over Booleans and integers, which it knows by the formula's numbers."""

    library: ClassVar[Literal["cpmpy", "ortools"]]
    source: object  # what the user gave

    @property
    @abstractmethod
    def variables(self) -> Sequence[int]: ...

    @abstractmethod
    def holds(self, values: Values) -> bool:
        """As its library evaluates it. A variable without a value takes its least."""

    @abstractmethod
    def text(self, is_brief: bool = True) -> str:
        """As its author would write it. In brief, long sums and lists are folded."""

    @abstractmethod
    def failure(self, values: Values) -> str:
        """How values break it, such as "x + y is 38". It is "" if the values say it all."""

    @property
    @abstractmethod
    def linear(self) -> Linear | None:
        """The same as one inequality, if it is one. A positive literal may be an integer."""

    @property
    def inequalities(self) -> list[Linear]:
        """The same as several, such as the two ends of a range. Empty if it is not linear."""
        return [self.linear] if self.linear else []

    @property
    def intervals(self) -> list[int]:
        """The positions of the constraints that declare those which it has."""
        return []

    @property
    @abstractmethod
    def stated_bound(self) -> StatedBound | None:
        """The number that it compares something with, perhaps under a condition."""

    @abstractmethod
    def room(self, direction: Direction) -> int:
        """A change of its stated bound with which that side says nothing."""

    @abstractmethod
    def moved(self, direction: Direction, change: int) -> "Expression":
        """That side of its stated bound alone, allowing so much more."""

    @abstractmethod
    def with_domains(self, domains: Mapping[int, Integer]) -> "Expression":
        """The same over wider integers."""

    @abstractmethod
    def opposite(self) -> "Expression": ...

    @abstractmethod
    def equation(self, variable: int, value: int) -> "Expression":
        """That one of its variables has a value, as an expression of the same library."""


Constraint = Clause | Linear | Expression


def variables_of(constraint: Constraint) -> Iterable[int]:
    if isinstance(constraint, Expression):
        return constraint.variables
    return map(abs, constraint.literals if isinstance(constraint, Linear) else constraint)


def holds(constraint: Constraint, values: Values) -> bool:
    if isinstance(constraint, Linear | Expression):
        return constraint.holds(values)
    return any(bool(values.get(abs(literal))) == (literal > 0) for literal in constraint)


def linear_form(constraint: Constraint) -> Linear | None:
    if isinstance(constraint, Expression):
        return constraint.linear
    return constraint if isinstance(constraint, Linear) else linear_of(constraint)


def simplest(linear: Linear) -> Clause | Linear:
    """The inequality as a clause, if it says no more."""
    return linear.as_clause() or linear


def highest_variable(constraints: Sequence[Constraint]) -> int:
    if isinstance(constraints, PackedClauses):
        return max(map(abs, constraints.literals), default=0)
    rows: Sequence[Iterable[int]] = constraints  # type: ignore[assignment]
    if non_clauses(constraints):
        rows = [tuple(variables_of(constraint)) for constraint in constraints]
    return max(map(abs, chain.from_iterable(rows)), default=0)


def non_clauses(constraints: Sequence[Constraint]) -> dict[int, Linear | Expression]:
    """The inequalities and expressions, by their positions."""
    if isinstance(constraints, PackedClauses) or set(map(type, constraints)) <= {tuple}:
        return {}
    return {
        position: constraint
        for position, constraint in enumerate(constraints)
        if isinstance(constraint, Linear | Expression)
    }


def require_accepted(constraints: Iterable[Constraint], values: Values) -> None:
    """A model counts only once the author's own constraints accept it."""
    for constraint in constraints:
        if holds(constraint, values):
            continue
        if isinstance(constraint, Expression):
            raise SearchError(f"the solver's model breaks {quoted(constraint.text())}")
        raise SearchError("internal fault: the solver's model does not satisfy the constraints")


def literal_table(variables: Sequence[int]) -> list[int]:
    """A list whose entry n is the nth of these, and whose entry -n is the opposite of that.

    Python counts a negative index from the end, so a literal of either sign indexes it directly.
    """
    return [0, *variables, *(-variable for variable in reversed(variables))]
