"""A CNF formula, divided into members and background."""

from bisect import bisect_right
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import fields, replace
from functools import cached_property
from itertools import chain, compress, count, repeat
from operator import eq, itemgetter, ne
from typing import TYPE_CHECKING, Any

from qxcnf.errors import Doubt
from qxcnf.formula.constraints import (
    BACKGROUND,
    BACKGROUND_LABEL,
    Clause,
    Constraints,
    Label,
    highest_variable,
)
from qxcnf.formula.linear import Linear
from qxcnf.formula.naming import Naming
from qxcnf.formula.provenance import Provenance, Section

if TYPE_CHECKING:
    from qxcnf.formula.expression import Expression
    from qxcnf.formula.kinds import Kinds

MAX_DIGITS = 40  # in any number of any input
LONG_SECTION = 6  # clauses
SUPPOSED = "--why"  # the source of the clauses that deny a claim

_PARTS = {"constraints": Constraints, "naming": Naming, "provenance": Provenance}


class Formula:
    """Clauses in file order. `clauses`, `lines`, `names` and `warnings` are public.

    Inside the package, clauses and members count from 0, members in order of first appearance.
    Users see indices, which count from 1. A formula is never changed: a derived one
    replaces some fields of one part, and takes the other parts whole.
    """

    def __init__(self, constraints: Constraints, naming: Naming, provenance: Provenance) -> None:
        self.constraints = constraints
        self.naming = naming
        self.provenance = provenance
        self.clauses = constraints.clauses
        self.groups = constraints.groups
        self.highest_variable = constraints.highest_variable
        self.has_choices = constraints.has_choices
        self.linear = constraints.linear
        self.names = naming.names
        self.lines = provenance.lines

    def __getstate__(self) -> dict[str, Any]:
        """The fields of all parts side by side, which is how every release has pickled them."""
        parts = (self.constraints, self.naming, self.provenance)
        return {name: value for part in parts for name, value in vars(part).items()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state.get("expressions") and "translated" not in state:  # before 0.2.0, all were
            state = {**state, "translated": [*state["expressions"], *state["linear"]]}
        parts = {
            name: kind(
                **{each.name: state[each.name] for each in fields(kind) if each.name in state}
            )
            for name, kind in _PARTS.items()
        }
        Formula.__init__(self, **parts)

    def with_constraints(self, **changes: Any) -> "Formula":
        return Formula(replace(self.constraints, **changes), self.naming, self.provenance)

    def with_naming(self, **changes: Any) -> "Formula":
        return Formula(self.constraints, replace(self.naming, **changes), self.provenance)

    def with_provenance(self, **changes: Any) -> "Formula":
        return Formula(self.constraints, self.naming, replace(self.provenance, **changes))

    def __repr__(self) -> str:
        return f"<Formula: {self.summary}>"

    @property
    def summary(self) -> str:
        noun = "constraints" if self.linear or self.constraints.atoms else "clauses"
        return f"{len(self.starts)} {noun}, {self.size} members"

    @cached_property
    def starts(self) -> Sequence[int]:
        """For each index in turn, the position of its clause, or of the first in its run."""
        runs = self.constraints.runs
        if not runs:
            return range(len(self.clauses))
        starts = []
        position = 0
        while position < len(self.clauses):
            starts.append(position)
            position += runs.get(position, 1)
        return starts

    def index(self, position: int) -> int:
        return bisect_right(self.starts, position) if self.constraints.runs else position + 1

    def indices(self, positions: Iterable[int]) -> list[int]:
        """Those of some clauses, each once."""
        if not self.constraints.runs:
            return [position + 1 for position in positions]
        return list(dict.fromkeys(map(self.index, positions)))

    def run(self, start: int) -> range:
        """The positions of the constraint that starts here."""
        return range(start, start + self.constraints.runs.get(start, 1))

    def positions_at(self, indices: Iterable[int]) -> list[int]:
        if not self.constraints.runs:
            return [index - 1 for index in indices]
        return [position for index in indices for position in self.run(self.starts[index - 1])]

    def as_written(self, positions: Iterable[int]) -> list[int]:
        """Those positions at which a clause of the user's starts, or an inequality."""
        if not self.constraints.runs:
            return list(positions)
        return list(filter(self._start_set.__contains__, positions))

    @cached_property
    def _start_set(self) -> set[int]:
        return set(self.starts)

    def mentioned_variables(self) -> set[int]:
        """Those of the clauses and of the inequalities, whose clauses may leave some out."""
        statements = [*self.clauses, *(linear.literals for linear in self.linear.values())]
        return set(map(abs, set(chain.from_iterable(statements))))

    def statement(self, start: int) -> Clause | Linear:
        return self.linear.get(start) or self.clauses[start]

    def meaning_of(self, clause: Clause) -> "Clause | Linear | Expression":
        """What a clause of a skeleton stands for."""
        if len(clause) != 1:
            return clause
        (literal,) = clause
        if expression := self.constraints.atoms.get(abs(literal)):
            return expression if literal > 0 else expression.opposite
        return self._inequalities.get(literal, clause)

    @cached_property
    def _inequalities(self) -> dict[int, Linear]:
        """In a skeleton, each by the variable that stands for it."""
        return {self.clauses[position][0]: linear for position, linear in self.linear.items()}

    @cached_property
    def _membership(self) -> tuple[Sequence[int], Sequence[int]]:
        if not (self.groups or self.constraints.runs):
            return range(len(self.clauses)), range(len(self.clauses))
        owners = [BACKGROUND] * len(self.clauses)
        firsts: list[int] = []
        members: dict[Hashable, int] = {}
        labels: list[Hashable] = list(map(self.groups.get, range(len(self.clauses))))
        for start, length in self.constraints.runs.items():
            if labels[start] is None:  # a run is one member, under a key that is no label
                labels[start : start + length] = [(start,)] * length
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
        """The highest of the user's, used or declared."""
        if helpers := self.constraints.encoders_helpers:
            return helpers.start - 1
        return max(self.highest_variable, self.naming.declared_variables)

    @property
    def is_linear(self) -> bool:
        """Whether it is written as OPB: it has inequalities, or it came as OPB."""
        return bool(self.linear) or self.constraints.is_opb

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
            return self.describe_at(self.first_clause(member))
        return f"{'choice' if self.has_choices else 'group'} {label}"

    def describe_at(self, position: int) -> str:
        noun = "constraint" if self.constraints.runs or self.constraints.is_opb else "clause"
        return f"{noun} {self.index(position)}"

    def positions(self, members: Iterable[int]) -> list[int]:
        """The positions of these members' clauses, in order."""
        if not (self.groups or self.constraints.runs):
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
        additions = self.provenance.additions
        added_before = bisect_right(additions, position, key=itemgetter(0))
        return additions[added_before - 1][1] if added_before else None

    def section(self, position: int) -> Section | None:
        """The section that a clause lies in."""
        sections = self.provenance.sections
        started = bisect_right(sections, position, key=itemgetter(0))
        if started and position < sections[started - 1].stop:
            return sections[started - 1]
        return None

    def long_section(self, position: int) -> Section | None:
        """The section, if its comment heads a run of clauses rather than remarks on the first."""
        section = self.section(position)
        if section and self.index(section.stop - 1) - self.index(section.start) >= LONG_SECTION - 1:
            return section
        return None

    @cached_property
    def background_labels(self) -> dict[int, str]:
        return dict(self.provenance.labelled_background)

    def hard_rule(self, position: int) -> str:
        """The label or heading of a background clause, or "" if it has none."""
        section = self.section(position)
        return self.background_labels.get(position) or (section.heading if section else "")

    @cached_property
    def translated_owners(self) -> set[int]:
        """The members whose inequalities come from a translation, and perhaps BACKGROUND."""
        return {self.owners[position] for position in self.provenance.translated}

    def is_named(self, member: int) -> bool:
        """Whether the member is a group that its author has given a name."""
        return not self.has_choices and isinstance(self.label(member), str)

    @cached_property
    def kinds(self) -> "Kinds":
        from qxcnf.formula.kinds import Kinds  # only text for people needs them

        named = filter(self.is_named, range(self.size))
        return Kinds({member: str(self.label(member)) for member in named}, self.names.values())

    def with_warnings(self, doubts: Iterable[Doubt], strict: bool) -> "Formula":
        """This formula with more warnings. Under `strict` the first is raised as an error."""
        added = tuple(doubts)
        if added and strict:
            raise added[0].error()
        return self.with_provenance(doubts=self.provenance.doubts + added) if added else self

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        return tuple(str(doubt.error("warning: ")) for doubt in self.provenance.doubts)

    def only(self, positions: Sequence[int]) -> "Formula":
        """These clauses alone, as single members, over the same variables and names."""
        lines = [self.lines[position] for position in positions]
        provenance = Provenance(lines, self.provenance.file, doubts=self.provenance.doubts)
        return Formula(self.constraints.only(positions), self.naming, provenance)

    def without(self, members: Iterable[int]) -> "Formula":
        """This formula with some members gone. The other clauses keep their positions."""
        constraints = self.constraints.without(self.positions(members))
        return Formula(constraints, self.naming, self.provenance)

    def supposing(self, denial: "Formula") -> "Formula":
        """This formula with background clauses that deny a claim, so that a conflict proves it."""
        first = len(self.clauses)
        extended = self.with_background(denial, SUPPOSED)
        return extended.with_constraints(supposed=range(first, len(extended.clauses)))

    def with_background(self, other: "Formula", source: str) -> "Formula":
        """This formula, followed by all clauses of another as background."""
        other = other.in_background(other.groups)
        return Formula(
            self.constraints.followed_by(other.constraints, max(self.variables, other.variables)),
            self.naming.joined(other.naming),
            self.provenance.followed_by(other.provenance, source),
        )

    def in_background(self, positions: Iterable[int]) -> "Formula":
        """This formula with some clauses moved to the background, where they keep their labels."""
        moved = dict.fromkeys(positions, BACKGROUND_LABEL)
        labelled = [(at, name) for at in moved if isinstance(name := self.groups.get(at), str)]
        return self.with_constraints(groups={**self.groups, **moved}).with_provenance(
            labelled_background=[*self.provenance.labelled_background, *labelled]
        )


def formula_of(clauses: Sequence[Clause], groups: Mapping[int, Label] | None = None) -> Formula:
    """A formula that comes from no file."""
    constraints = Constraints(clauses, highest_variable(clauses), groups or {})
    return Formula(constraints, Naming(), Provenance([0] * len(clauses)))
