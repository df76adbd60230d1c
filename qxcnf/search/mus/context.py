"""What surrounds a MUS: what it takes to be rid of it, and the background that takes part."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from qxcnf import tuning
from qxcnf.answers.explanation import Context, KindDropped
from qxcnf.answers.results import Result, members_of
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.formula import Formula
from qxcnf.formula.subformula import Subformula
from qxcnf.options import Options
from qxcnf.search.board import Board
from qxcnf.search.mus.inner import needed_clauses
from qxcnf.search.mus.sweep import Window, windows
from qxcnf.search.state import State
from qxcnf.search.without import try_without_each
from qxcnf.search.working import NECESSARY
from qxcnf.solvers.counting.state import Counting

# Conflicts for trying a formula without each kind of constraint in a conflict, all kinds together.
KIND_CONFLICTS = 30_000
# Visits to literals for the models that tell which members of a shortage are enough to remove.
TEXT_VISITS = 500_000
# The most members that are swept for that. Of more, the budget would seldom reach the end.
ENOUGH_MEMBERS = 1000


def find_context(
    formula: Formula, mus: Result, options: Options, with_background: bool, board: Board
) -> Iterator[Context]:
    """Yield what is known after each step."""
    members = list(members_of(formula, mus))
    whole = State.of(formula, options._replace(mode="fast"), board).within(range(formula.size))
    whole.counting = Counting.after(mus)
    context = Context(rest_satisfiable=_holds_without(whole, members, bool(mus.shortage)))
    yield context
    if context.rest_satisfiable:
        can_sweep = whole.part.has_clauses and not mus.shortage
        if len(members) == formula.size and mus.is_mus:
            for member in members:
                whole.working.mark_necessary(member)
        elif not can_sweep:
            _mark_enough_one_by_one(whole, members)
        elif len(members) <= ENOUGH_MEMBERS:
            _mark_enough(whole, members)
        enough = tuple(member for member in members if whole.working.status[member] == NECESSARY)
        context = context._replace(enough=enough)
    yield context
    for dropped in _kinds_dropped(formula, whole, members, context.enough, bool(mus.shortage)):
        context = context._replace(kinds=(*context.kinds, dropped))
        yield context
    # Counting cannot tell which clauses of a counter take part, and nor can a solver in time.
    if not with_background or (formula.background and mus.shortage):
        return
    # The same search with the roles swapped: the MUS is fixed, the background clauses may go.
    background = formula.background
    if background:
        fast = Options(solver=options.solver)
        fixed = formula.positions(members)
        background = needed_clauses(formula, background, fixed, fast, board.tally)
    yield context._replace(background=tuple(background))


def _kinds_dropped(
    formula: Formula, whole: State, members: list[int], enough: tuple[int, ...], is_shortage: bool
) -> Iterator[KindDropped]:
    """One slip in a loop spoils a whole kind, so try the formula without each kind of the MUS."""
    kinds = [share.kind for share in formula.kinds.merged(members)]
    are_single = all(len(kind.members) == 1 for kind in kinds)
    if len(kinds) > tuning.READ_KINDS or (are_single and not formula.provenance.has_statements):
        return
    place_of = {member: place for place, kind in enumerate(kinds) for member in kind.members}
    part = whole.part
    owners = [place_of.get(owner, BACKGROUND) for owner in part.owners]
    state = replace(whole, part=Subformula(part.clauses, owners, part.variables, part.source))
    state.counting = Counting.at_once(whole.counting.cache) if is_shortage else Counting.never()
    solver = None
    for place, kind in enumerate(kinds):
        is_enough: bool | None = True
        if set(enough).isdisjoint(kind.members):
            solver = solver or state.solver(range(len(kinds)), tuning.FOR_ONE_CALL)
            others = [other for other in range(len(kinds)) if other != place]
            is_enough = solver.solve(others, KIND_CONFLICTS // len(kinds))
        yield KindDropped(kind, is_enough)


def _holds_without(whole: State, members: Iterable[int], is_shortage: bool) -> bool | None:
    """Whether the formula has a model without these members; None if that is hard to tell."""
    if is_shortage:  # the bounds of the whole then serve the later steps too
        solver = whole.solver(members, tuning.FOR_REFUTING)
    else:
        rest = whole.within(range(len(whole.working.status)))
        rest.working.drop(members)
        rest.compact()
        solver = rest.solver((), tuning.FOR_REFUTING)
    return solver.solve(conflicts=tuning.TEXT_CONFLICTS)


def _mark_enough_one_by_one(whole: State, members: list[int]) -> None:
    """As `_mark_enough`, where a sweep cannot go: it needs clauses, and it cannot count."""
    solver = whole.solver(members, tuning.FOR_EASY_CALLS)
    candidates = set(members)
    untried = (member for member in members if member in candidates)
    for _, verdict in try_without_each(whole, solver, untried, tuning.WITNESS_CONFLICTS):
        if verdict is None or solver.work("visits") > TEXT_VISITS:
            return
        if solver.work("propagations") > tuning.TEXT_WORK:
            return
        if not verdict:
            candidates.intersection_update(solver.core().members)


def _mark_enough(whole: State, members: list[int]) -> None:
    """Mark those members that are necessary in the whole formula, while the budget lasts."""
    work = 0.0
    for some in windows(members, whole.working, tuning.SWEEP_WINDOW):
        window = Window(whole, some)
        for _ in window.witnesses(tuning.TEXT_CONFLICTS):
            if work + window.cost() > tuning.TEXT_WORK:
                return
        work += window.cost()
