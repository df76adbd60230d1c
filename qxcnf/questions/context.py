"""What surrounds a MUS: what it takes to be rid of it, and the background that takes part."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from qxcnf import tuning
from qxcnf.answers.results import Context, KindDropped, Result, members_of
from qxcnf.counting.solver import CountingSolver, counting_after
from qxcnf.model.constraints import BACKGROUND
from qxcnf.model.formula import Formula
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.report.sets.text import text
from qxcnf.report.terminal import Style
from qxcnf.sat.backends import backend
from qxcnf.searches.inner import needed_clauses
from qxcnf.shrink.rotation import rotate
from qxcnf.shrink.sweep import Window, windows
from qxcnf.state.board import Board
from qxcnf.state.options import Options
from qxcnf.state.state import State
from qxcnf.state.subformula import Subformula
from qxcnf.state.working import NECESSARY


def set_text(
    formula: Formula, result: Result, options: Options, watch: Watch, style: Style, full: bool
) -> Iterator[str]:
    """Any set as text for people. That of a MUS needs its context."""
    context = Context()
    if result.kind == "mus" and result.has_set:
        context = ask_context(formula, result, options, watch)
    return text(formula, result, context, style, full)


def ask_context(
    formula: Formula, mus: Result, options: Options, watch: Watch, with_background: bool = True
) -> Context:
    task = partial(find_context, formula, mus, options, with_background)
    supervisor: Supervisor[Context] = Supervisor("checking the rest", task, formula.size, watch)
    return supervisor.last() or Context()


def find_context(
    formula: Formula, mus: Result, options: Options, with_background: bool, board: Board
) -> Iterator[Context]:
    """Yield what is known after each step."""
    members = list(members_of(formula, mus))
    whole = State.of(formula, options._replace(mode="fast"), board).within(range(formula.size))
    whole.counting = counting_after(mus)
    context = Context(rest_satisfiable=_holds_without(whole, members))
    yield context
    if context.rest_satisfiable is False:
        context = context._replace(is_enough_complete=True)
    elif context.rest_satisfiable:
        mark = _mark_enough_by_counting if mus.shortage else _mark_enough
        is_complete = mark(whole, members)
        enough = tuple(member for member in members if whole.working.status[member] == NECESSARY)
        context = context._replace(enough=enough, is_enough_complete=is_complete)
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
    shares = formula.kinds.merged(members)
    kinds = [share.kind for share in shares]
    if len(kinds) > tuning.READ_KINDS or all(len(kind.members) == 1 for kind in kinds):
        return
    place_of = {member: place for place, kind in enumerate(kinds) for member in kind.members}
    part = whole.part
    owners = [place_of.get(owner, BACKGROUND) for owner in part.owners]
    state = replace(whole, part=Subformula(part.clauses, owners, part.variables, part.origin))
    state.is_counting_futile = not is_shortage
    solver = None
    for place, kind in enumerate(kinds):
        is_enough: bool | None = True
        if set(enough).isdisjoint(kind.members):
            chosen = backend(whole.options.solver, tuning.FOR_ONE_CALL)
            solver = solver or CountingSolver(state, range(len(kinds)), chosen)
            others = [other for other in range(len(kinds)) if other != place]
            is_enough = solver.solve(others, tuning.KIND_CONFLICTS // len(kinds))
        yield KindDropped(shares[place].members[0], is_enough)


def _holds_without(whole: State, members: Iterable[int]) -> bool | None:
    """Whether the formula has a model without these members; None if that is hard to tell."""
    chosen = backend(whole.options.solver, tuning.FOR_REFUTING)
    if whole.counting.is_started:  # the bounds of the whole then serve the later steps too
        solver = CountingSolver(whole, members, chosen)
    else:
        rest = whole.within(range(len(whole.working.status)))
        rest.working.drop(members)
        rest.compact()
        solver = CountingSolver(rest, (), chosen)
    return solver.solve(conflicts=tuning.TEXT_CONFLICTS)


def _mark_enough_by_counting(whole: State, members: list[int]) -> bool:
    """As `_mark_enough`, one member at a time, so that each gets a shortage or a point."""
    solver = CountingSolver(whole, members, backend(whole.options.solver, tuning.FOR_EASY_CALLS))
    candidates = set(members)
    for member in members:
        if member not in candidates or whole.working.status[member] == NECESSARY:
            continue
        others = [other for other in members if other != member]
        verdict = solver.solve(others, tuning.WITNESS_CONFLICTS)
        is_slow = (
            solver.visits > tuning.TEXT_VISITS or solver.work("propagations") > tuning.TEXT_WORK
        )
        if verdict is None or is_slow:
            return False
        if verdict:
            rotate(whole, member, solver.model())
        else:
            candidates.intersection_update(solver.core())
    return True


def _mark_enough(whole: State, members: list[int]) -> bool:
    """Mark those members that are necessary in the whole formula. Returns whether that is all."""
    work = 0.0
    for some in windows(members, whole.working, tuning.SWEEP_WINDOW):
        window = Window(whole, some)
        for _ in window.witnesses(tuning.TEXT_CONFLICTS):
            if work + window.cost() > tuning.TEXT_WORK:
                break
        if not window.is_exhausted:
            return all(whole.working.status[member] == NECESSARY for member in members)
        work += window.cost()
    return True
