"""What a formula's variables are called, and which of them an encoder made up."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace


@dataclass(frozen=True, eq=False, repr=False)
class Naming:
    names: Mapping[int, str] = field(default_factory=dict)
    second_names: Sequence[tuple[int, str]] = ()  # variables with further names
    declared_variables: int = 0
    marked_helpers: frozenset[int] = frozenset()  # variables whose name has a `$` mark
    declared_helpers: frozenset[int] = frozenset()  # by a pattern of the user's, or by our encoders
    valued_options: frozenset[int] = frozenset()  # Kconfig options that hold a number or a string
    set_options: frozenset[str] = frozenset()  # names that the user sets to y, m or n
    integers: tuple[str, ...] = ()  # CPMpy's; as clauses, each has variables such as `start=6`
    booleans: frozenset[int] = frozenset()  # CPMpy's, which are the user's whatever their names
    arbitrary: frozenset[int] = frozenset()  # those that the file gave a name and no number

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
