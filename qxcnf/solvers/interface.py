"""The one question that a search asks of a solver: are these members satisfiable?"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, KeysView, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple, Protocol

from qxcnf.formula.constraints import Clause
from qxcnf.formula.linear import Values
from qxcnf.formula.subformula import Subformula

if TYPE_CHECKING:
    from qxcnf.answers.shortage import Shortage

Work = Literal["conflicts", "propagations", "visits"]  # the last are counting's, to literals


class Core(NamedTuple):
    """The soft members that a refutation has used."""

    members: list[int]
    shortage: "Shortage | None" = None  # the sum, if that is the refutation


class Clauses(Protocol):
    """What only a solver that has clauses can do. A search skips such steps with any other."""

    def add_clause(self, clause: Sequence[int]) -> None: ...
    def new_variable(self) -> int: ...
    def falsifying(self, clauses: list[Clause]) -> list[int]: ...
    def require_one_of(self, members: Iterable[int]) -> None: ...
    def set_phases(self, literals: list[int]) -> None: ...
    def prefer_present(self) -> None: ...
    def conflicts_at_once(self, literals: list[int]) -> bool: ...
    def true_among(self, literals: set[int]) -> set[int]: ...


class Solver(ABC):
    """It holds a subformula. The soft members can be left out of a call, and all else is hard."""

    part: Subformula

    @property
    @abstractmethod
    def soft(self) -> KeysView[int]:
        """The members that can be left out, and have not been fixed."""

    @property
    def clauses(self) -> Clauses | None:
        return None

    @abstractmethod
    def solve(
        self,
        present: Iterable[int] = (),
        conflicts: int | None = None,
        literals: Iterable[int] = (),
    ) -> bool | None:
        """Whether the hard part and these members have a model in which the literals are true.

        After True ask for the `model`, and after False for the `core`, before any other call.
        None means "not within this budget of conflicts".
        """

    @abstractmethod
    def model(self) -> set[int]:
        """The true literals, one for each variable of the subformula."""

    def values(self) -> Values:
        """The last model, in the variables of the formula."""
        literals = map(self.part.original_literals.__getitem__, self.model())
        return self.part.source.formula.naming.values_under(literals) if self.part.source else {}

    def broken(self, members: Iterable[int]) -> Iterator[int]:
        """Those of these members that the last model falsifies."""
        return self.part.broken(members, self.model())

    @abstractmethod
    def core(self) -> Core:
        """Members of the last call that conflict with the hard part."""

    @abstractmethod
    def fix(self, member: int, present: bool) -> None:
        """Make a soft member hard, or remove it for good."""

    @abstractmethod
    def work(self, kind: Work) -> int:
        """That of all calls so far."""


class Wrapper(Solver):
    """A solver that passes everything on to another. A subclass changes what it must."""

    def __init__(self, inner: Solver) -> None:
        self.inner = inner
        self.part = inner.part

    @property
    def soft(self) -> KeysView[int]:
        return self.inner.soft

    @property
    def clauses(self) -> Clauses | None:
        return self.inner.clauses

    def model(self) -> set[int]:
        return self.inner.model()

    def broken(self, members: Iterable[int]) -> Iterator[int]:
        return self.inner.broken(members)

    def core(self) -> Core:
        return self.inner.core()

    def fix(self, member: int, present: bool) -> None:
        self.inner.fix(member, present)

    def work(self, kind: Work) -> int:
        return self.inner.work(kind)
