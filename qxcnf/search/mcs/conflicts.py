"""Why each member of a correction set must go: a conflict of it with the members that stay."""

from collections.abc import Iterator
from contextlib import suppress

from qxcnf.answers.results import Conflict, Result, indices_of, members_of
from qxcnf.errors import InputError, SearchError, UsageError
from qxcnf.formula.costs import exact_total, whole_costs
from qxcnf.formula.formula import Formula
from qxcnf.options import Options
from qxcnf.search.board import Board
from qxcnf.search.mus.find import find_mus
from qxcnf.search.mus.inner import needed_parts
from qxcnf.solvers.counting.state import Counting


def find_conflicts(
    formula: Formula, mcs: Result, options: Options, board: Board
) -> Iterator[Conflict]:
    """What stays is satisfiable, so the one member that is put back is in any conflict."""
    dropped = members_of(formula, mcs)
    costs = None
    with suppress(InputError, UsageError):  # for a negative weight
        costs = whole_costs(formula)
    for member, positions in dropped.items():
        rest = formula.without(other for other in dropped if other != member)
        result = find_mus(rest, options, Board.private(rest.size))
        if member not in members_of(formula, result):
            raise SearchError("internal fault: a constraint of an MCS is in no conflict")
        rules = _hard_rules(formula, result, board)
        yield Conflict(
            formula.label(member),
            indices_of(positions),
            exact_total(*costs, [member]) if costs else None,
            result,
            tuple(filter(None, rules)),
            has_unlabelled_background="" in rules,
        )


def _hard_rules(formula: Formula, conflict: Result, board: Board) -> list[str]:
    """The labels of the background that takes part, with "" for all that has none."""
    if conflict.shortage:
        bounds = conflict.shortage.bounds
        return list(dict.fromkeys(rule for bound in bounds for rule in bound.hard_rules))
    parts: dict[str, list[int]] = {}
    for position in formula.background:
        parts.setdefault(formula.hard_rule(position), []).append(position)
    fixed = conflict.positions
    counting = Counting.after(conflict)
    needed = needed_parts(formula, list(parts.values()), fixed, board.tally, counting)
    return [formula.hard_rule(part[0]) for part in needed]
