"""A set of members, as the searches return it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal

from qxcnf import former_names
from qxcnf.answers.printable import Printable
from qxcnf.answers.shortage import BoundsByDigest, Shortage
from qxcnf.formula.constraints import Label
from qxcnf.formula.formula import Formula

if TYPE_CHECKING:
    from decimal import Decimal

# Pickles from before 0.2.0 look for these here.
__getattr__ = former_names.forwarding_to(
    dict.fromkeys(["Forced", "Frequency", "Repair", "Summary", "Verdict"], "qxcnf.answers.outcomes")
)

Kind = Literal["mus", "mcs", "mss", "redundant", "irredundant"]
Solution = dict[str, bool | int]  # by name; the numbers are the values of CPMpy's integers
Status = Literal[
    "minimal",
    "background-unsatisfiable",
    "satisfiable",
    "stopped",
    "unknown",
    "in-no-mus",
    "too-costly",
]


@dataclass(frozen=True)
class Stats:
    """Counts of the work done. They hold no timings, so equal runs give equal results."""

    oracle_calls: int = 0  # tests that QX made, the opening one included
    oracle_true: int = 0
    oracle_false: int = 0
    by_solver: int = 0
    by_core: int = 0  # for an MCS: by the last model
    by_necessary: int = 0
    solver_calls: int = 0  # every SAT solver run, trimming and sweeping included
    analyzed: int = 0  # members that QX started from
    by_counting: int = 0  # those of `by_solver` that a shortage answered in the solver's place


@dataclass(frozen=True)
class Result(Printable):
    """A set of constraints, and what is known about it."""

    kind: Kind
    status: Status
    clauses: tuple[int, ...] = ()  # sorted 1-based indices of the members' constraints
    groups: tuple[Label, ...] = ()  # numbers in order, then names in order of appearance
    size: int = 0  # members
    necessary: int = 0  # members shown to be necessary
    lower_bound: int | None = None  # on the size of any such set, in mode "smallest"
    stats: Stats = field(default_factory=Stats)
    cost: "int | Decimal | None" = None  # in mode "cheapest"
    # Not public: the sum that refuted a MUS, and the bounds that were proved on the way.
    shortage: Shortage | None = field(default=None, repr=False, compare=False)
    read_bounds: BoundsByDigest | None = field(default=None, repr=False, compare=False)
    model: tuple[int, ...] | None = field(default=None, repr=False, compare=False)  # not public
    solution: Solution | None = field(default=None, repr=False, compare=False)  # if asked for
    conflicts: "tuple[Conflict, ...] | None" = field(default=None, repr=False, compare=False)
    # Not public: the search chose to end with a shortage, which it has not shown to be minimal.
    is_settled: bool = field(default=False, repr=False, compare=False)

    @property
    def constraints(self) -> tuple[Any, ...]:
        """The constraints as the user gave them."""
        return self._printer.constraints(self)

    @property
    def positions(self) -> list[int]:
        """Not public."""
        return [index - 1 for index in self.clauses]

    @property
    def is_conflict(self) -> bool:
        """Whether a search has ended by itself with some members that conflict. Not public."""
        return self.kind == "mus" and (self.status == "minimal" or self.is_settled)

    @property
    def has_set(self) -> bool:
        """Whether the status comes with a set, be it the empty one."""
        if self.status == "background-unsatisfiable":
            return self.kind == "mus"
        if self.status == "satisfiable":
            return self.kind == "mss"
        return self.status not in ("unknown", "in-no-mus", "too-costly")

    @property
    def is_mus(self) -> bool:
        """Whether it is a finished MUS, be it the empty one."""
        return self.kind == "mus" and self.status in ("minimal", "background-unsatisfiable")


@dataclass(frozen=True)
class Conflict:
    """Why a constraint of an MCS must go: it is in this conflict, whose others all stay."""

    group: Label | None
    clauses: tuple[int, ...]
    cost: "int | Decimal | None"  # None if the formula has negative weights
    result: Result
    hard_rules: tuple[str, ...] = ()  # the labels and headings of the background that takes part
    has_unlabelled_background: bool = False  # not public


def indices_of(positions: Iterable[int]) -> tuple[int, ...]:
    return tuple(position + 1 for position in positions)


def result_of(
    formula: Formula,
    kind: Kind,
    status: Status,
    members: Iterable[int],
    stats: Stats,
    necessary: int | None = None,
) -> Result:
    chosen = sorted(members)
    labels = list(map(formula.label, chosen)) if formula.groups else []
    numbers = sorted(label for label in labels if isinstance(label, int))
    return Result(
        kind,
        status,
        clauses=indices_of(formula.positions(chosen)),
        groups=(*numbers, *(label for label in labels if isinstance(label, str))),
        size=len(chosen),
        necessary=len(chosen) if necessary is None else necessary,
        stats=stats,
    )


def members_of(formula: Formula, result: Result) -> dict[int, list[int]]:
    """The members of a result, each with the positions of its clauses."""
    return formula.by_member(result.positions)


def remainder(formula: Formula, mcs: Result) -> Result:
    """What a correction set, or a set of redundant members, leaves of the formula."""
    kind: Kind = "irredundant" if mcs.kind == "redundant" else "mss"
    if not mcs.has_set and mcs.status != "satisfiable":
        return Result(kind, mcs.status, stats=mcs.stats)
    removed = members_of(formula, mcs)
    kept = (member for member in range(formula.size) if member not in removed)
    return replace(
        result_of(formula, kind, mcs.status, kept, mcs.stats, 0),
        cost=mcs.cost,
        model=mcs.model,
        solution=mcs.solution,
    )
