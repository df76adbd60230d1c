"""Why a MUS conflicts: a short derivation of the empty clause."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product

from qxcnf import tuning
from qxcnf.derivation import MAX_STEPS, Step, cited, replay
from qxcnf.errors import SearchError
from qxcnf.formula import BACKGROUND, Formula
from qxcnf.proof.write import eliminating
from qxcnf.reasons.case_splits import refute_simply
from qxcnf.reasons.tidying import tidied
from qxcnf.sat.proof import OverBudget, lemmas_of
from qxcnf.search.mus import needed_clauses
from qxcnf.state.board import Board
from qxcnf.state.counters import Tally
from qxcnf.state.options import Options
from qxcnf.tuning import Backend


def derive(formula: Formula, members: list[int], board: Board) -> tuple[Step, ...]:
    """Checked steps, or none if there would be too many."""
    positions = formula.answer_positions(members)
    steps = _simply(formula, positions, effort=0)
    if not steps:
        if len(positions) > len(members):
            # Some of every member stays, as each member is necessary.
            positions = needed_clauses(formula, positions, [], Options(), board.tally)
        steps = min(_candidates(formula, positions, board.tally), key=_length, default=[])
    if not 0 < len(steps) <= MAX_STEPS:
        return ()
    _check(formula, members, steps)
    return tuple(steps)


def _simply(formula: Formula, positions: list[int], effort: int) -> list[Step]:
    clauses = [formula.clauses[position] for position in positions]
    lemmas = refute_simply(clauses, effort)
    return tidied(clauses, [position + 1 for position in positions], lemmas) if lemmas else []


def _candidates(formula: Formula, positions: list[int], tally: Tally) -> Iterator[list[Step]]:
    """Derivations by simple case splits, and from the solver under a few settings."""
    is_small = len(positions) <= tuning.SMALL_REASON
    if is_small and (steps := _simply(formula, positions, tuning.PROBING_VISITS)):
        yield steps
    plain = tuning.FOR_REASONS
    for order, phase in product((positions, positions[::-1]), (0, 1)):
        prover = plain._replace(options={**plain.options, "phase": phase})
        steps = _by_solver(formula, order, prover, tally)
        # Eliminating variables makes odder lemmas, but at times far fewer.
        steps = steps or _by_solver(
            formula, order, eliminating(tuning.FOR_PROOFS, len(order)), tally
        )
        if steps:
            yield steps
        if not (is_small and 0 < len(steps) <= tuning.SMALL_REASON):
            return


def _by_solver(formula: Formula, positions: list[int], prover: Backend, tally: Tally) -> list[Step]:
    clauses = [formula.clauses[position] for position in positions]
    lemmas = lemmas_of(clauses, prover, tally, tuning.CONFLICTS_PER_STEP * MAX_STEPS)
    with suppress(OverBudget):
        steps = tidied(clauses, [position + 1 for position in positions], lemmas)
        return steps if len(steps) <= MAX_STEPS else []
    return []


def _length(steps: list[Step]) -> int:
    """What there is to read: every reason, and most of all each further thing to suppose."""
    return sum(len(step.reasons) + len(step.clause) ** 2 for step in steps)


def _check(formula: Formula, members: list[int], steps: list[Step]) -> None:
    for step in steps:
        reasons = ((reason, cited(reason, formula.clauses, steps)) for reason in step.reasons)
        if any(earlier >= step.id for earlier in step.from_steps) or not replay(
            step.clause, reasons
        ):
            raise SearchError(f"internal fault: step {step.id} of the reason does not follow")
    owners = {formula.owners[index - 1] for step in steps for index in step.from_clauses}
    if steps[-1].clause or owners - {BACKGROUND} != set(members):
        raise SearchError("internal fault: the reason does not refute exactly the MUS")
