"""The clauses of some members and of the background, with variables numbered for a solver."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, compress
from operator import mul
from typing import NamedTuple

from qxcnf.formula.constraints import BACKGROUND, Clause, literal_table
from qxcnf.formula.flips import DenseFlips, Occurrences
from qxcnf.formula.formula import Formula
from qxcnf.formula.packed import PackedClauses

# Variables are not renumbered for a few members if over this share of the clauses is background.
# Higher renumbers more often, which takes time and makes models shorter.
BACKGROUND_SHARE = 0.5
# The most variables times clauses, in bits, for counting true literals in bit sets. Higher speeds
# up rotation on larger dense formulas, with more memory.
DENSE_BITS = 1 << 28


def used_variables(clauses: Sequence[Clause]) -> list[int]:
    return sorted(set(map(abs, set(chain.from_iterable(clauses)))))


def _stand_ins(positions: Iterable[int]) -> list[Clause]:
    """CP-SAT takes constraints as they are. A search sees each as a unit clause with its index."""
    return [(position + 1,) for position in positions]


class Source(NamedTuple):
    """The formula that some clauses come from, and its number for each of their variables."""

    formula: Formula
    numbers: Sequence[int]

    @classmethod
    def of(cls, formula: Formula) -> "Source":
        if formula.is_for_cp_sat:
            return cls(formula, range(len(formula.constraints) + 1))
        return cls(formula.encoded(), range(max(formula.variables, formula.last_variable) + 1))


class Subformula:
    """Clauses with their owners. Members keep their numbers, and variables are renumbered.

    Solvers cut literals to 32 bits and spend memory on every number up to the highest.
    """

    def __init__(
        self,
        clauses: Sequence[Clause],
        owners: Sequence[int],
        variables: int,
        source: Source | None = None,
    ) -> None:
        self.clauses = clauses
        self.owners = owners
        self.variables = variables
        self.source = source
        self.lineage = object()  # shared by parts in which a member has the same number

    @classmethod
    def of(cls, formula: Formula) -> "Subformula":
        if formula.is_for_cp_sat:
            size = len(formula.constraints)
            return cls(_stand_ins(range(size)), formula.owners, size, Source.of(formula))
        clauses, owners, _ = formula.clause_table
        if formula.last_variable <= len(clauses):  # dense enough as it is
            return cls(clauses, owners, formula.last_variable, Source.of(formula))
        return cls.renumbered(clauses, owners, Source.of(formula))

    @classmethod
    def at(
        cls, formula: Formula, members: Iterable[Iterable[int]], fixed: Iterable[int] = ()
    ) -> "Subformula":
        """A member for each list of positions, with those in `fixed` as the background."""
        clauses_at = _stand_ins if formula.is_for_cp_sat else formula.clauses_at
        clauses: list[Clause] = []
        owners: list[int] = []
        for member, positions in enumerate(members):
            clauses += clauses_at(positions)
            owners += [member] * (len(clauses) - len(owners))
        clauses += [*clauses_at(fixed), *formula.encoding.domain_clauses]
        owners += [BACKGROUND] * (len(clauses) - len(owners))
        return cls.renumbered(clauses, owners, Source.of(formula))

    @classmethod
    def renumbered(
        cls, clauses: Sequence[Clause], owners: Sequence[int], source: Source | None = None
    ) -> "Subformula":
        used = used_variables(clauses)
        numbers = {variable: number for number, variable in enumerate(used, 1)}
        numbers.update({-variable: -number for variable, number in numbers.items()})
        renumber = numbers.__getitem__
        if source:
            source = Source(source.formula, [0, *map(source.numbers.__getitem__, used)])
        return cls([tuple(map(renumber, clause)) for clause in clauses], owners, len(used), source)

    def restricted(self, flags: bytes | bytearray) -> "Subformula":
        """The clauses whose owner is flagged; the background's flag is the last."""
        keep = bytes(map(flags.__getitem__, self.owners))
        if isinstance(self.clauses, PackedClauses):
            clauses = list(self.clauses.selected(keep))
        elif 0 in keep:
            clauses = list(compress(self.clauses, keep))
        else:
            return self
        part = self.renumbered(clauses, list(compress(self.owners, keep)), self.source)
        part.lineage = self.lineage
        return part

    def of_members(self, members: list[int], hard: Iterable[int] = ()) -> "Subformula":
        """These members, numbered by their place in the list. `hard` ones join the background."""
        owned = [self.clauses_of[member] for member in members]
        owners = [place for place, clauses in enumerate(owned) for _ in clauses]
        owned += map(self.clauses_of.__getitem__, hard)
        clauses = [*chain.from_iterable(owned), *self.background]
        owners += [BACKGROUND] * (len(clauses) - len(owners))
        if len(self.background) > BACKGROUND_SHARE * len(self.clauses):
            return Subformula(clauses, owners, self.variables, self.source)
        return self.renumbered(clauses, owners, self.source)

    @cached_property
    def original_literals(self) -> Sequence[int]:
        """For each literal, the formula's. Index from either end."""
        numbers = (self.source.numbers if self.source else range(self.variables + 1))[1:]
        variables = numbers[: self.variables]
        return literal_table(variables)

    @cached_property
    def own_literals(self) -> dict[int, int]:
        """For each literal of the formula that is here, the one that stands for it."""
        original = self.original_literals
        return {original[x]: x for v in range(1, self.variables + 1) for x in (v, -v)}

    def original_clauses(self) -> Sequence[Clause]:
        if self.source is None or isinstance(self.source.numbers, range):
            return self.clauses
        original = self.original_literals.__getitem__
        return [tuple(map(original, clause)) for clause in self.clauses]

    @cached_property
    def background(self) -> list[Clause]:
        return list(compress(self.clauses, map(BACKGROUND.__eq__, self.owners)))

    @property
    def has_clauses(self) -> bool:
        """Whether its clauses say all, or only stand for constraints."""
        return not (self.source and self.source.formula.is_for_cp_sat)

    @property
    def has_background(self) -> bool:
        return BACKGROUND in self.owners

    @cached_property
    def clauses_of(self) -> dict[int, list[Clause]]:
        """The clauses of each member, and none of the background."""
        members: dict[int, list[Clause]] = {}
        owned = zip(self.clauses, self.owners, strict=True)
        for clause, owner in compress(owned, map(BACKGROUND.__ne__, self.owners)):
            members.setdefault(owner, []).append(clause)
        return members

    @cached_property
    def occurrences(self) -> Occurrences:
        """For each literal, the clauses that hold it and their owners. Index from either end."""
        clauses: list[list[Clause]] = [[] for _ in range(2 * self.variables + 1)]
        owners: list[list[int]] = [[] for _ in clauses]
        for clause, owner in zip(self.clauses, self.owners, strict=True):
            for literal in clause:
                clauses[literal].append(clause)
                owners[literal].append(owner)
        return clauses, owners

    @cached_property
    def scan_length(self) -> float:
        """How many clauses hold a literal, on average over its occurrences."""
        lengths = list(map(len, self.occurrences[1]))
        return float(sum(map(mul, lengths, lengths)) / max(sum(lengths), 1))

    @cached_property
    def is_dense(self) -> bool:
        """Whether a scan would see more clauses than there are variables, so counting is faster."""
        fits = self.variables * len(self.clauses) < DENSE_BITS
        return self.scan_length > self.variables and fits

    @cached_property
    def dense_flips(self) -> DenseFlips:
        return DenseFlips(self.clauses, self.owners, self.variables)

    def broken(self, members: Iterable[int], true: set[int]) -> Iterator[int]:
        """Those of these members that have a clause with none of the literals in `true`."""
        return (m for m in members if any(map(true.isdisjoint, self.clauses_of[m])))

    def falsified(self, true: set[int]) -> set[int]:
        """The owners of the clauses that have none of the literals in `true`."""
        return set(compress(self.owners, map(true.isdisjoint, self.clauses)))
