"""Variables, clauses and their sources, in the user's names."""

import os
from collections import Counter

from qxcnf.formula import Clause, Formula
from qxcnf.messages import printable
from qxcnf.report.terminal import Style

MAX_COMMENT = 300
MAX_PATH = 20  # a longer one loses its folders


def place(formula: Formula, position: int) -> str:
    """A clause's line, after the file or option that added it."""
    source, line = formula.source(position), formula.lines[position]
    if source is None:
        return str(line)
    source = os.path.basename(source) if len(source) > MAX_PATH else source
    return f"{printable(source)}:{line}" if line else source


def located(formula: Formula, position: int) -> str:
    """The same, for use outside a column of lines."""
    if formula.source(position) is not None:
        return place(formula, position)
    return f"line {formula.lines[position]}"


def comment_above(formula: Formula, position: int) -> str:
    comment = " ".join(formula.comments.get(position, "").split())
    return printable(comment[:MAX_COMMENT]) + "..." * (len(comment) > MAX_COMMENT)


class Spelling:
    def __init__(self, formula: Formula, style: Style) -> None:
        self._names, self._uses = formula.names, Counter(formula.names.values())
        self._symbols = [style.symbol(symbol) for symbol in "¬∧∨→"]

    def name(self, variable: int) -> str:
        name = self._names.get(variable)
        if name is None:
            return f"x{variable}" if f"x{variable}" not in self._uses else f"#{variable}"
        return printable(name) if self._uses[name] == 1 else f"{printable(name)}#{variable}"

    def clause(self, clause: Clause) -> list[str]:
        """The words of a clause, as an implication if it has a condition to offer."""
        not_, and_, or_, implies = self._symbols
        conditions = [self.name(-literal) for literal in clause if literal < 0]
        outcomes = [self.name(literal) for literal in clause if literal > 0]
        if conditions and not outcomes:
            outcomes = [not_ + conditions.pop()]
        if not outcomes:
            return ["false (the empty clause)"]
        joints = [and_] * (len(conditions) - 1) + [implies] * bool(conditions)
        joints += [or_] * (len(outcomes) - 1)
        first, *others = conditions + outcomes
        return [first, *(f"{joint} {name}" for joint, name in zip(joints, others, strict=True))]
