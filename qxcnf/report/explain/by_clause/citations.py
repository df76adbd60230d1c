"""The passages of a reason, and what stands behind each thing that they cite."""

from collections.abc import Sequence

from qxcnf.answers.explanation import Explanation
from qxcnf.answers.steps import Derivation, EarlierStep, InputClause, Reason, Step, cited
from qxcnf.formula.constraints import BACKGROUND_LABEL, Clause
from qxcnf.formula.formula import Formula
from qxcnf.report.clauses import places
from qxcnf.report.explain.by_clause.outline import Passage, outline


class Citations:
    """`is_direct` tells that a claim is derived outright, with no supposing of its opposite."""

    def __init__(self, formula: Formula, explanation: Explanation) -> None:
        derivation = explanation.derivation or Derivation(explanation.steps or ())
        self.formula = formula
        self._result = explanation.result
        self._resolvents = derivation.resolvents
        self._clauses = formula.clauses
        if derivation.resolvents:
            self._clauses = [*formula.clauses, *(rule.clause for rule in derivation.resolvents)]
        self.steps: Sequence[Step] = derivation.steps
        self.is_direct = self._only_ends_in_supposition()
        if self.is_direct and len(self.steps) > 1:
            self.steps = self.steps[:-1]
        self.passages = outline(self._clauses, self.steps)
        self.passage_of = {step.id: passage for passage in self.passages for step in passage.steps}

    def _only_ends_in_supposition(self) -> bool:
        *earlier, last = self.steps
        if len(self.formula.content.supposed) != 1 or len(last.reasons) != 2:
            return False
        is_used_earlier = any(self.is_supposed(r) for step in earlier for r in step.reasons)
        return not is_used_earlier and all(map(self.is_unit, last.reasons))

    def clause(self, reason: Reason) -> Clause:
        """The clause, without repeated literals."""
        return tuple(dict.fromkeys(cited(reason, self._clauses, self.steps)))

    def reasons(self, passage: Passage) -> list[Reason]:
        return list(dict.fromkeys(reason for step in passage.steps for reason in step.reasons))

    def inputs(self) -> list[InputClause]:
        reasons = dict.fromkeys(reason for step in self.steps for reason in step.reasons)
        return [reason for reason in reasons if isinstance(reason, InputClause)]

    def usable_positions(self) -> list[int]:
        """The clauses that a statement may rest on: the conflict's, and the background."""
        background = [
            at for at in self.formula.background if at not in self.formula.content.supposed
        ]
        return [index - 1 for index in self._result.clauses] + background

    def origins(self, reason: InputClause) -> tuple[int, ...]:
        """The positions of the formula's clauses that it is, or is resolved from."""
        own = len(self.formula.clauses)
        if reason.position < own:
            return (reason.position,)
        return self._resolvents[reason.position - own].origins

    def place(self, reason: Reason) -> str:
        if isinstance(reason, EarlierStep):
            return f"({self.passage_of[reason.id].number})"
        return places(self.formula, self.origins(reason))

    def is_unit(self, reason: Reason) -> bool:
        return len(self.clause(reason)) == 1

    def is_supposed(self, reason: Reason) -> bool:
        return isinstance(reason, InputClause) and reason.position in self.formula.content.supposed

    def is_choice(self, reason: Reason) -> bool:
        if not (self.formula.has_choices and isinstance(reason, InputClause)):
            return False
        return self.formula.groups.get(reason.position, BACKGROUND_LABEL) != BACKGROUND_LABEL
