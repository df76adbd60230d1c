"""A MUS with its reason, and with what it takes to be rid of it."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Literal, NamedTuple

from qxcnf.answers.printable import Printable
from qxcnf.answers.reason import ConstraintReason
from qxcnf.answers.results import Result, Solution
from qxcnf.answers.shortage import Shortage
from qxcnf.answers.steps import Derivation, Step
from qxcnf.formula.constraints import Clause, Expression
from qxcnf.formula.kinds import Kind
from qxcnf.formula.linear import Linear

Why = Literal["forced", "not-forced", "conflict", "unknown"]
AmountStatus = Literal["smallest", "enough", "at-least", "other-conflicts"]


@dataclass(frozen=True)
class Amount:
    """By how much the bound of every constraint of a kind must move, to leave a solution.

    With `smallest` and `enough` a model shows that the change does, and with `smallest` one less is
    refuted. With `at-least` only that is known. With `other-conflicts` no change does.
    """

    kind: str  # its name, or the place of a constraint that has no label
    size: int  # its constraints
    bound: Literal["at_most", "at_least"]  # the one that moves
    status: AmountStatus
    change: int | None
    before: int | None  # None if the constraints differ in it, or are equalities
    after: int | None
    inferred: bool  # the bound is read from clauses, and each constraint is taken to say no more


class KindDropped(NamedTuple):
    """Whether the formula is satisfiable without a kind of constraint; None if not found out."""

    kind: Kind
    is_enough: bool | None


class Context(NamedTuple):
    """What surrounds a MUS. None stands for "not found out"."""

    rest_satisfiable: bool | None = None
    background: tuple[int, ...] | None = None  # positions of a minimal set that takes part
    enough: tuple[int, ...] = ()  # some members whose removal alone makes it satisfiable
    kinds: tuple[KindDropped, ...] = ()  # those in the MUS


class Detail(Enum):
    """What a reason is wanted for."""

    PROGRAM = auto()  # the steps by clause
    SCREEN = auto()  # what the text shows
    FULL = auto()  # all that people may want


class Claim(NamedTuple):
    """What a reason is to show in place of a contradiction: a clause, units or a constraint."""

    clauses: tuple[Clause, ...]
    label: str  # as the user gave it
    position: int | None = None  # of the clause, if it is one of the formula's own
    constraint: Linear | Expression | None = None  # in place of the clauses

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
    derivation: Derivation | None = field(default=None, repr=False, compare=False)
    by_constraint: ConstraintReason | None = field(default=None, repr=False, compare=False)
    context: Context | None = field(default=None, repr=False, compare=False)
    shortage: Shortage | None = field(default=None, repr=False, compare=False)
    is_left_out: bool = field(default=False, repr=False, compare=False)  # the steps, for time
    amounts: tuple[Amount, ...] = field(default=(), repr=False, compare=False)
    # A shortage of the whole formula, where the MUS is none. The amounts then come from it.
    wider_shortage: Shortage | None = field(default=None, repr=False, compare=False)
    lacks_amount: bool = field(default=False, repr=False, compare=False)  # that was asked for
    is_unsought: bool = field(
        default=False, repr=False, compare=False
    )  # steps too long for a screen

    @property
    def solution(self) -> Solution | None:
        return self.result.solution

    @property
    def is_cut_short(self) -> bool:
        """Whether the search was stopped between the MUS and its reason."""
        if self.is_left_out or self.lacks_amount:
            return True
        has_reason = self.steps or self.too_long or self.by_constraint or self.is_unsought
        return self.result.is_mus and not has_reason
