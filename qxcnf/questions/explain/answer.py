"""The conflicts that a question is about, each with as much of a reason as is wanted."""

from collections.abc import Callable, Collection, Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from qxcnf import tuning
from qxcnf.answers.explanation import Amount, Claim, Detail, Explanation, Why
from qxcnf.answers.reason import ConstraintReason
from qxcnf.answers.results import Result, members_of
from qxcnf.answers.shortage import Shortage, in_authors_numbers
from qxcnf.formula.constraints import Expression
from qxcnf.formula.formula import Formula, formula_of
from qxcnf.formula.labels import Labels
from qxcnf.formula.linear import Linear
from qxcnf.options import CP_SAT, Options, Relaxed
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.questions.context import ask_context, for_advice
from qxcnf.questions.incomplete import IncompleteInput, is_whole, require_whole
from qxcnf.questions.mus import ask_mus
from qxcnf.reasons.amounts import (
    RelaxedModel,
    find_amounts,
    find_relaxation,
    find_wider_shortage,
    may_hide_a_shortage,
)
from qxcnf.reasons.disjoint import DisjointConflict, conflicts_in_parts
from qxcnf.reasons.find import Finding, Unsought, find_reason, goes_by_bounds
from qxcnf.reasons.repeats import Repeats
from qxcnf.report.members import member_name
from qxcnf.search.board import Board


class Explained(NamedTuple):
    """An explanation, with the formula whose clauses and members it cites."""

    formula: Formula
    explanation: Explanation


class Explainer(NamedTuple):
    options: Options
    watch: Watch
    detail: Detail = Detail.PROGRAM

    def one(self, formula: Formula) -> Explained:
        if self.options.relaxed:
            require_whole(formula)
        return self.reason(formula, self.mus(formula), with_closing=True)

    def all(self, formula: Formula, is_folded: bool = False) -> Iterator[Explained]:
        """Conflicts that share no member. The last has no minimal set, and says why they end.

        If they are to be folded, only the first of each kind gets its reason.
        """
        repeats = Repeats(formula, is_folded)
        rest = formula
        while True:
            result = self.mus(rest) if rest is formula else self._further_mus(rest)
            if repeats.add(result):
                yield Explained(formula, Explanation(result))
            else:
                yield self.reason(formula, result)
            if not result.is_conflict:
                return
            is_first = rest is formula
            rest = rest.without(members_of(rest, result))
            # The first conflict has shown that the background is satisfiable.
            is_plain = self.options.mode == "fast" and self.options.jobs == 1
            if is_first and is_plain and not (self.options.verify or self.options.solver == CP_SAT):
                rest = yield from self._in_parts(formula, rest, repeats)

    def why(self, formula: Formula, claim: Claim) -> Explained:
        """Why the members imply a claim. The formula must not have the claim as a member."""
        result = self.mus(formula)
        why: Why = "conflict"
        if result.status == "satisfiable":
            formula = formula.supposing(_denial(formula, claim))
            result = self.mus(formula)
            why = "forced" if result.has_set else "not-forced"
        if result.status == "unknown":
            why = "unknown"
        cited, explanation = self.reason(formula, result)
        return Explained(cited, replace(explanation, why=why, claim=claim))

    def why_redundant(self, formula: Formula, member: int) -> list[Explained]:
        """Why the others imply each clause of a member; or the one clause where that fails."""
        require_whole(formula)
        others = formula.without([member])
        reasons = []
        for position in formula.positions([member]):
            constraint = formula.non_clauses.get(position)
            clauses = () if constraint else tuple(formula.clauses_at([position]))
            claim = Claim(clauses, formula.describe(member), position, constraint)
            explained = self.why(others, claim)
            if explained.explanation.why != "forced":
                return [explained]
            reasons.append(explained)
        return reasons

    def reason(self, formula: Formula, result: Result, with_closing: bool = False) -> Explained:
        """The reason for a result, if that is a MUS or a shortage."""
        if not (result.is_mus or result.shortage):
            return Explained(formula, Explanation(result))
        task = partial(find_reason, formula, result, self.detail)
        findings = Supervisor[Finding]("deriving the reason", task, 0, self.watch)
        explanation = _explanation(formula, result, findings)
        if with_closing and self.options.relaxed:
            explanation = self._with_relaxation(formula, explanation, self.options.relaxed)
        elif with_closing and is_whole(formula) and not formula.has_choices:
            explanation = self._with_amounts(formula, explanation)
        if with_closing:
            explanation = self.with_context(formula, explanation)
        return Explained(formula, explanation)

    def with_context(self, formula: Formula, explanation: Explanation) -> Explanation:
        """With what it takes to be rid of the conflict, if people read it and no amount tells."""
        result = explanation.result
        has_remedy = any(each.status in ("smallest", "enough") for each in explanation.amounts)
        is_enough = has_remedy and not formula.provenance.has_statements
        if is_enough or not result.size or self.detail is Detail.PROGRAM:
            return explanation
        context = ask_context(formula, result, self.options, self.watch, with_background=False)
        return replace(explanation, context=context)

    def mus(self, formula: Formula) -> Result:
        """A MUS, or a shortage that would take long to show minimal: its sum is a reason."""
        settles = not (self.options.verify or formula.translated_owners)
        options = self.options._replace(settles_for_shortage=settles)
        return ask_mus(formula, options, self.watch).result

    def _further_mus(self, rest: Formula) -> Result:
        """The conflicts before it stand, even if the input is too short to tell of any more."""
        try:
            return self.mus(rest)
        except IncompleteInput:
            return Result("mus", "unknown")

    def _with_amounts(self, formula: Formula, explanation: Explanation) -> Explanation:
        result = explanation.result
        if goes_by_bounds(formula):
            kinds = _kinds_among(formula, members_of(formula, result))
            search = partial(find_amounts, formula.for_cp_sat(), result, None, kinds, self.options)
            limited = self._replace(watch=for_advice(formula.for_cp_sat(), result, self.watch))
            return replace(explanation, amounts=limited._amounts(search))
        shortage = explanation.shortage
        if shortage is None and may_hide_a_shortage(formula, result, self.options):
            task = partial(find_wider_shortage, formula, result, self.options)
            seeking = Supervisor[Shortage | None]("adding up", task, formula.size, self.watch)
            shortage = in_authors_numbers(formula, seeking.last())
            explanation = replace(explanation, wider_shortage=shortage)
        if shortage is None:
            return explanation
        kinds = _kinds_among(formula, shortage.members)
        if len(kinds) > tuning.AMOUNT_KINDS:
            return explanation
        search = partial(find_amounts, formula, result, shortage, kinds, self.options)
        return replace(explanation, amounts=self._amounts(search))

    def _amounts(self, search: Callable[[Board], Iterator[Amount]]) -> tuple[Amount, ...]:
        return tuple(Supervisor[Amount]("finding amounts", search, 0, self.watch))

    def _with_relaxation(
        self, formula: Formula, explanation: Explanation, relaxed: Relaxed
    ) -> Explanation:
        from qxcnf.questions.solution import with_values

        result = explanation.result
        own = formula.for_cp_sat() if goes_by_bounds(formula) else formula
        task = partial(find_relaxation, own, result, relaxed, self.options)
        supervisor = Supervisor[RelaxedModel]("moving the bounds", task, 0, self.watch)
        amounts, values = supervisor.last() or RelaxedModel((), None)
        if values is not None and self.options.wants_solution:
            result = with_values(formula, result, values)
        is_stopped = values is None and not supervisor.finished
        return replace(explanation, result=result, amounts=amounts, lacks_amount=is_stopped)

    def _in_parts(
        self, formula: Formula, rest: Formula, repeats: Repeats
    ) -> Generator[Explained, None, Formula]:
        """Yield the conflicts of the small parts of `rest`, and return it without them.

        That saves loading the whole formula for each conflict.
        """
        task = partial(conflicts_in_parts, formula, rest, repeats, self.options, self.detail)
        supervisor = Supervisor[DisjointConflict](
            "searching independent parts", task, 0, self.watch
        )
        blamed: list[int] = []
        with closing(supervisor.__iter__()) as conflicts:
            for result, findings in conflicts:
                blamed += members_of(rest, result)
                yield Explained(formula, _explanation(formula, result, findings))
        return rest.without(blamed)


