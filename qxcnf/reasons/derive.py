"""Why a MUS conflicts: a short derivation of the empty clause."""

from collections.abc import Iterator
from itertools import chain

from qxcnf import tuning
from qxcnf.answers.derivation import (
    MAX_STEPS,
    Constraint,
    ConstraintReason,
    ConstraintStep,
    Detail,
    Resolvent,
    Step,
    Story,
    cited,
    replay,
)
from qxcnf.answers.integers import IntegerReason
from qxcnf.answers.results import Result, members_of
from qxcnf.answers.shortage import Shortage, in_authors_numbers
from qxcnf.errors import SearchError
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import is_hidden_in_reasons
from qxcnf.options import Options
from qxcnf.reasons.by_constraint import background_parts, constraints_of, reason_by_constraint
from qxcnf.reasons.candidates import by_case_splits, candidates, length
from qxcnf.reasons.elimination import without_helpers
from qxcnf.reasons.readings import Reader
from qxcnf.reasons.sums import Sums
from qxcnf.search.board import Board
from qxcnf.search.mus.inner import Witnesses, needed_clauses, needed_parts
from qxcnf.solvers.counting.knowledge import Knowledge
from qxcnf.solvers.counting.state import Counting
from qxcnf.solvers.sat.small import SmallSolver
from qxcnf.solvers.tally import Tally

Finding = Shortage | ConstraintReason | IntegerReason | Story


def tell(
    formula: Formula,
    mus: Result,
    detail: Detail,
    board: Board,
    background: list[int] | None = None,
) -> Iterator[Finding]:
    """Yield those wanted: the sum, the reason by constraint, by clause, and without helpers.

    `background` is the positions of enough of it, if that is known to be less than all.
    """
    if background is None:
        background = formula.background
    members = list(members_of(formula, mus))
    is_counted = mus.shortage is not None
    counting = Counting.after(mus)
    shortage = mus.shortage or _sum(
        formula, constraints_of(formula, members, [background]), counting.knowledge
    )
    if shortage and in_authors_numbers(formula, shortage):
        yield shortage
    has_groups = not formula.has_choices and any(map(formula.label, members))
    # Step by step, the clauses of an inequality would speak of our own helpers.
    has_linear = bool(formula.constraints.runs)
    if has_linear or (has_groups and detail is not Detail.PROGRAM):
        yield from _by_constraint(formula, mus, background, shortage, counting, board.tally)
    if has_linear or not mus.is_mus:
        return
    if detail is Detail.SCREEN and any(map(formula.is_named, members)):
        return
    steps: tuple[Step, ...] = ()
    if not is_counted or _is_soon_refuted(formula, [*formula.positions(members), *background]):
        steps = derive(formula, members, background, board)
    yield Story(steps)
    if (
        steps
        and detail is not Detail.PROGRAM
        and (story := _without_helpers(formula, steps, board.tally))
    ):
        yield story


def _by_constraint(
    formula: Formula,
    mus: Result,
    background: list[int],
    shortage: Shortage | None,
    counting: Counting,
    tally: Tally,
) -> Iterator[ConstraintReason]:
    """The steps, and then the same with what each kind of constraint says."""
    members = list(members_of(formula, mus))
    knowledge = counting.knowledge
    parts = background_parts(formula, background)
    if shortage and (mus.shortage or formula.linear):  # single facts would only blur the sum
        if not any(BACKGROUND in bound.owners for bound in shortage.bounds):
            parts = []
        constraints = constraints_of(formula, members, parts)
        reason = ConstraintReason((ConstraintStep(tuple(constraints), ()),))
    else:
        parts = needed_parts(formula, parts, formula.positions(members), tally, counting)
        reason = reason_by_constraint(formula, constraints_of(formula, members, parts), knowledge)
    yield reason
    needed = list(chain(*parts))
    conflicts = tuning.WITNESS_CONFLICTS if mus.shortage else tuning.TEXT_CONFLICTS
    witnesses = Witnesses(formula, members, needed, counting, conflicts)
    reader = Reader(formula, members, needed, witnesses, knowledge)
    yield reason._replace(readings=tuple(reader.readings(shortage or reason.steps[-1].shortage)))


