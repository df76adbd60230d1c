"""Why a MUS conflicts: its sum, its steps by constraint, and its derivation by clause."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain

from qxcnf import tuning
from qxcnf.answers.explanation import Detail
from qxcnf.answers.reason import Cited, ConstraintReason, ConstraintStep
from qxcnf.answers.results import Result, members_of
from qxcnf.answers.shortage import Shortage, in_authors_numbers
from qxcnf.answers.steps import Derivation, Step
from qxcnf.formula.constraints import BACKGROUND, TAUTOLOGY
from qxcnf.formula.formula import Formula
from qxcnf.reasons.chain import steps_for
from qxcnf.reasons.derive import derive, in_users_variables
from qxcnf.reasons.from_clauses import ClauseDeducer
from qxcnf.reasons.readings import Reader, near_miss
from qxcnf.reasons.sums import Sums
from qxcnf.search.board import Board
from qxcnf.search.mus.inner import Witnesses, needed_parts
from qxcnf.solvers.counting.cache import BoundCache
from qxcnf.solvers.counting.state import Counting
from qxcnf.solvers.sat.small import SmallSolver
from qxcnf.solvers.tally import Tally

# The most constraints among which a chain of facts is sought. Each gets a solver of its own.
CHAIN_CONSTRAINTS = 1000
# The most clauses in which a reason seeks a shortage that its search did not need. Higher finds the
# sum within a larger background, and delays other reasons.
SUM_CLAUSES = 30_000
# Conflicts within which a solver must refute a shortage, for its steps by clause to be sought.
STEPS_CONFLICTS = 5000

# Past this many members, or conflicts, a reason by cases is far too long for a screen.
SCREEN_MEMBERS = 1000
SCREEN_CONFLICTS = 200


class Unsought:
    """The steps by clause would not be shown."""


Finding = Shortage | ConstraintReason | Derivation | Unsought


def goes_by_bounds(formula: Formula) -> bool:
    """Whether its reasons come from CP-SAT. As clauses, an integer would be many Booleans."""
    return formula.has_expressions and (formula.is_for_cp_sat or bool(formula.naming.integers))


def find_reason(
    formula: Formula,
    mus: Result,
    detail: Detail,
    board: Board,
    background: list[int] | None = None,
) -> Iterator[Finding]:
    """Yield ever more of what is wanted.

    `background` is the positions of enough of it, if that is known to be less than all.
    """
    if background is None:
        background = formula.background
    members = list(members_of(formula, mus))
    if goes_by_bounds(formula):
        yield from _by_bounds(formula.for_cp_sat(), members, background, detail, board.tally)
        return
    is_clausal = formula.is_clausal
    if formula.is_for_cp_sat:
        formula = formula.encoded_only({*formula.answer_positions(members)})
    counting = Counting.after(mus)
    shortage = mus.shortage or _sum(
        formula, cited_for(formula, members, [background]), counting.cache
    )
    if shortage and in_authors_numbers(formula, shortage):
        yield shortage
    has_groups = not formula.has_choices and any(map(formula.label, members))
    # Step by step, the clauses of an inequality would speak of our own helpers.
    if not is_clausal or (has_groups and detail is not Detail.PROGRAM):
        yield from _by_clauses(formula, mus, background, shortage, counting, board.tally)
    if not (is_clausal and mus.is_mus):
        return
    is_one_turn = len(members) == 1 and formula.provenance.has_statements  # its clauses say why
    if detail is Detail.SCREEN and any(map(formula.is_named, members)) and not is_one_turn:
        return
    if detail is Detail.SCREEN and not _may_fit_a_screen(formula, members, background):
        yield Unsought()
        return
    steps: tuple[Step, ...] = ()
    if not mus.shortage or _is_soon_refuted(formula, [*formula.positions(members), *background]):
        steps = derive(formula, members, background, board)
    yield Derivation(steps)
    if steps and detail is not Detail.PROGRAM:
        yield from filter(None, [in_users_variables(formula, steps, board.tally)])


def cited_for(formula: Formula, members: list[int], background: list[list[int]]) -> list[Cited]:
    cited = [Cited(member, tuple(formula.positions([member]))) for member in members]
    return cited + [Cited(BACKGROUND, tuple(part)) for part in background if part]


def background_parts(formula: Formula, background: list[int]) -> list[list[int]]:
    """The background by its sources and long sections, or by its rules if those are not clauses."""
    parts: dict[object, list[int]] = {}
    for position in background:
        key: object = (formula.source(position), formula.long_section(position))
        if formula.non_clauses and position not in formula.content.supposed:
            is_single = position in formula.non_clauses or formula.has_expressions
            key = formula.background_labels.get(position) or (position if is_single else key)
        if formula.constraints[position] != TAUTOLOGY:
            parts.setdefault(key, []).append(position)
    return list(parts.values())


def _by_clauses(
    formula: Formula,
    mus: Result,
    background: list[int],
    shortage: Shortage | None,
    counting: Counting,
    tally: Tally,
) -> Iterator[ConstraintReason]:
    """The steps, and then the same with what each kind of constraint says."""
    members = list(members_of(formula, mus))
    parts = background_parts(formula, background)
    if shortage and (mus.shortage or not formula.is_clausal):  # facts would only blur the sum
        if not any(BACKGROUND in bound.owners for bound in shortage.bounds):
            parts = []
        reason = _in_one_step(cited_for(formula, members, parts))
    else:
        parts = needed_parts(formula, parts, formula.positions(members), tally, counting)
        cited = cited_for(formula, members, parts)
        reason = _in_one_step(cited)
        if len(cited) <= CHAIN_CONSTRAINTS:
            reason = ConstraintReason(steps_for(ClauseDeducer(formula, cited, counting.cache)))
    yield reason
    needed = list(chain(*parts))
    conflicts = tuning.WITNESS_CONFLICTS if mus.shortage else tuning.TEXT_CONFLICTS
    witnesses = Witnesses(formula, members, needed, counting, conflicts)
    # A search that has settled for a large shortage has found its witnesses too costly.
    is_costly = not mus.is_mus and len(mus.clauses) > SUM_CLAUSES
    witness = (lambda _: None) if is_costly else witnesses
    reader = Reader(formula, members, needed, witness, counting.cache)
    shortage = shortage or reason.steps[-1].shortage
    reason = reason._replace(readings=tuple(reader.readings(shortage)))
    if not shortage:
        reason = reason._replace(near_miss=near_miss(formula, reason.steps[-1], witnesses))
    yield reason


def _by_bounds(
    formula: Formula, members: list[int], background: list[int], detail: Detail, tally: Tally
) -> Iterator[Finding]:
    from qxcnf.reasons.from_bounds import BoundDeducer, needed_domains
    from qxcnf.reasons.integer_sums import integer_sum

    if detail is Detail.PROGRAM:  # no format for programs has these steps
        yield _in_one_step(cited_for(formula, members, [background]))
        return
    if parts := background_parts(formula, background):
        parts = needed_parts(formula, parts, formula.positions(members), tally, Counting())
    cited = cited_for(formula, members, parts)
    reason = _in_one_step(cited)
    yield reason
    found = integer_sum(formula, cited)
    if found:
        yield found[0]
        reason = reason._replace(domains=found[1])
        yield reason
    if 1 < len(cited) <= CHAIN_CONSTRAINTS:
        steps = steps_for(BoundDeducer(formula, cited))
        if not found or _is_straight(steps):
            reason = reason._replace(steps=steps)
            yield reason
    if not found:
        witnesses = Witnesses(
            formula, members, list(chain(*parts)), Counting(), tuning.TEXT_CONFLICTS
        )
        reason = reason._replace(near_miss=near_miss(formula, reason.steps[-1], witnesses))
        yield reason
        yield reason._replace(domains=needed_domains(formula, cited))


def _in_one_step(cited: list[Cited]) -> ConstraintReason:
    return ConstraintReason((ConstraintStep(tuple(cited)),))


def _is_straight(steps: tuple[ConstraintStep, ...]) -> bool:
    """Whether they add to a sum: they end in one constraint, and no bound creeps in a cycle."""
    uses = Counter(cited for step in steps for cited in step.constraints)
    return len(steps[-1].constraints) == 1 and max(uses.values()) == 1


def _sum(formula: Formula, cited: list[Cited], cache: BoundCache) -> Shortage | None:
    """The shortage that a MUS is, though its search did not count. This must not take long."""
    positions = [position for each in cited for position in each.positions]
    if len(positions) > SUM_CLAUSES:
        return None
    solver = SmallSolver(formula.clauses_at(positions), tuning.FOR_EASY_CALLS)
    if not formula.has_weights_at(positions) and solver.is_refuted_by_propagation():
        return None  # a chain says it better
    shortage = Sums(formula, cited, (), cache, tuning.SUM_WORK).of_all()
    if shortage is None or not shortage.says_more_than_steps or shortage.spreads_weights:
        return None
    return in_authors_numbers(formula, shortage)


def _may_fit_a_screen(formula: Formula, members: list[int], background: list[int]) -> bool:
    clauses = formula.clauses_at([*formula.positions(members), *background])
    solver = SmallSolver(clauses, tuning.FOR_EASY_CALLS)
    if solver.is_refuted_by_propagation():  # one sentence may tell a long chain
        return True
    return len(members) <= SCREEN_MEMBERS and solver.solve(conflicts=SCREEN_CONFLICTS) is False


def _is_soon_refuted(formula: Formula, positions: list[int]) -> bool:
    solver = SmallSolver(formula.clauses_at(positions), tuning.FOR_REFUTING)
    return solver.solve(conflicts=STEPS_CONFLICTS) is False
