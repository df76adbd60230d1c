"""The reason for a conflict in a skeleton with CPMpy's expressions."""

from collections import Counter
from collections.abc import Iterator

from qxcnf import tuning
from qxcnf.answers.derivation import ConstraintReason, ConstraintStep, Reading
from qxcnf.answers.integers import IntegerReason
from qxcnf.answers.results import Result, members_of
from qxcnf.formula.constraints import TAUTOLOGY
from qxcnf.formula.formula import Formula
from qxcnf.reasons.by_constraint import constraints_of
from qxcnf.reasons.integers.domains import needed_domains
from qxcnf.reasons.integers.rules import rules_of
from qxcnf.reasons.integers.steps import steps_for
from qxcnf.reasons.integers.sums import sum_of
from qxcnf.search.board import Board
from qxcnf.search.mus.inner import needed_parts
from qxcnf.solvers.counting.state import Counting
from qxcnf.solvers.cpsat.solver import engine_for


def tell_in_integers(
    formula: Formula, mus: Result, board: Board
) -> Iterator[ConstraintReason | IntegerReason]:
    """Yield the constraints that take part, and then ever more of the reason."""
    members = list(members_of(formula, mus))
    parts = [[at] for at in formula.background if formula.clauses[at] != TAUTOLOGY]
    if parts:
        parts = needed_parts(formula, parts, formula.positions(members), board.tally, Counting())
    constraints = constraints_of(formula, members, parts)
    yield ConstraintReason((ConstraintStep(tuple(constraints), ()),), _readings(formula, members))
    rules = rules_of(formula, constraints)
    if not rules:
        return
    reason = IntegerReason()
    if found := sum_of(formula, rules):
        reason = IntegerReason(sum=found[0], domains=found[1])
        yield reason
    if 1 < len(rules) <= tuning.CHAIN_CONSTRAINTS:
        steps = steps_for(rules, engine_for(formula))
        uses = Counter(constraint for step in steps for constraint in step.constraints)
        is_creeping = max(uses.values(), default=0) > 1
        if not (reason.sum and is_creeping):
            reason = reason._replace(steps=steps)
            yield reason
    if not reason.sum:
        yield reason._replace(domains=needed_domains(rules))


def _readings(formula: Formula, members: list[int]) -> tuple[Reading, ...]:
    firsts = (own[0] for _, own in formula.kinds.merged(members))
    texts = ((m, formula.provenance.expressions.get(formula.first_clause(m))) for m in firsts)
    return tuple(Reading(member, text, is_all=True) for member, text in texts if text)
