"""A short derivation of the empty clause, for a formula whose constraints are clauses."""

from qxcnf.answers.steps import MAX_STEPS, Derivation, Resolvent, Step, cited, replay
from qxcnf.errors import SearchError
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import is_hidden_in_reasons
from qxcnf.options import Options
from qxcnf.reasons.candidates import by_case_splits, candidates, length
from qxcnf.reasons.elimination import without_helpers
from qxcnf.search.board import Board
from qxcnf.search.mus.inner import needed_clauses
from qxcnf.solvers.tally import Tally

# The most times as long as the reason with helpers that the one without them may be. Higher hides
# the helpers of more reasons.
HELPER_LENGTH = 3
# The most clauses in a reason whose helpers are resolved away. Higher hides them in longer reasons,
# which takes a second derivation.
HELPER_CLAUSES = 3000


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


def in_users_variables(
    formula: Formula, steps: tuple[Step, ...], tally: Tally
) -> Derivation | None:
    positions = _cited_positions(steps)
    helpers = _hidable_helpers(formula, positions)
    if not helpers or len(positions) > HELPER_CLAUSES:
        return None
    given = [Resolvent(formula.clauses[position], (position,)) for position in positions]
    rules = without_helpers(given, helpers)
    resolvents = tuple(rule for rule in rules if len(rule.origins) > 1)
    extended = formula.with_content(
        constraints=[*formula.clauses, *(rule.clause for rule in resolvents)]
    )
    usable = [rule.origins[0] for rule in rules if len(rule.origins) == 1]
    usable += range(len(formula.clauses), len(extended.clauses))
    plain = _shortest(extended, usable, False, tally)
    if not plain or length(plain) > HELPER_LENGTH * length(steps):
        return None
    return Derivation(plain, resolvents)


def _hidable_helpers(formula: Formula, positions: list[int]) -> set[int]:
    """The helpers in these clauses, but for those that the user has chosen, assumed or asked of."""
    variables: set[int] = set()
    users_own: set[int] = set()
    for position in positions:
        clause = formula.clauses[position]
        variables.update(map(abs, clause))
        is_added_unit = len(clause) == 1 and formula.source(position) is not None
        if is_added_unit or position in formula.content.supposed:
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