def _sum(formula: Formula, constraints: list[Constraint], knowledge: Knowledge) -> Shortage | None:
    """The shortage that a MUS is, though its search did not count. This must not take long."""
    positions = [position for each in constraints for position in each.positions]
    starts = formula.as_written(positions)
    if len(starts) > tuning.SUM_CLAUSES:
        return None
    has_weights = any(formula.linear[at].has_weights for at in formula.linear.keys() & starts)
    solver = SmallSolver([formula.clauses[at] for at in positions], tuning.FOR_EASY_CALLS)
    if not has_weights and solver.is_refuted_by_propagation():
        return None  # a chain says it better
    shortage = Sums(formula, constraints, (), knowledge, tuning.SUM_WORK).of_all()
    if shortage is None or not shortage.is_telling or shortage.spreads_weights:
        return None
    return in_authors_numbers(formula, shortage)


def _is_soon_refuted(formula: Formula, positions: list[int]) -> bool:
    solver = SmallSolver([formula.clauses[at] for at in positions], tuning.FOR_REFUTING)
    return solver.solve(conflicts=tuning.STEPS_CONFLICTS) is False


def derive(
    formula: Formula, members: list[int], background: list[int], board: Board
) -> tuple[Step, ...]:
    """Checked steps, or none if there would be too many."""
    positions = sorted([*formula.positions(members), *background])
    # If the background is cut down, some of every member stays, as each member is necessary.
    steps = _shortest(formula, positions, len(positions) == len(members), board.tally)
    if steps:
        owners = {formula.owners[position] for position in _cited_positions(steps)}
        if owners - {BACKGROUND} != set(members):
            raise SearchError("internal fault: the reason does not refute exactly the MUS")
    return steps


def _shortest(
    formula: Formula, positions: list[int], is_minimal: bool, tally: Tally
) -> tuple[Step, ...]:
    steps = by_case_splits(formula, positions, effort=0)
    if not steps:
        if not is_minimal:
            positions = needed_clauses(formula, positions, [], Options(), tally)
        steps = min(candidates(formula, positions, tally), key=length, default=[])
    if not 0 < len(steps) <= MAX_STEPS:
        return ()
    _check(formula, steps)
    return tuple(steps)


def _without_helpers(formula: Formula, steps: tuple[Step, ...], tally: Tally) -> Story | None:
    positions = _cited_positions(steps)
    helpers = _hidable_helpers(formula, positions)
    if not helpers or len(positions) > tuning.HELPER_CLAUSES:
        return None
    given = [Resolvent(formula.clauses[position], (position,)) for position in positions]
    rules = without_helpers(given, helpers)
    resolvents = tuple(rule for rule in rules if len(rule.origins) > 1)
    extended = formula.with_constraints(
        clauses=[*formula.clauses, *(rule.clause for rule in resolvents)]
    )
    usable = [rule.origins[0] for rule in rules if len(rule.origins) == 1]
    usable += range(len(formula.clauses), len(extended.clauses))
    plain = _shortest(extended, usable, False, tally)
    if not plain or length(plain) > tuning.HELPER_LENGTH * length(steps):
        return None
    return Story(plain, resolvents)


def _hidable_helpers(formula: Formula, positions: list[int]) -> set[int]:
    """The helpers in these clauses, but for those that the user has chosen, assumed or asked of."""
    variables: set[int] = set()
    users_own: set[int] = set()
    for position in positions:
        clause = formula.clauses[position]
        variables.update(map(abs, clause))
        is_added_unit = len(clause) == 1 and formula.source(position) is not None
        if is_added_unit or position in formula.constraints.supposed:
            users_own.update(map(abs, clause))
    return {
        variable for variable in variables - users_own if is_hidden_in_reasons(formula, variable)
    }


def _cited_positions(steps: tuple[Step, ...]) -> list[int]:
    return sorted({position for step in steps for position in step.positions})


def _check(formula: Formula, steps: list[Step]) -> None:
    for step in steps:
        reasons = ((reason, cited(reason, formula.clauses, steps)) for reason in step.reasons)
        looks_ahead = any(earlier >= step.id for earlier in step.from_steps)
        if looks_ahead or not replay(step.clause, reasons):
            raise SearchError(f"internal fault: step {step.id} of the reason does not follow")
    if steps[-1].clause:
        raise SearchError("internal fault: the reason does not end in a contradiction")
