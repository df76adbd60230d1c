"""Helper variables that several groups of a MUS mention: the mark of a reused variable number."""

from collections.abc import Iterable

from qxcnf.formula.constraints import variables_of
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels, is_hidden_in_reasons
from qxcnf.formula.patterns import by_kind, folded
from qxcnf.report.members import member_name
from qxcnf.report.terminal import Block, Row
from qxcnf.support.messages import counted, listed, printable

MAX_ROWS = 3
_ROOM = 110  # characters for the groups of a row; its helpers get half


def shared_numbers(formula: Formula, members: Iterable[int]) -> Block | None:
    """The variables to which a script gave more than one meaning."""
    meanings: dict[int, list[str]] = {}
    for variable, name in formula.naming.second_names:
        meanings.setdefault(variable, []).append(printable(name))
    clashing = sorted(formula.variables_at(formula.positions(members)) & meanings.keys())
    if not clashing:
        return None
    labels = Labels(formula)
    lines = [f"{labels.shown(v)} is {listed(meanings[v][:MAX_ROWS], 'and')}" for v in clashing]
    if len(lines) > MAX_ROWS:
        lines[MAX_ROWS:] = [f"and {len(lines) - MAX_ROWS} more"]
    question = "The script gives one number to different variables. Is that meant?"
    return Block(question, [Row("", line.split()) for line in lines])


def shared_helpers(formula: Formula, members: Iterable[int]) -> Block | None:
    if formula.has_choices:
        return None
    users: dict[int, dict[int, None]] = {}  # for each variable its groups, as an ordered set
    for position in formula.positions(filter(formula.label, members)):
        for variable in variables_of(formula.constraints[position]):
            users.setdefault(variable, {})[formula.owners[position]] = None
    helpers_of: dict[tuple[int, ...], list[int]] = {}
    for variable, groups in sorted(users.items()):
        if len(groups) > 1 and is_hidden_in_reasons(formula, variable):
            helpers_of.setdefault(tuple(groups), []).append(variable)
    if not helpers_of:
        return None

    labels = Labels(formula)
    names = {m: member_name(formula, m, labels) for sharers in helpers_of for m in sharers}
    entries = list(helpers_of.items())
    if len(entries) > MAX_ROWS:
        entries = _joined_by_kind(helpers_of, names)
    entries.sort(key=lambda entry: -len(entry[1]))
    rows = []
    for sharers, helpers in entries[:MAX_ROWS]:
        variables = listed(folded(list(map(labels.shown, helpers)), _ROOM // 2), "and")
        owners = listed(folded([f'"{names[member]}"' for member in sharers], _ROOM), "and")
        rows.append(Row("", f"{variables}: in {owners}".split()))
    if hidden := sum(len(helpers) for _, helpers in entries[MAX_ROWS:]):
        rows.append(Row("", [f"and {hidden} more"]))
    total = counted(sum(map(len, helpers_of.values())), "helper variable")
    question = (
        f"Some of these share {total}. Is that meant? If two encodings are given the same "
        "helpers, they conflict where their constraints do not."
    )
    return Block(question, rows)


def _joined_by_kind(
    helpers_of: dict[tuple[int, ...], list[int]], names: dict[int, str]
) -> list[tuple[tuple[int, ...], list[int]]]:
    """One entry for all whose groups are of the same kinds."""
    kind_of = {name: at for at, kind in enumerate(by_kind(names.values())) for name in kind}
    alike: dict[frozenset[int], list[tuple[int, ...]]] = {}
    for sharers in helpers_of:
        alike.setdefault(frozenset(kind_of[names[member]] for member in sharers), []).append(
            sharers
        )
    joined = []
    for entries in alike.values():
        members = tuple(sorted({member for sharers in entries for member in sharers}))
        joined.append((members, sorted(x for sharers in entries for x in helpers_of[sharers])))
    return joined
