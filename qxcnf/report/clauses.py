"""Variables, clauses and their sources, in the user's names."""

import os
from collections.abc import Sequence

from qxcnf.formula.constraints import BACKGROUND, Clause, Expression
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels
from qxcnf.formula.patterns import ranges
from qxcnf.formula.provenance import Origin
from qxcnf.report.status import option
from qxcnf.report.terminal import Style
from qxcnf.support.messages import listed, printable

MAX_COMMENT = 300
MAX_PATH = 20  # a longer one loses its folders


def origin_of(formula: Formula, position: int) -> Origin | None:
    origins = formula.provenance.origins
    if not origins or formula.owners[position] == BACKGROUND:
        return origins.get(position)
    return origins.get(formula.first_position(formula.owners[position]))


def place(formula: Formula, position: int) -> str:
    """A clause's line, after the file or option that added it."""
    source = formula.source(position)
    line = formula.line(position)
    if origin := origin_of(formula, position):
        return f"{printable(origin.file)}:{origin.line}"
    if source is None:
        return str(line or "-")
    if source.startswith("--"):
        return option(formula, source, source.removeprefix("--"))
    source = os.path.basename(source) if len(source) > MAX_PATH else source
    return f"{printable(source)}:{line}" if line else source


def located(formula: Formula, position: int) -> str:
    """Where a clause stands, such as "line 3" or ".config:7"."""
    if formula.source(position) is not None or origin_of(formula, position):
        return place(formula, position)
    if not formula.line(position):  # the formula comes from no file
        return formula.describe_at(position)
    return f"line {formula.line(position)}"


def places(formula: Formula, positions: Sequence[int]) -> str:
    """Where some clauses stand, such as "lines 3-5 and 9"."""
    if len(positions) == 1 or origin_of(formula, positions[0]):
        return located(formula, positions[0])
    if any(formula.source(position) is not None for position in positions):
        return listed(list(dict.fromkeys(located(formula, at) for at in positions)), "and")
    noun = "line" if formula.line(positions[0]) else "clause"
    numbers = sorted({formula.line(position) or position + 1 for position in positions})
    return f"{noun}{'s' if len(numbers) > 1 else ''} {listed(ranges(numbers), 'and')}"


def span(formula: Formula, first: int, last: int) -> str:
    """Where a stretch of one file's clauses stands, such as "lines 3-9"."""
    start = located(formula, first)
    if start == located(formula, last) or formula.source(first) != formula.source(last):
        return start
    if formula.source(first) is None:
        start = start.replace(" ", "s ")
    return f"{start}-{formula.line(last) or last + 1}"


def comment_above(formula: Formula, position: int) -> str:
    """A background clause's label, the heading of a long section, or the comment directly above."""
    section = formula.long_section(position)
    comment = (
        section.heading
        if section
        else " ".join(formula.provenance.comments.get(position, "").split())
    )
    comment = formula.background_labels.get(position, comment)
    if len(comment) > MAX_COMMENT:
        comment = comment[:MAX_COMMENT] + "..."
    return printable(comment)


def choice_shown(formula: Formula, member: int, labels: Labels) -> str:
    """A choice's label, with its variable spelled as in the sentences around it."""
    first = formula.first_position(member)
    expression = formula.non_clauses.get(first)
    if isinstance(expression, Expression) and " " in str(formula.label(member)):
        return printable(expression.text())
    literal = formula.literal_at(first)
    if literal is None or formula.label(member) != labels.label(literal):
        return printable(str(formula.label(member)))  # a value, or a setting of two variables
    return labels.shown(literal) if literal > 0 else f"-{labels.shown(-literal)}"


class Spelling:
    """Clauses as formulas over the user's names."""

    def __init__(self, formula: Formula, style: Style) -> None:
        self.name = Labels(formula).shown
        self._symbols = [style.symbol(symbol) for symbol in "¬∧∨→"]

    def clause(self, clause: Clause) -> list[str]:
        """The words of a clause, as an implication if it has a condition to offer."""
        not_, and_, or_, implies = self._symbols
        conditions = [self.name(-literal) for literal in clause if literal < 0]
        outcomes = [self.name(literal) for literal in clause if literal > 0]
        if conditions and not outcomes:
            outcomes = [not_ + conditions.pop()]
        if not outcomes:
            return ["false (the empty clause)"]
        joints = [and_] * (len(conditions) - 1)
        if conditions:
            joints.append(implies)
        joints += [or_] * (len(outcomes) - 1)
        first, *others = conditions + outcomes
        return [first, *(f"{joint} {name}" for joint, name in zip(joints, others, strict=True))]