def _kinds_among(formula: Formula, members: Collection[int]) -> dict[str, tuple[int, ...]]:
    """All members of each kind, by its name. A constraint without a name is a kind by itself."""
    labels = Labels(formula)
    kinds = {share.kind.name: share.kind.members for share in formula.kinds.merged(members)}
    for member in sorted(members):
        is_constraint = (
            formula.label(member) or formula.first_position(member) in formula.non_clauses
        )
        if is_constraint and not formula.is_named(member):
            kinds[member_name(formula, member, labels)] = (member,)
    return kinds


def _denial(formula: Formula, claim: Claim) -> Formula:
    """That the claim is false. For an equality, a new variable chooses on which side."""
    if claim.constraint is None:
        return formula_of(claim.denial())
    if isinstance(claim.constraint, Expression):
        return formula_of([claim.constraint.opposite()])
    sides = claim.constraint.opposites()
    if len(sides) == 1:
        return formula_of(sides)
    switch = formula.variables + 1
    denials = [
        Linear((*literals, literal), (*weights, max(0, bound)), ">=", bound)
        for (literals, weights, _, bound), literal in zip(sides, (switch, -switch), strict=True)
    ]
    return formula_of(denials).with_naming(declared_helpers=frozenset([switch]))


def _explanation(formula: Formula, result: Result, findings: Iterable[Finding]) -> Explanation:
    explanation = Explanation(result, shortage=in_authors_numbers(formula, result.shortage))
    for finding in findings:
        if isinstance(finding, ConstraintReason):
            explanation = replace(explanation, by_constraint=finding)
        elif isinstance(finding, Shortage):
            explanation = replace(explanation, shortage=finding)
        elif isinstance(finding, Unsought):
            explanation = replace(explanation, is_unsought=True)
        elif not finding.steps:
            explanation = replace(explanation, too_long=True)
        else:
            steps = explanation.steps or finding.steps
            explanation = replace(explanation, steps=steps, derivation=finding)
    return explanation
