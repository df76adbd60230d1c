"""Why a MUS conflicts: a short derivation of the empty clause."""

from qxcnf.derivation import MAX_STEPS, Step, cited, replay
from qxcnf.errors import SearchError
from qxcnf.formula import BACKGROUND, Formula
from qxcnf.reasons.candidates import by_case_splits, candidates, length
from qxcnf.search.mus import needed_clauses
from qxcnf.state.board import Board
from qxcnf.state.options import Options


def derive(formula: Formula, members: list[int], board: Board) -> tuple[Step, ...]:
    """Checked steps, or none if there would be too many."""
    positions = formula.answer_positions(members)
    steps = by_case_splits(formula, positions, effort=0)
    if not steps:
        if len(positions) > len(members):
            # Some of every member stays, as each member is necessary.
            positions = needed_clauses(formula, positions, [], Options(), board.tally)
        steps = min(candidates(formula, positions, board.tally), key=length, default=[])
    if not 0 < len(steps) <= MAX_STEPS:
        return ()
    _check(formula, members, steps)
    return tuple(steps)


def _check(formula: Formula, members: list[int], steps: list[Step]) -> None:
    for step in steps:
        reasons = ((reason, cited(reason, formula.clauses, steps)) for reason in step.reasons)
        looks_ahead = any(earlier >= step.id for earlier in step.from_steps)
        if looks_ahead or not replay(step.clause, reasons):
            raise SearchError(f"internal fault: step {step.id} of the reason does not follow")
    owners = {formula.owners[index - 1] for step in steps for index in step.from_clauses}
    if steps[-1].clause or owners - {BACKGROUND} != set(members):
        raise SearchError("internal fault: the reason does not refute exactly the MUS")
