"""What a formula's variables are called, and which of them an encoder made up."""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from qxcnf.formula.constraints import Integer


class ValueOf(NamedTuple):
    """What a Boolean of an encoding says: that this integer has this value."""

    integer: int
    value: int


@dataclass(frozen=True, eq=False, repr=False)
class Naming:
    names: Mapping[int, str] = field(default_factory=dict)
    second_names: Sequence[tuple[int, str]] = ()  # variables with further names
    declared_variables: int = 0
    marked_helpers: frozenset[int] = frozenset()  # variables whose name has a `$` mark
    declared_helpers: frozenset[int] = frozenset()  # by a pattern of the user's, or by our encoders
    valued_options: frozenset[int] = frozenset()  # Kconfig options that hold a number or a string
    set_options: frozenset[str] = frozenset()  # names that the user sets to y, m or n
    integers: Mapping[int, Integer] = field(default_factory=dict)  # they are not among `names`
    values: Mapping[int, ValueOf] = field(default_factory=dict)  # Booleans such as `start=6`
    booleans: frozenset[int] = frozenset()  # of expressions: the user's, whatever their names
    arbitrary: frozenset[int] = frozenset()  # those that the file gave a name and no number

    def values_under(self, literals: Iterable[int]) -> dict[int, int]:
        """Those of the Booleans, and of the integers that they encode."""
        values = {abs(literal): int(literal > 0) for literal in literals}
        values.update(meaning for boolean, meaning in self.values.items() if values.get(boolean))
        return values

    def with_values(self, values: Mapping[int, ValueOf]) -> "Naming":
        names = {v: f"{self.integers[of].name}={value}" for v, (of, value) in values.items()}
        return replace(self, names={**self.names, **names}, values={**self.values, **values})

    def without_values(self, values: Container[int]) -> "Naming":
        return replace(
            self,
            names={v: name for v, name in self.names.items() if v not in values},
            values={v: value for v, value in self.values.items() if v not in values},
        )

    def renumbered(self, literal_for: Callable[[int], int]) -> "Naming":
        def numbers(variables: frozenset[int]) -> frozenset[int]:
            return frozenset(abs(literal_for(variable)) for variable in variables)

        return replace(
            self,
            names={abs(literal_for(v)): name for v, name in self.names.items()},
            second_names=[(abs(literal_for(v)), name) for v, name in self.second_names],
            marked_helpers=numbers(self.marked_helpers),
            valued_options=numbers(self.valued_options),
            arbitrary=numbers(self.arbitrary),
        )

    def joined(self, other: "Naming") -> "Naming":
        """With another formula's names for the variables that have none here."""
        return replace(
            self,
            names={**other.names, **self.names},
            second_names=[*self.second_names, *other.second_names],
            declared_variables=max(self.declared_variables, other.declared_variables),
            marked_helpers=self.marked_helpers | other.marked_helpers.difference(self.names),
            declared_helpers=self.declared_helpers | other.declared_helpers,
            valued_options=self.valued_options | other.valued_options.difference(self.names),
            arbitrary=self.arbitrary | other.arbitrary.difference(self.names),
        )
