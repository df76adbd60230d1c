"""Reading a constraint back from its clauses. Its label only says what its author meant.

A count is proved as counting proves its bounds, and a rule by the solver's refutation of its
opposite. Either is a reading only if this conflict uses it: the member's witness breaks it. That
needs no test if it is all that the member says, since the witness breaks the member.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain

from qxcnf import tuning
from qxcnf.answers.reason import Cardinality, ConstraintStep, NearMiss, Reading
from qxcnf.answers.shortage import Bound, Shortage
from qxcnf.formula.constraints import BACKGROUND, Clause, holds, variables_of
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import has_table_of_names, is_hidden_in_reasons
from qxcnf.formula.linear import Linear, Relation
from qxcnf.formula.subformula import used_variables
from qxcnf.quickxplain import quickxplain
from qxcnf.reasons.converse import as_count, is_all_that_they_say, seems_all_that_they_say
from qxcnf.search.mus.inner import Witnesses
from qxcnf.solvers.counting.bounds import BoundReader
from qxcnf.solvers.counting.cache import BoundCache
from qxcnf.solvers.counting.encodings import own_in
from qxcnf.solvers.sat.small import SmallSolver

# Members of a kind whose rules are compared. Higher finds a shorter rule more often.
READ_MEMBERS = 3
# The most literals from which a rule is minimised, in quadratic time. Beyond it, the core serves.
READ_LITERALS = 500

Witness = Callable[[int], set[int] | None]  # a model of the rest of the MUS, if one is found


class Reader:
    """For a MUS, and the positions of the background that it needs."""

    def __init__(
        self,
        formula: Formula,
        members: list[int],
        background: list[int],
        witness: Witness,
        cache: BoundCache,
    ) -> None:
        self._formula = formula
        self._members = members
        self._witness = witness
        self._cache = cache
        self._reader = BoundReader(cache.read_bounds, tuning.COUNTING_WORK)
        parts = [*(formula.positions([member]) for member in members), background]
        variables = (used_variables(formula.clauses_at(part)) for part in parts)
        self._users = Counter(chain.from_iterable(variables))

    def readings(self, shortage: Shortage | None) -> Iterator[Reading]:
        """One member of each kind."""
        for _, own in self._formula.kinds.merged(self._members)[: tuning.READ_KINDS]:
            if self._formula.is_as_written(own[0]):
                continue
            if reading := _in_sum(own[0], shortage) or self._as_count(own[0]):
                yield reading
            elif rules := list(_rules(self._formula, own[:READ_MEMBERS], self._witness)):
                yield min(rules, key=lambda reading: len(reading.statement))

    def _as_count(self, member: int) -> Reading | None:
        formula = self._formula
        clauses = _clauses(formula, member)
        variables = set(used_variables(clauses))
        helpers = {variable for variable in variables if is_hidden_in_reasons(formula, variable)}
        counted = variables - helpers
        if not has_table_of_names(formula):
            counted &= own_in(formula, self._cache)
        count = _count(clauses, counted, self._reader)
        if count is None:
            return None
        is_closed = counted | helpers == variables and all(self._users[h] == 1 for h in helpers)
        if is_closed and is_all_that_they_say(clauses, count):
            return Reading(member, count, is_all=True)
        return Reading(member, count) if _breaks(self._witness(member) or set(), count) else None


def _in_sum(member: int, shortage: Shortage | None) -> Reading | None:
    """Its bound with weights, if the sum has no other of it. Its witness meets all the rest."""
    if shortage is None:
        return None
    sides: list[tuple[Relation, Bound]] = [(">=", bound) for bound in shortage.demands]
    sides += [("<=", bound) for bound in shortage.supplies]
    own = [(relation, bound) for relation, bound in sides if member in bound.owners]
    if len(own) != 1 or not own[0][1].weights:
        return None
    relation, bound = own[0]
    return Reading(member, Linear(bound.literals, bound.weights, relation, bound.limit))


def _clauses(formula: Formula, member: int) -> list[Clause]:
    return formula.clauses_at(formula.positions([member]))


def _count(clauses: list[Clause], variables: set[int], reader: BoundReader) -> Cardinality | None:
    """The count over all these variables that the clauses imply."""
    if len(clauses) == 1 and len(variables) > READ_LITERALS:
        return None  # it is read as a rule, at far less cost
    bounds = reader.at_most(clauses, variables, 0)
    bounds = [b for b in bounds if len(b.literals) == len(variables) and not b.weights]
    if not bounds:
        return None
    count = as_count(bounds)
    # A count with much more to it would mislead.
    return count if seems_all_that_they_say(clauses, count) else None


def _breaks(true: set[int], count: Cardinality) -> bool:
    """Whether the count fails under these literals, whatever the other variables are."""
    on = sum(literal in true for literal in count.literals)
    possible = sum(-literal not in true for literal in count.literals)
    return on > count.most or possible < count.least


def _rules(formula: Formula, members: list[int], witness: Witness) -> Iterator[Reading]:
    """For each member a clause that it implies, and that the rest of the MUS can make false."""
    for member in members:
        solver = SmallSolver(_clauses(formula, member), tuning.FOR_EASY_CALLS)
        true = witness(member) or set()
        own = (v for v in solver.variables if not is_hidden_in_reasons(formula, v))
        values = [literal for v in own for literal in (v, -v) if literal in true]
        if needed := _refuted_part(solver, values):
            yield Reading(member, tuple(-literal for literal in needed))


def _refuted_part(solver: SmallSolver, literals: list[int]) -> list[int] | None:
    def is_refuted(some: Sequence[int]) -> bool:
        return solver.solve(some, tuning.READ_CONFLICTS) is False

    if is_refuted([]):
        return None
    if len(literals) <= READ_LITERALS:
        return quickxplain(literals, is_refuted)
    return solver.core() if is_refuted(literals) else None


def near_miss(formula: Formula, last: ConstraintStep, witnesses: Witnesses) -> NearMiss | None:
    """For a last step that names several members. One of the rarest kind is the likeliest slip."""
    members = [each.member for each in last.constraints if each.member != BACKGROUND]
    if len(members) < 2:
        return None
    shares = formula.kinds.among(members)
    member = members[-1]
    if shares:
        member = min(reversed(shares), key=lambda share: len(share.members)).members[-1]
    positions = formula.positions([member])
    if formula.non_clauses.keys().isdisjoint(positions) and not formula.is_for_cp_sat:
        for reading in _rules(formula, [member], witnesses):
            assert not isinstance(reading.statement, Cardinality | Linear)
            return NearMiss(member, {abs(x): int(x < 0) for x in reading.statement})
        return None
    values = witnesses.values(member)
    if values is None:
        return None
    integers = formula.naming.integers
    for position in positions:
        variables = variables_of(formula.constraints[position])
        own = {v: values.get(v, integers[v].low if v in integers else 0) for v in variables}
        if own and not holds(formula.constraints[position], own):
            return NearMiss(member, own, position)
    return None
