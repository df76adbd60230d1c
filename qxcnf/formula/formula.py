"""A formula: its constraints, divided into members and background."""

from bisect import bisect_right
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from importlib import import_module
from itertools import chain, compress, count, repeat
from operator import eq, itemgetter, ne
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from qxcnf.errors import Doubt
from qxcnf.formula.constraints import (
    BACKGROUND,
    BACKGROUND_LABEL,
    Clause,
    Constraint,
    Expression,
    Label,
    highest_variable,
    linear_form,
    non_clauses,
    variables_of,
)
from qxcnf.formula.content import Content
from qxcnf.formula.encoding import NOTHING, Encoding, Stop, encode, never
from qxcnf.formula.linear import Linear
from qxcnf.formula.naming import Naming
from qxcnf.formula.provenance import Provenance, Section
from qxcnf.support.messages import quoted

if TYPE_CHECKING:
    from qxcnf.formula.kinds import Kinds

MAX_DIGITS = 40  # in any number of any input
LONG_SECTION = 6  # constraints
SUPPOSED = "--why"  # the source of the constraints that deny a claim


class ClauseTable(NamedTuple):
    """All clauses of a formula. Those of the integers' domains come last, and have no position."""

    clauses: Sequence[Clause]
    owners: Sequence[int]
    positions: Sequence[int]


