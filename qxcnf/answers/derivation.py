"""A derivation of the contradiction, and the unit propagation that each of its steps stands for."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Generic, Literal, NamedTuple, TypeVar

from qxcnf.answers.amount import Amount
from qxcnf.answers.constraint import Constraint as Constraint
from qxcnf.answers.context import Context
from qxcnf.answers.integers import IntegerReason
from qxcnf.answers.printing import Printable
from qxcnf.answers.results import Result, Solution
from qxcnf.answers.shortage import Shortage
from qxcnf.formula.constraints import Clause
from qxcnf.formula.linear import Linear

MAX_STEPS = 10_000  # nobody reads more

T = TypeVar("T")
Why = Literal["forced", "not-forced", "conflict", "unknown"]


@dataclass(frozen=True)
class InputClause:
    position: int


@dataclass(frozen=True)
class EarlierStep:
    id: int


Reason = InputClause | EarlierStep


@dataclass(frozen=True)
class Step:
    """A clause that follows by unit propagation. `id`, `clause` and `from_*` are public."""

    id: int  # from 1
    clause: Clause
    reasons: tuple[Reason, ...]  # in the order in which they propagate

    @property
    def positions(self) -> list[int]:
        return sorted(r.position for r in self.reasons if isinstance(r, InputClause))

    @property
    def from_clauses(self) -> tuple[int, ...]:
        """A formula with inequalities has no steps, so an index is its position plus one."""
        return tuple(position + 1 for position in self.positions)

    @property
    def from_steps(self) -> tuple[int, ...]:
        return tuple(sorted(r.id for r in self.reasons if isinstance(r, EarlierStep)))


class Resolvent(NamedTuple):
    """A clause that comes of resolving helper variables away."""

    clause: Clause
    origins: tuple[int, ...]  # the positions of the input clauses behind it


class Story(NamedTuple):
    """A derivation for people. The positions of its resolvents go on from the formula's clauses."""

    steps: tuple[Step, ...]
    resolvents: tuple[Resolvent, ...] = ()


class ConstraintStep(NamedTuple):
    """Some constraints force `facts`, given `premises`. In the last step they conflict instead."""

    constraints: tuple[Constraint, ...]
    premises: tuple[int, ...]  # facts of earlier steps
    facts: tuple[int, ...] = ()
    shortage: Shortage | None = None  # that they conflict by
    alternatives: Clause = ()  # in place of `facts`: they force one of these variables to be true
    cases: tuple[Clause, ...] = ()  # the alternatives of earlier steps that it rests on


class Cardinality(NamedTuple):
    """From `least` to `most` of the literals are true."""

    literals: tuple[int, ...]
    least: int
    most: int


class Reading(NamedTuple):
    """What a member's clauses imply, and the rest of its conflict breaks."""

    member: int
    statement: Cardinality | Linear | Clause | str  # the last is an expression of CPMpy's
    is_all: bool = False  # it is proved to imply the clauses in turn, for some values of helpers


class ConstraintReason(NamedTuple):
    steps: tuple[ConstraintStep, ...]
    readings: tuple[Reading, ...] = ()  # of one member of each kind


class Detail(Enum):
    """What a reason is wanted for."""

    PROGRAM = auto()  # the steps by clause
    SCREEN = auto()  # what the text shows
    FULL = auto()  # all that people may want


class Claim(NamedTuple):
    """What a reason is to show in place of a contradiction: a clause, units or an inequality."""

    clauses: tuple[Clause, ...]
    label: str  # as the user gave it
    position: int | None = None  # of the clause, if it is one of the formula's own
    linear: Linear | None = None  # in place of the clauses

    def denial(self) -> list[Clause]:
        if len(self.clauses) == 1:
            return [(-literal,) for literal in dict.fromkeys(self.clauses[0])]
        return [tuple(-literal for (literal,) in self.clauses)]


@dataclass(frozen=True)
class Explanation(Printable):
    """A MUS and why it conflicts. `steps` is None without a MUS, if stopped, or if `too_long`.

    `why` is None unless a claim was asked about. After it, only `amounts` is public.
    """

    result: Result
    steps: tuple[Step, ...] | None = None
    too_long: bool = False
    why: Why | None = None
    claim: Claim | None = field(default=None, repr=False, compare=False)
    story: Story | None = field(default=None, repr=False, compare=False)
    by_constraint: ConstraintReason | None = field(default=None, repr=False, compare=False)
    context: Context | None = field(default=None, repr=False, compare=False)
    shortage: Shortage | None = field(default=None, repr=False, compare=False)
    is_left_out: bool = field(default=False, repr=False, compare=False)  # the steps, for time
    amounts: tuple[Amount, ...] = field(default=(), repr=False, compare=False)
    # A shortage of the whole formula, where the MUS is none. The amounts then come from it.
    wider_shortage: Shortage | None = field(default=None, repr=False, compare=False)
    lacks_amount: bool = field(default=False, repr=False, compare=False)  # that was asked for
    in_integers: IntegerReason | None = field(default=None, repr=False, compare=False)

    @property
    def solution(self) -> Solution | None:
        return self.result.solution

    @property
    def is_cut_short(self) -> bool:
        """Whether the search was stopped between the MUS and its reason."""
        if self.is_left_out or self.lacks_amount:
            return True
        return self.result.is_mus and not (self.steps or self.too_long or self.by_constraint)


@dataclass
class Chain(Generic[T]):
    """A run of unit propagation that ends in a conflict."""

    supposed: list[int]  # the literals of the clause whose falsity is really used
    links: list[tuple[T, int]]  # each reason, with the literal that it forces
    broken: T  # the reason that ends up false

    @property
    def reasons(self) -> list[T]:
        return [*(reason for reason, _ in self.links), self.broken]


def cited(reason: Reason, clauses: Sequence[Clause], steps: Sequence[Step]) -> Clause:
    if isinstance(reason, InputClause):
        return clauses[reason.position]
    return steps[reason.id - 1].clause


def replay(clause: Clause, reasons: Iterable[tuple[T, Clause]]) -> Chain[T] | None:
    """Suppose that the clause is false, and propagate. What the conflict needs, if one comes."""
    false = set(clause)
    waiting = list(reasons)
    propagated: list[tuple[T, int, Clause]] = []
    while waiting:
        postponed = []
        for reason, literals in waiting:
            left = set(literals) - false
            if not left:
                return _needed(clause, propagated, reason, literals)
            if len(left) > 1:
                postponed.append((reason, literals))
                continue
            literal = left.pop()
            if -literal not in false:
                false.add(-literal)
                propagated.append((reason, literal, literals))
        if len(postponed) == len(waiting):
            break
        waiting = postponed
    return None


def _needed(
    clause: Clause, propagated: list[tuple[T, int, Clause]], broken: T, conflict: Clause
) -> Chain[T]:
    used = set(conflict)  # the literals whose falsity is used
    links = []
    for reason, literal, literals in reversed(propagated):
        if -literal in used:
            used.update(literals)
            links.append((reason, literal))
    supposed = [literal for literal in dict.fromkeys(clause) if literal in used]
    return Chain(supposed, links[::-1], broken)
