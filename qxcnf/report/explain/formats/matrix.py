"""The picture of the page: which constraints of a conflict meet in which variables."""

from collections.abc import Iterator
from html import escape

from qxcnf.answers.explanation import Explanation
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels, is_hidden_in_reasons
from qxcnf.formula.patterns import by_kind, summary
from qxcnf.report.clauses import located, span
from qxcnf.report.explain.overview import cited_positions, parts_of
from qxcnf.report.explain.rules import Wording
from qxcnf.report.members import member_name
from qxcnf.support.messages import counted, printable

MAX_ROWS = 60
MAX_SINGLE_ROWS = 20  # past which the constraints of one kind share a row
MAX_COLUMNS = 80
_VISIBLE_COLUMNS = 30
MAX_LABEL = 60  # characters; the whole label is the tooltip

_Labelled = tuple[str, list[int]]  # a label, and the positions of its clauses


def matrix_html(formula: Formula, explanation: Explanation) -> Iterator[str]:
    rows = _rows(formula, explanation)
    columns = _columns(formula, rows[:MAX_ROWS])
    if not columns:
        return
    shown = columns[:MAX_COLUMNS]
    marked = sorted(set().union(*(users for _, users, _ in shown)))
    yield '<figure>\n<table class="matrix">\n<tr><td></td>'
    for label, _, style in shown:
        yield f'<th scope="col" class="{style}" title="{escape(label)}">'
        yield f"<span>{_short(label)}</span></th>"
    yield "</tr>\n"
    for at in marked:
        label, _ = rows[at]
        yield f'<tr><th scope="row" title="{escape(label)}">{_short(label)}</th>'
        for _, users, style in shown:
            yield f'<td class="{style}">&#9632;</td>' if at in users else "<td></td>"
        yield "</tr>\n"
    caption = "A mark shows that a row mentions a variable. Only shared variables have a column."
    if any(style == "helper" for _, _, style in shown):
        caption += " Helper variables are orange."
    if len(shown) > _VISIBLE_COLUMNS:
        caption += " Scroll sideways for more."
    if len(rows) > len(marked):
        caption += f" Left out: {counted(len(rows) - len(marked), 'row')}."
    if len(columns) > MAX_COLUMNS:
        caption += f" Left out: {counted(len(columns) - MAX_COLUMNS, 'column')}."
    yield f"</table>\n<figcaption>{caption}</figcaption>\n</figure>\n"


def _short(label: str) -> str:
    return escape(label if len(label) <= MAX_LABEL else label[:MAX_LABEL] + "...")


def _rows(formula: Formula, explanation: Explanation) -> list[_Labelled]:
    """Groups and choices, and then the other clauses: singly if few, else by kind and by part."""
    labels = Labels(formula)
    rows = []
    loose = []
    cited = formula.by_member(cited_positions(formula, explanation))
    for kind, own in (
        formula.kinds.merged(cited, MAX_SINGLE_ROWS) if len(cited) > MAX_SINGLE_ROWS else ()
    ):
        if len(own) > 1:
            positions = [position for member in own for position in cited.pop(member)]
            rows.append((f"{len(own)} of {printable(kind.name)}", positions))
    for member, positions in cited.items():
        if member != BACKGROUND and (
            formula.label(member) is not None or positions[0] in formula.non_clauses
        ):
            rows.append((member_name(formula, member, labels), positions))
        else:
            loose += positions
    loose.sort()
    if len(rows) + len(loose) <= MAX_ROWS // 2:
        rule = Wording(formula).statement
        return rows + [
            (f"{located(formula, at)}: {rule(formula.constraints[at])}", [at]) for at in loose
        ]
    for heading, positions in parts_of(formula, loose, MAX_ROWS // 4):
        rows.append((heading or span(formula, positions[0], positions[-1]), positions))
    return rows


def _columns(formula: Formula, rows: list[_Labelled]) -> list[tuple[str, frozenset[int], str]]:
    """Each column's label, rows and CSS class. Like variables with the same rows share one."""
    users: dict[int, set[int]] = {}
    for at, (_, positions) in enumerate(rows):
        for variable in formula.variables_at(positions):
            users.setdefault(variable, set()).add(at)
    name = Labels(formula).shown
    alike: dict[tuple[frozenset[int], str], list[str]] = {}
    for variable, own in sorted(users.items()):
        if len(own) > 1:
            style = "helper" if is_hidden_in_reasons(formula, variable) else "named"
            alike.setdefault((frozenset(own), style), []).append(name(variable))
    columns = [(summary(kind), *key) for key, names in alike.items() for kind in by_kind(names)]
    if len(columns) > MAX_COLUMNS:  # shared helpers are the likelier bug, so they must stay
        columns.sort(key=lambda column: column[2] != "helper")
    return columns
