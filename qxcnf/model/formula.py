"""A CNF formula, divided into members and background."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, compress, count, repeat
from operator import eq, itemgetter, ne
from typing import TYPE_CHECKING, NamedTuple

from qxcnf.errors import Doubt

if TYPE_CHECKING:
    from fractions import Fraction

    Weight = int | Fraction

Clause = tuple[int, ...]
Label = int | str

MAX_DIGITS = 40  # in any number of any input
BACKGROUND = -1  # the owner of a background clause
BACKGROUND_LABEL = 0  # as in GCNF
LONG_SECTION = 6  # clauses
SUPPOSED = "--why"  # the source of the clauses that deny a claim


class Section(NamedTuple):
    """The clauses from one heading, a comment, up to the next."""

    start: int
    stop: int
    heading: str


def highest_variable(clauses: Sequence[Clause]) -> int:
    literals = chain.from_iterable
    return max(max(literals(clauses), default=0), -min(literals(clauses), default=0))


@dataclass(frozen=True, eq=False, repr=False)
class Formula:
    """Clauses in file order. `clauses`, `lines`, `names` and `warnings` are public.

    Inside the package, clauses and members count from 0, members in order of first appearance.
    Users see a clause's position plus one, its index.
    """

    clauses: Sequence[Clause]
    highest_variable: int
    lines: Sequence[int]  # where each clause starts; 0 if it comes from no file
    groups: Mapping[int, Label] = field(default_factory=dict)  # of the clauses that have one
    names: Mapping[int, str] = field(default_factory=dict)
    declared_variables: int = 0
    additions: tuple[tuple[int, str], ...] = ()  # the first position and source of each
    doubts: tuple[Doubt, ...] = ()
    file: str = ""
    weights: Mapping[int, "Weight"] = field(default_factory=dict)  # of WCNF's soft clauses
    comments: Mapping[int, str] = field(default_factory=dict)  # that stand directly above clauses
    marked_helpers: frozenset[int] = frozenset()  # variables whose name has a `$` mark
    declared_helpers: frozenset[int] = frozenset()  # those that match a pattern of the user's
    second_names: Sequence[tuple[int, str]] = ()  # variables with further names
    sections: Sequence[Section] = ()
    assumed: range = range(0)  # the positions of the user's assumptions
    valued_options: frozenset[int] = frozenset()  # Kconfig options that hold a number or a string
    set_options: frozenset[str] = frozenset()  # names that the user sets to y, m or n
    supposed: range = range(0)  # the positions of the clauses that deny what is to be shown
    has_choices: bool = False  # the members are choices, each a labelled group of unit clauses
    labelled_background: Sequence[tuple[int, str]] = ()  # positions, with their author's label
    doubtful_names: Sequence[tuple[int, str]] = ()  # lines and texts that may be meant as headings

    def __repr__(self) -> str:
        return f"<Formula: {self.summary}>"

    @property
    def summary(self) -> str:
        return f"{len(self.clauses)} clauses, {self.size} members"

    @cached_property
    def _membership(self) -> tuple[Sequence[int], Sequence[int]]:
        if not self.groups:
            return range(len(self.clauses)), range(len(self.clauses))
        owners = [BACKGROUND] * len(self.clauses)
        firsts: list[int] = []
        members: dict[Label, int] = {}
        labels = list(map(self.groups.get, range(len(self.clauses))))
        for position in compress(count(), map(ne, labels, repeat(BACKGROUND_LABEL))):
            label = labels[position]
            owner = len(firsts) if label is None else members.setdefault(label, len(firsts))
            if owner == len(firsts):
                firsts.append(position)
            owners[position] = owner
        return owners, firsts

    @property
    def owners(self) -> Sequence[int]:
        """The member that each clause belongs to, or BACKGROUND."""
        return self._membership[0]

    @property
    def size(self) -> int:
        """The number of members."""
        return len(self._membership[1])

    @property
    def variables(self) -> int:
        return max(self.highest_variable, self.declared_variables)

    @property
    def noun(self) -> str:
        """What a member is called."""
        return "choice" if self.has_choices else "member"

    @cached_property
    def background(self) -> list[int]:
        """The positions of the background clauses."""
        return sorted(
            compress(self.groups, map(eq, self.groups.values(), repeat(BACKGROUND_LABEL)))
        )

    @cached_property
    def variables_by_name(self) -> dict[str, list[int]]:
        variables: dict[str, list[int]] = {}
        for variable, name in self.names.items():
            variables.setdefault(name, []).append(variable)
        return variables

    @cached_property
    def numbered(self) -> bool:
        """Whether every member is a numbered group, as in GCNF."""
        return len(self.groups) == len(self.clauses) and all(
            isinstance(label, int) for label in set(self.groups.values())
        )

    def first_clause(self, member: int) -> int:
        return self._membership[1][member]

    def label(self, member: int) -> Label | None:
        """A group's label; None for a single clause."""
        return self.groups.get(self.first_clause(member))

    def describe(self, member: int) -> str:
        label = self.label(member)
        if label is None:
            return f"clause {self.first_clause(member) + 1}"
        return f"{'choice' if self.has_choices else 'group'} {label}"

    def positions(self, members: Iterable[int]) -> list[int]:
        """The positions of these members' clauses, in order."""
        if not self.groups:
            return sorted(members)
        return sorted(chain.from_iterable(map(self._positions_of.__getitem__, set(members))))

    @cached_property
    def _positions_of(self) -> dict[int, list[int]]:
        return self.by_member(compress(count(), map(ne, self.owners, repeat(BACKGROUND))))

    def answer_positions(self, members: Iterable[int]) -> list[int]:
        """The positions of the members and the background, which a DIMACS answer lists."""
        return sorted([*self.positions(members), *self.background])

    def by_member(self, positions: Iterable[int]) -> dict[int, list[int]]:
        """Clause positions, sorted into their members."""
        members: dict[int, list[int]] = {}
        owners = self.owners
        for position in positions:
            members.setdefault(owners[position], []).append(position)
        return members

    def source(self, position: int) -> str | None:
        """Where a clause was added from; None for the formula's own."""
        added_before = bisect_right(self.additions, position, key=itemgetter(0))
        return self.additions[added_before - 1][1] if added_before else None

    def section(self, position: int) -> Section | None:
        """The section that a clause lies in."""
        started = bisect_right(self.sections, position, key=itemgetter(0))
        if started and position < self.sections[started - 1].stop:
            return self.sections[started - 1]
        return None

    def long_section(self, position: int) -> Section | None:
        """The section, if its comment heads a run of clauses rather than remarks on the first."""
        section = self.section(position)
        return section if section and section.stop - section.start >= LONG_SECTION else None

    @cached_property
    def background_labels(self) -> dict[int, str]:
        return dict(self.labelled_background)

    def is_named(self, member: int) -> bool:
        """Whether the member is a group that its author has given a name."""
        return not self.has_choices and isinstance(self.label(member), str)

    def with_warnings(self, doubts: Iterable[Doubt], strict: bool) -> "Formula":
        """This formula with more warnings. Under `strict` the first is raised as an error."""
        added = tuple(doubts)
        if added and strict:
            raise added[0].error()
        return replace(self, doubts=self.doubts + added) if added else self

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        return tuple(str(doubt.error("warning: ")) for doubt in self.doubts)

    def only(self, positions: Sequence[int]) -> "Formula":
        """These clauses alone, as single members, over the same variables and names."""
        return Formula(
            [self.clauses[position] for position in positions],
            self.highest_variable,
            [self.lines[position] for position in positions],
            names=self.names,
            second_names=self.second_names,
            declared_variables=self.declared_variables,
            doubts=self.doubts,
            file=self.file,
        )

    def without(self, members: Iterable[int]) -> "Formula":
        """This formula with some members gone. Tautologies keep the other clauses in place."""
        gone = self.positions(members)
        clauses = list(self.clauses)
        for position in gone:
            clauses[position] = (1, -1)
        return replace(
            self,
            clauses=clauses,
            highest_variable=max(self.highest_variable, 1),
            groups={**self.groups, **dict.fromkeys(gone, BACKGROUND_LABEL)},
        )

    def supposing(self, clauses: Sequence[Clause]) -> "Formula":
        """This formula with background clauses that deny a claim, so that a conflict proves it."""
        first = len(self.clauses)
        extended = self.with_background(formula_of(clauses), SUPPOSED)
        return replace(extended, supposed=range(first, first + len(clauses)))

    def with_background(self, other: "Formula", source: str) -> "Formula":
        """This formula, followed by all clauses of another as background."""
        first = len(self.clauses)
        added = range(first, first + len(other.clauses))
        return replace(
            self,
            clauses=[*self.clauses, *other.clauses],
            highest_variable=max(self.highest_variable, other.highest_variable),
            lines=[*self.lines, *other.lines],
            groups={**self.groups, **dict.fromkeys(added, BACKGROUND_LABEL)},
            names={**other.names, **self.names},
            marked_helpers=self.marked_helpers | other.marked_helpers.difference(self.names),
            second_names=[*self.second_names, *other.second_names],
            sections=[
                *self.sections,
                *(Section(first + a, first + b, h) for a, b, h in other.sections),
            ],
            labelled_background=[
                *self.labelled_background,
                *((first + at, name) for at, name in other.groups.items() if isinstance(name, str)),
            ],
            valued_options=self.valued_options | other.valued_options.difference(self.names),
            comments={**self.comments, **{first + at: c for at, c in other.comments.items()}},
            declared_variables=max(self.declared_variables, other.declared_variables),
            additions=(*self.additions, (first, source)),
            doubts=self.doubts + other.doubts,
        )


def formula_of(clauses: Sequence[Clause], groups: Mapping[int, Label] | None = None) -> Formula:
    """A formula that comes from no file."""
    return Formula(clauses, highest_variable(clauses), [0] * len(clauses), groups or {})
