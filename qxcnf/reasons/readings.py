"""Reading a constraint back from its clauses. Its label only says what its author meant.

A count is proved as counting proves its bounds. A rule is proved by the solver's refutation of its
opposite.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from random import Random

from qxcnf import tuning
from qxcnf.answers.derivation import Cardinality, Reading
from qxcnf.counting.bounds import Prover
from qxcnf.counting.pieces import own_in
from qxcnf.model.constraints import Clause
from qxcnf.model.formula import Formula
from qxcnf.model.kinds import sorted_by_kind
from qxcnf.model.labels import has_table_of_names, is_hidden_in_reasons
from qxcnf.quickxplain import quickxplain
from qxcnf.sat.small import SmallSolver

Witness = Callable[[int], set[int] | None]  # a model of the rest of the MUS, if one is found


def readings(formula: Formula, members: list[int], witness: Witness) -> Iterator[Reading]:
    """One member of each kind in a MUS."""
    prover = Prover(tuning.COUNTING_WORK)
    for _, own in sorted_by_kind(formula, members)[: tuning.READ_KINDS]:
        clauses = _clauses(formula, own[0])
        variables = {abs(literal) for literal in chain(*clauses)}
        if not has_table_of_names(formula):
            variables &= own_in(formula)
        variables = {v for v in variables if not is_hidden_in_reasons(formula, v)}
        if count := _count(clauses, variables, prover):
            yield Reading(own[0], count)
        elif rules := list(_rules(formula, own[: tuning.READ_MEMBERS], witness)):
            yield min(rules, key=lambda reading: len(reading.statement))


def _clauses(formula: Formula, member: int) -> list[Clause]:
    return [formula.clauses[position] for position in formula.positions([member])]


def _count(clauses: list[Clause], variables: set[int], prover: Prover) -> Cardinality | None:
    """The count over all these variables that the clauses imply, if no sample shows more."""
    if len(clauses) == 1 and len(variables) > tuning.READ_LITERALS:
        return None  # it is read as a rule, at far less cost
    bounds = [b for b in prover.at_most(clauses, variables, 0) if len(b.literals) == len(variables)]
    if not bounds:
        return None
    literals = bounds[0].literals
    lower = (b.negated().limit for b in bounds if set(b.negated().literals) == set(literals))
    count = Cardinality(literals, max(lower, default=0), bounds[0].limit)
    if count.least > count.most:
        return None
    solver = SmallSolver(clauses, tuning.FOR_EASY_CALLS)
    random = Random(0)
    for sample in range(tuning.READ_SAMPLES):
        true = set(random.sample(literals, count.least if sample % 4 == 0 else count.most))
        if not solver.solve([x if x in true else -x for x in literals], tuning.GUESS_CONFLICTS):
            return None
    return count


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
        return solver.solve(some, tuning.GUESS_CONFLICTS) is False

    if is_refuted([]):
        return None
    if len(literals) <= tuning.READ_LITERALS:
        return quickxplain(literals, is_refuted)
    return solver.core() if is_refuted(literals) else None
