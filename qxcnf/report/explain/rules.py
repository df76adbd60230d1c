"""Facts and rules in plain words."""

from collections.abc import Iterable
from itertools import groupby

from qxcnf.formula import Clause, Formula
from qxcnf.messages import listed
from qxcnf.report.clauses import Spelling
from qxcnf.report.terminal import Style

MAX_NAMES = 6  # in one list of a sentence; its sources have them all


class Wording:
    def __init__(self, formula: Formula, variables: Iterable[int]) -> None:
        self.name = Spelling(formula, Style()).name
        names = [formula.names[variable] for variable in variables if variable in formula.names]
        are_options = names and all(name.replace("_", "").isalnum() for name in names)
        self.values = ("off", "on") if are_options else ("false", "true")

    def facts(self, literals: Iterable[int], verb: str = "", chosen: bool = False) -> str:
        """Such as "A and B are on and C is off"."""
        parts = []
        for is_true, group in groupby(sorted(literals, key=lambda x: x < 0), lambda x: x > 0):
            names = [self.name(abs(literal)) for literal in group]
            value = self.values[is_true]
            if len(names) > MAX_NAMES:
                names[3:] = [f"{len(names) - 3} others"]
            if chosen:
                value = "chosen" if is_true else f"chosen to be {value}"
            parts.append(f"{listed(names, 'and')} {verb or ('are' if names[1:] else 'is')} {value}")
        return " and ".join(parts)

    def rule(self, clause: Clause) -> str:
        literals = list(dict.fromkeys(clause))
        ons = [self.name(-literal) for literal in literals if literal < 0]
        options = listed([self.name(literal) for literal in literals if literal > 0], "or")
        if len(literals) < 2:
            return self.facts(literals, "must be") if literals else "the empty clause"
        if not options:
            together = "both" if len(ons) == 2 else "all"
            return f"{listed(ons, 'and')} cannot {together} be {self.values[True]}"
        if not ons:
            return f"{options} must be {self.values[True]}"
        return f"{listed(ons, 'and')} {'together require' if ons[1:] else 'requires'} {options}"
