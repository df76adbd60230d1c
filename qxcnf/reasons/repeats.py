"""Telling which of several conflicts are of a kind that has come before."""

from qxcnf.answers.results import Result, members_of
from qxcnf.formula.formula import Formula


class Repeats:
    """Unless it is switched on, no conflict counts as a repeat."""

    def __init__(self, formula: Formula, is_on: bool) -> None:
        self._formula = formula
        self._is_on = is_on
        self.of_kind: dict[tuple[str, ...], list[list[int]]] = {}  # the members of each repeat

    def add(self, conflict: Result) -> bool:
        """Take note of a conflict. Returns whether it is a repeat."""
        if not self._is_on or conflict.status != "minimal":
            return False
        members = list(members_of(self._formula, conflict))
        kind = self._formula.kinds.of_conflict(members)
        if kind is None:
            return False
        if kind not in self.of_kind:
            self.of_kind[kind] = []
            return False
        self.of_kind[kind].append(members)
        return True