class Formula:
    """Constraints in the user's order. `clauses`, `lines`, `names` and `warnings` are public.

    Inside the package, a constraint goes by its position and a member by its number, both from 0.
    Users see indices, which are the positions plus 1. A formula is never changed: a derived one
    replaces some fields of one part, and takes the other parts whole.
    """

    def __init__(
        self,
        content: Content,
        naming: Naming,
        provenance: Provenance,
        encoding: Encoding | None = None,
        is_for_cp_sat: bool = False,
    ) -> None:
        self.content = content
        self.naming = naming
        self.provenance = provenance
        self.encoding = encoding or Encoding()  # as far as it has been made
        self.is_for_cp_sat = is_for_cp_sat  # its solvers get the constraints, and not clauses
        self.constraints = content.constraints
        self.groups = content.groups
        self.has_choices = content.has_choices
        self._encoded: Formula | None = None

    def __getstate__(self) -> tuple[Any, ...]:
        """For a child process. The pickles of users are made in `storage/`."""
        return self.content, self.naming, self.provenance, self.encoding, self.is_for_cp_sat

    def __setstate__(self, state: tuple[Any, ...] | dict[str, Any]) -> None:
        if isinstance(state, dict):  # of release 0.2.0 or earlier
            import_module("qxcnf.storage.former").restore_formula(self, state)
        else:
            Formula.__init__(self, *state)

    def __repr__(self) -> str:
        return f"<Formula: {self.summary}>"

    # What users see. Only these make the encoding of a formula that may not need one.

    @property
    def clauses(self) -> Sequence[Clause]:
        return self.clause_table.clauses

    @property
    def lines(self) -> Sequence[int]:
        """The line of each of `clauses`."""
        if not self.non_clauses:
            return self.provenance.lines
        lines = list(map(self.line, self.clause_table.positions))
        return lines + [0] * (len(self.clauses) - len(lines))

    @property
    def names(self) -> Mapping[int, str]:
        """Those of the variables of `clauses`."""
        return (self.encoded() if self.naming.integers else self).naming.names

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        return tuple(str(doubt.error("warning: ")) for doubt in self.provenance.doubts)

    # Constraints and variables

    @property
    def summary(self) -> str:
        noun = "constraints" if self.non_clauses else "clauses"
        if self.size == len(self.constraints):
            return f"{self.size} {noun}"
        return f"{len(self.constraints)} {noun}, which make {self.size} that can be blamed"

    @cached_property
    def non_clauses(self) -> dict[int, Linear | Expression]:
        """The inequalities and the expressions, by their positions."""
        return non_clauses(self.constraints)

    @cached_property
    def has_expressions(self) -> bool:
        return any(isinstance(each, Expression) for each in self.non_clauses.values())

    @property
    def is_linear(self) -> bool:
        """Whether it is written as OPB: it has more than clauses, or it came as OPB."""
        return bool(self.non_clauses) or self.content.is_opb

    @property
    def variables(self) -> int:
        """The highest of the user's, used or declared."""
        return max(self.content.highest_variable, self.naming.declared_variables)

    def variables_at(self, positions: Iterable[int]) -> set[int]:
        """Those that some constraints mention, as the user wrote them."""
        constraints = map(self.constraints.__getitem__, positions)
        if self.non_clauses:
            return set(chain.from_iterable(map(variables_of, constraints)))
        return set(map(abs, chain.from_iterable(cast(Iterable[Clause], constraints))))

    def has_weights_at(self, positions: Iterable[int]) -> bool:
        """Whether one of these is an inequality with other coefficients than 1 and -1."""
        forms = (linear_form(self.non_clauses[at]) for at in self.non_clauses.keys() & positions)
        return any(linear and linear.has_weights for linear in forms)

    def is_as_written(self, member: int) -> bool:
        """Whether a member says what it means, and need not be read back from clauses."""
        first, *more = self.positions([member])
        if first in self.provenance.texts or isinstance(self.constraints[first], Expression):
            return True
        return first in self.non_clauses and not more

    def literal_at(self, position: int) -> int | None:
        """The literal of a unit clause."""
        constraint = self.constraints[position]
        if isinstance(constraint, Linear | Expression) or len(constraint) != 1:
            return None
        return constraint[0]

    @cached_property
    def variables_by_name(self) -> dict[str, list[int]]:
        variables: dict[str, list[int]] = {}
        for variable, name in self.naming.names.items():
            variables.setdefault(name, []).append(variable)
        return variables

    # Members

    @cached_property
    def _membership(self) -> tuple[Sequence[int], Sequence[int]]:
        if not self.groups:
            return range(len(self.constraints)), range(len(self.constraints))
        owners = [BACKGROUND] * len(self.constraints)
        firsts: list[int] = []
        members: dict[Label, int] = {}
        labels = list(map(self.groups.get, range(len(self.constraints))))
        for position in compress(count(), map(ne, labels, repeat(BACKGROUND_LABEL))):
            label = labels[position]
            owner = len(firsts) if label is None else members.setdefault(label, len(firsts))
            if owner == len(firsts):
                firsts.append(position)
            owners[position] = owner
        return owners, firsts

    @property
    def owners(self) -> Sequence[int]:
        """The member that each constraint belongs to, or BACKGROUND."""
        return self._membership[0]

    @property
    def size(self) -> int:
        """The number of members."""
        return len(self._membership[1])

    @cached_property
    def noun(self) -> str:
        """What a member is called."""
        if self.has_choices:
            return "choice"
        return "constraint" if self.non_clauses or any(self.groups.values()) else "clause"

    @cached_property
    def background(self) -> list[int]:
        """The positions of the background."""
        return sorted(
            compress(self.groups, map(eq, self.groups.values(), repeat(BACKGROUND_LABEL)))
        )

    @cached_property
    def numbered(self) -> bool:
        """Whether every member is a numbered group, as in GCNF."""
        return len(self.groups) == len(self.constraints) and all(
            isinstance(label, int) for label in set(self.groups.values())
        )

    def first_position(self, member: int) -> int:
        return self._membership[1][member]

    def label(self, member: int) -> Label | None:
        """A group's label; None for a single constraint."""
        return self.groups.get(self.first_position(member))

    def is_named(self, member: int) -> bool:
        """Whether the member is a group that goes by a name."""
        return not self.has_choices and isinstance(self.label(member), str)

    def describe(self, member: int) -> str:
        label = self.label(member)
        if label is None:
            return self.describe_at(self.first_position(member))
        return f"{'choice' if self.has_choices else 'group'} {self.titles.get(member, label)}"

    def describe_at(self, position: int) -> str:
        return f"{'constraint' if self.is_linear else 'clause'} {position + 1}"

    def positions(self, members: Iterable[int]) -> list[int]:
        """The positions of these members' constraints, in order."""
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
        """Positions, sorted into their members."""
        members: dict[int, list[int]] = {}
        owners = self.owners
        for position in positions:
            members.setdefault(owners[position], []).append(position)
        return members

    @cached_property
    def titles(self) -> dict[int, str]:
        """What people read for each named member: its label, or else its expression."""
        titles = {}
        taken = set(self.groups.values())
        for member in filter(self.is_named, range(self.size)):
            first = self.first_position(member)
            title = str(self.groups[first])
            expression = self.constraints[first]
            if first in self.provenance.unlabelled and isinstance(expression, Expression):
                label, title = title, expression.text()
                while title in taken and title != label:
                    title += f" #{member + 1}"
                taken.add(title)
            titles[member] = title
        return titles

    @cached_property
    def kinds(self) -> "Kinds":
        from qxcnf.formula.kinds import Kinds  # only text for people needs them

        given = {self.owners[position]: kind for position, kind in self.provenance.kinds.items()}
        return Kinds(self.titles, given, self.naming.names.values())

    # Where constraints come from

    def line(self, position: int) -> int:
        """In the file that it was read from; 0 if there is none."""
        return self.provenance.lines[position]

    def source(self, position: int) -> str | None:
        """Where a constraint was added from; None for the formula's own."""
        additions = self.provenance.additions
        added_before = bisect_right(additions, position, key=itemgetter(0))
        return additions[added_before - 1][1] if added_before else None

    def section(self, position: int) -> Section | None:
        """The section that a constraint lies in."""
        sections = self.provenance.sections
        started = bisect_right(sections, position, key=itemgetter(0))
        if started and position < sections[started - 1].stop:
            return sections[started - 1]
        return None

    def long_section(self, position: int) -> Section | None:
        """The section, if its comment heads many constraints rather than remarks on the first."""
        section = self.section(position)
        if section and section.stop - section.start >= LONG_SECTION:
            return section
        return None

    @cached_property
    def background_labels(self) -> dict[int, str]:
        return dict(self.provenance.labelled_background)

    def hard_rule(self, position: int) -> str:
        """The label or heading of a background constraint, or "" if it has none."""
        section = self.section(position)
        return self.background_labels.get(position) or (section.heading if section else "")

    # The encoding

    def encoded(self, is_stopped: Stop = never) -> "Formula":
        """This formula for a SAT solver. Raises UsageError past the size limit, and Stopped."""
        if not self.is_for_cp_sat and self.non_clauses.keys() <= self.encoding.parts.keys():
            return self
        if self._encoded is None:
            self._encoded = self.encoded_from(self.encoding, is_stopped)
        return self._encoded

    def encoded_from(self, earlier: Encoding, is_stopped: Stop = never) -> "Formula":
        """The same, given the encoding of a formula with these variables that this one extends."""
        missing = {at: each for at, each in self.non_clauses.items() if at not in earlier.parts}
        encoding = earlier
        if missing:
            start = replace(earlier, last_variable=max(earlier.last_variable, self.variables, 1))
            encoding = encode(missing, self.naming, start, self._name_at, is_stopped)
        naming = self.naming.with_values(encoding.values) if encoding.values else self.naming
        return Formula(self.content, naming, self.provenance, encoding)

    def encoded_only(self, positions: Collection[int]) -> "Formula":
        """The same, where constraints that are not encoded yet say nothing, but for these."""
        others = dict.fromkeys(self.non_clauses.keys() - positions, NOTHING)
        return self.encoded_from(replace(self.encoding, parts=others | dict(self.encoding.parts)))

    def for_cp_sat(self) -> "Formula":
        if self.is_for_cp_sat:
            return self
        return Formula(self.content, self._own_naming, self.provenance, is_for_cp_sat=True)

    @property
    def _own_naming(self) -> Naming:
        """Without the variables of the encoding."""
        values = self.encoding.values
        return self.naming.without_values(values) if values else self.naming

    def _name_at(self, position: int) -> str:
        if label := self.titles.get(self.owners[position]) or self.groups.get(position):
            return quoted(str(label))
        if rule := self.hard_rule(position):
            return quoted(rule)
        line = self.line(position)
        return f"on line {line}" if line else self.describe_at(position)

    @property
    def last_variable(self) -> int:
        """The highest that `clauses` may hold."""
        return max(self.content.highest_variable, self.encoded().encoding.last_variable)

    def clauses_at(self, positions: Iterable[int]) -> list[Clause]:
        clauses = cast(Sequence[Clause], self.constraints)
        if not self.non_clauses:
            return list(map(clauses.__getitem__, positions))
        encoding = self.encoded().encoding
        found = []
        for position in positions:
            if position in self.non_clauses:
                found += encoding.clauses_at(position)
            else:
                found.append(clauses[position])
        return found

    def clauses_for(self, other: Linear | Expression) -> list[Clause]:
        """Those of a constraint over its variables that is not one of its own."""
        start = Encoding(
            values=self.encoding.values,
            domains=self.encoding.domains,
            last_variable=max(self.variables, self.last_variable),
        )
        return encode({0: other}, self.naming, start, lambda _: "an opposite", never).clauses_at(0)

    @cached_property
    def clause_table(self) -> ClauseTable:
        everything = range(len(self.constraints))
        if not self.non_clauses:
            return ClauseTable(cast(Sequence[Clause], self.constraints), self.owners, everything)
        encoding = self.encoded().encoding
        clauses: list[Clause] = []
        positions: list[int] = []
        for position, constraint in enumerate(self.constraints):
            if isinstance(constraint, Linear | Expression):
                clauses += encoding.clauses_at(position)
            else:
                clauses.append(constraint)
            positions += [position] * (len(clauses) - len(positions))
        owners = list(map(self.owners.__getitem__, positions))
        clauses += encoding.domain_clauses
        owners += [BACKGROUND] * (len(clauses) - len(owners))
        return ClauseTable(clauses, owners, positions)

    @cached_property
    def is_clausal(self) -> bool:
        """Whether each constraint is one clause over the user's variables, in whatever form."""
        if not self.non_clauses:
            return True
        if self.is_for_cp_sat or self.naming.integers:
            return False
        parts = self.encoded().encoding.parts
        statements = ([part.statement for part in parts[at]] for at in self.non_clauses)
        return all(len(own) == 1 and not isinstance(own[0], Linear) for own in statements)

    @cached_property
    def translated_owners(self) -> set[int]:
        """The members whose inequalities come from a translation, and perhaps BACKGROUND."""
        positions = chain(self.provenance.translated, self.encoding.translated)
        owners = {self.owners[position] for position in positions}
        return owners | {BACKGROUND} if self.encoding.domains else owners

    # Derived formulas

    def _with(self, content: Content, naming: Naming, provenance: Provenance) -> "Formula":
        """It keeps the encoding, unless a new variable of the user's needs one of those numbers."""
        derived = Formula(content, naming, provenance, self.encoding, self.is_for_cp_sat)
        if self.encoding.parts and derived.variables > max(self.variables, 1):
            naming = naming.without_values(self.encoding.values)
            return Formula(content, naming, provenance, is_for_cp_sat=self.is_for_cp_sat)
        return derived

    def with_content(self, **changes: Any) -> "Formula":
        return self._with(replace(self.content, **changes), self.naming, self.provenance)

    def with_naming(self, **changes: Any) -> "Formula":
        return self._with(self.content, replace(self.naming, **changes), self.provenance)

    def with_provenance(self, **changes: Any) -> "Formula":
        return self._with(self.content, self.naming, replace(self.provenance, **changes))

    def with_warnings(self, doubts: Iterable[Doubt], strict: bool) -> "Formula":
        """This formula with more warnings. Under `strict` the first is raised as an error."""
        added = tuple(doubts)
        if added and strict:
            raise added[0].error()
        return self.with_provenance(doubts=self.provenance.doubts + added) if added else self

    def only(self, positions: Sequence[int]) -> "Formula":
        """These constraints alone, as single members, over the same variables and names."""
        constraints = [self.constraints[position] for position in positions]
        content = Content(constraints, self.content.highest_variable, is_opb=self.content.is_opb)
        lines = list(map(self.line, positions))
        provenance = Provenance(lines, self.provenance.file, doubts=self.provenance.doubts)
        return Formula(content, self._own_naming, provenance, is_for_cp_sat=self.is_for_cp_sat)

    def without(self, members: Iterable[int]) -> "Formula":
        """This formula with some members gone. The other constraints keep their positions."""
        content = self.content.without(self.positions(members))
        return self._with(content, self.naming, self.provenance)

    def with_members(self, added: Sequence[Constraint]) -> "Formula":
        """This formula, followed by a member for each of these."""
        provenance = self.provenance.followed_by(Provenance([0] * len(added)), "")
        return self._with(self.content.followed_by(added, None), self.naming, provenance)

    def with_background(self, other: "Formula", source: str) -> "Formula":
        """This formula, followed by all constraints of another as background."""
        other = other.in_background(other.groups)
        return self._with(
            self.content.followed_by(other.constraints, BACKGROUND_LABEL),
            self.naming.joined(other.naming),
            self.provenance.followed_by(other.provenance, source),
        )

    def supposing(self, denial: "Formula") -> "Formula":
        """This formula with a background that denies a claim, so that a conflict proves it."""
        first = len(self.constraints)
        extended = self.with_background(denial, SUPPOSED)
        extended = extended.with_content(supposed=range(first, len(extended.constraints)))
        return extended if self.is_for_cp_sat else extended.encoded()

    def in_background(self, positions: Iterable[int]) -> "Formula":
        """This formula with some constraints in the background, where they keep their labels."""
        moved = dict.fromkeys(positions, BACKGROUND_LABEL)
        labelled = [
            (at, label)
            for at in moved
            if isinstance(label := self.groups.get(at), str)
            and at not in self.provenance.unlabelled
        ]
        return self.with_content(groups={**self.groups, **moved}).with_provenance(
            labelled_background=[*self.provenance.labelled_background, *labelled]
        )


def formula_of(
    constraints: Sequence[Constraint], groups: Mapping[int, Label] | None = None
) -> Formula:
    """A formula that comes from no file."""
    content = Content(constraints, highest_variable(constraints), groups or {})
    return Formula(content, Naming(), Provenance([0] * len(constraints)))
