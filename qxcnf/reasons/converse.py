"""Proving that a count is all that some clauses say: whatever meets it extends to a model.

Each helper is given a definition, "true only where some clause needs it, given the variables before
it". If the count and the definitions imply every clause, the definitions are that extension. This
is sound in any order of the helpers. The proof succeeds in the order in which the encoder computes.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from itertools import count, product
from random import Random

from qxcnf import tuning
from qxcnf.answers.reason import Cardinality
from qxcnf.answers.shortage import Bound
from qxcnf.formula.constraints import Clause, highest_variable
from qxcnf.formula.subformula import used_variables
from qxcnf.solvers.sat.counters import COUNTERS, at_least
from qxcnf.solvers.sat.small import SmallSolver

# Assignments within its bounds that a constraint must allow, or else a rule is read in place of the
# count. Higher notices rarer exceptions.
READ_SAMPLES = 64
# Conflicts for each proof of the same for more literals. Higher writes "says" of larger counts.
CONVERSE_CONFLICTS = 2000


def as_count(bounds: Sequence[Bound]) -> Cardinality:
    """The first upper bound, with any other that bounds the same literals from below."""
    first = bounds[0]
    lower = (b.negated().limit for b in bounds if set(b.negated().literals) == set(first.literals))
    return Cardinality(first.literals, max(lower, default=0), first.limit)


def is_all_that_they_say(clauses: Sequence[Clause], statement: Cardinality) -> bool:
    """False if it is not, or if the proof takes too long. Other variables than its own are free."""
    literals, least, most = statement
    if len(literals) <= tuning.READ_ALL_ASSIGNMENTS:
        return _by_trying_all(clauses, statement)
    helpers = sorted(set(used_variables(clauses)).difference(map(abs, literals)))
    for order, counter in product(_orders(clauses, helpers), COUNTERS):
        circuit = _some_clause_fails(clauses, order)
        for some, limit in ((literals, least), ([-x for x in literals], len(literals) - most)):
            if limit:
                top = max(highest_variable(circuit), highest_variable(clauses))
                circuit += at_least(some, limit, top, counter)
        if SmallSolver(circuit, tuning.FOR_BOUNDS).solve((), CONVERSE_CONFLICTS) is False:
            return True
    return False


def seems_all_that_they_say(clauses: Sequence[Clause], statement: Cardinality) -> bool:
    """Whether the clauses allow some random assignments that meet the count. It proves nothing."""
    literals, least, most = statement
    if least > most:
        return False
    solver = SmallSolver(clauses, tuning.FOR_EASY_CALLS)
    random = Random(0)
    for sample in range(READ_SAMPLES):
        true = set(random.sample(literals, least if sample % 4 == 0 else most))
        if not solver.solve([x if x in true else -x for x in literals], tuning.READ_CONFLICTS):
            return False
    return True


def _by_trying_all(clauses: Sequence[Clause], statement: Cardinality) -> bool:
    solver = SmallSolver(clauses, tuning.FOR_EASY_CALLS)
    for values in product(*((literal, -literal) for literal in statement.literals)):
        on = len(set(values).intersection(statement.literals))
        is_allowed = statement.least <= on <= statement.most
        if is_allowed and not solver.solve(values, tuning.READ_CONFLICTS):
            return False
    return True


def _orders(clauses: Sequence[Clause], helpers: list[int]) -> Iterator[list[int]]:
    """The helpers so that each follows those that imply it, or else by their numbers."""
    before: dict[int, set[int]] = {helper: set() for helper in helpers}
    for clause in clauses:
        for head in before.keys() & clause:
            before[head].update(-literal for literal in clause if -literal in before)
    with suppress(CycleError):
        yield list(TopologicalSorter(before).static_order())
        return
    yield helpers


def _some_clause_fails(clauses: Sequence[Clause], order: list[int]) -> list[Clause]:
    """The definitions of the helpers in this order, and that one of the clauses is false."""
    rank = {helper: place for place, helper in enumerate(order, 1)}
    fresh = count(highest_variable(clauses) + 1)
    circuit: list[Clause] = []
    needs: dict[int, list[int]] = {helper: [] for helper in order}
    failures = []
    for clause in clauses:
        last = max(clause, key=lambda literal: rank.get(abs(literal), 0), default=0)
        # The flag is true only if the clause is false, apart from the helper that it defines.
        flag = next(fresh)
        if last in needs and -last not in clause:
            needs[last].append(flag)
            circuit.append(clause)
            circuit += [(-flag, -literal) for literal in clause if literal != last]
        else:
            failures.append(flag)
            circuit += [(-flag, -literal) for literal in clause]
    circuit += [(-helper, *flags) for helper, flags in needs.items()]
    return [*circuit, tuple(failures)]
