"""The sentences of single steps, in a reason by constraint."""

from collections.abc import Sequence

from qxcnf.answers.explanation import Explanation
from qxcnf.answers.reason import Cited, ConstraintStep, Fact, NearMiss
from qxcnf.answers.shortage import Bound, Shortage, in_authors_numbers
from qxcnf.formula.constraints import BACKGROUND, Clause, Expression
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels
from qxcnf.formula.linear import Linear
from qxcnf.formula.patterns import folded
from qxcnf.report.clauses import origin_of, places, span
from qxcnf.report.explain.by_constraint.sums import sum_in_words, what_is_counted
from qxcnf.report.explain.rules import (
    MAX_BOUNDS,
    MAX_NAMES,
    MAX_RULE_NAMES,
    Wording,
    cited_steps,
)
from qxcnf.report.members import MAX_PHRASES, ROOM, in_bulk, in_sentence
from qxcnf.report.status import option
from qxcnf.report.terminal import words_of
from qxcnf.report.terms import sum_words
from qxcnf.support.messages import capitalised, counted, listed, printable

MAX_PLACE = 30  # characters for the lines that a step cites


class StepNarrator:
    def __init__(self, formula: Formula, explanation: Explanation, is_brief: bool) -> None:
        assert explanation.by_constraint
        steps = explanation.by_constraint.steps
        self._formula = formula
        self._labels = Labels(formula)
        self._words = Wording(formula)
        self._is_brief = is_brief
        self._background = background_words(explanation)
        self._claim = explanation.claim if explanation.why == "forced" else None
        self._step_of: dict[Fact | Clause, int] = {}
        for number, step in enumerate(steps, 1):
            self._step_of.update(dict.fromkeys([*step.facts, step.alternatives], number))
        self._cited_earlier = {each.member for step in steps[:-1] for each in step.constraints}
        self._earlier = len(steps) - 1
        self.shown: set[int] = set()  # the numbers of the steps that may be cited

    def forcing(self, step: ConstraintStep) -> list[str]:
        formula = self._formula
        if step.alternatives:
            facts = self._one_of(step.alternatives)
        else:
            facts = self._words.bounds(step.facts, self._is_brief)
        cited, *more = step.constraints
        if cited.positions[0] in formula.content.supposed and formula.is_clausal and not more:
            opening = f"{self._given(step)}suppose the opposite of the claim"
            return words_of(capitalised(f"{opening}: {facts}."))
        names = self.names(step.constraints) if more else self._name(cited)
        statement = self._opened(
            f"{self._given(step)}{names} mean{'' if more else 's'} that {facts}"
        )
        place = (
            "" if more or step.alternatives else self._place(cited, step.used or cited.positions)
        )
        return [*words_of(statement), f"({place})."] if place else words_of(f"{statement}.")

    def _place(self, cited: Cited, positions: Sequence[int]) -> str:
        """The lines that a step uses. It is "" for what has no line."""
        formula = self._formula
        origin = origin_of(formula, positions[0])
        if origin and origin.text is not None:  # the label starts with it
            return ""
        has_line = formula.line(positions[0]) or origin
        if cited.member == BACKGROUND or not has_line:
            return ""
        lines = places(formula, positions)
        if len(lines) <= MAX_PLACE:
            return lines
        return f"within {span(formula, positions[0], positions[-1])}"

    def _opened(self, sentence: str) -> str:
        """With a capital, unless it starts with a name of the user's."""
        return (
            capitalised(sentence)
            if sentence.startswith(("the ", "line ", "group ", "clause ", "constraint "))
            else sentence
        )

    def integer_sum(self, shortage: Shortage) -> str:
        (demand,), (supply,) = shortage
        added, stated = (demand, supply) if demand.is_added_up else (supply, demand)
        terms = [(weight, self._words.name(variable)) for variable, weight in stated.terms()]
        total = " ".join(sum_words(terms, stated.constant, MAX_NAMES if self._is_brief else None))
        opening = "Added up, some of them several times," if added.has_multipliers else "Added up,"
        givers, opposed = map(_cited_in, (added, stated))
        give = "gives" if len(givers) == 1 else "give"
        s = "s" if len(opposed) == 1 else ""
        if added is demand:
            given, wanted = f"at least {added.limit}", f"allow{s} at most {stated.limit}"
        else:
            given, wanted = f"at most {added.limit}", f"ask{s} for at least {stated.limit}"
        return (
            f"{opening} {self.names(givers)} {give} that {total} is {given}. "
            f"But {self.names(opposed)} {wanted}{self.conclusion()}."
        )

    def near_miss(self, miss: NearMiss) -> str:
        formula = self._formula
        name = self._name(Cited(miss.member, ()))
        failure = ""
        constraint = None if miss.position is None else formula.constraints[miss.position]
        if isinstance(constraint, Expression):
            failure = printable(constraint.failure(miss.values))
        elif isinstance(constraint, Linear):
            linear = constraint.as_people_say_it()
            failure = f"its terms add up to {linear.total(miss.values)}"
        facts = []
        for variable, value in miss.values.items():
            if variable in formula.naming.integers:
                facts += [Fact(variable, ">=", value), Fact(variable, "<=", value)]
            else:
                facts.append(Fact.of(variable if value else -variable))
        values = f" where {self._words.bounds(facts, self._is_brief)}"
        if failure and self._is_brief and len(miss.values) > MAX_BOUNDS:
            values = ""
        ending = f": {failure}" if failure not in values else ""
        return f"The nearest miss: all the others hold{values}, but then {name} fails{ending}."

    def conflict(self, step: ConstraintStep) -> str:
        if step.shortage and is_a_sum(self._formula, step):
            words = sum_in_words(self._formula, step.shortage, self._background)
            total = capitalised(f"{self._given(step)}{words}{self.conclusion()}.")
            return f"{total} {what_is_counted(self._formula, step.shortage, self._background)}"
        if len(step.constraints) == 1:
            name = self._name(step.constraints[0])
            return self._opened(f"{self._given(step)}{name} cannot hold{self.conclusion()}.")
        several = self._several(step)
        return self._opened(f"{self._given(step)}{several} cannot all hold{self.conclusion()}.")

    def without_chain(self, step: ConstraintStep) -> str:
        if is_a_sum(self._formula, step):
            return self.conflict(step)
        background = [self._name(each) for each in step.constraints if each.member == BACKGROUND]
        if len(step.constraints) == 1 and self._formula.has_expressions:
            return f"It cannot hold by itself{self.conclusion()}."
        if len(step.constraints) == 1:
            return f"Its own clauses contradict each other{self.conclusion()}."
        others = listed(folded(background, ROOM), "and")
        if len(background) + 1 == len(step.constraints):
            return f"It conflicts only when taken together with {others}{self.conclusion()}."
        along = f", with {others}" if background else ""
        return f"They conflict only when taken together{along}{self.conclusion()}."

    def _several(self, step: ConstraintStep) -> str:
        members = [each.member for each in step.constraints if each.member != BACKGROUND]
        names = [self._name(each) for each in step.constraints if each.member == BACKGROUND]
        is_the_rest = self._cited_earlier.isdisjoint(members)
        if is_the_rest and len(members) > 2 and len(self.shown) == self._earlier:
            return listed([f"the other {counted(len(members), 'constraint')}", *names], "and")
        return self.names(step.constraints)

    def names(self, constraints: Sequence[Cited]) -> str:
        members = [each.member for each in constraints if each.member != BACKGROUND]
        names = [self._name(each) for each in constraints if each.member == BACKGROUND]
        own = [self._name(each) for each in constraints if each.member != BACKGROUND]
        is_long = folded(own, ROOM) != own or len(own) > MAX_PHRASES
        if self._is_brief and is_long:
            own = in_bulk(self._formula, members)
        return listed([*own, *(folded(names, ROOM) if self._is_brief else names)], "and")

    def _given(self, step: ConstraintStep) -> str:
        """The steps that it rests on. Of those that are not shown, it states the facts."""
        premises: list[Fact | Clause] = [*step.premises, *step.cases]
        given = cited_steps(self.shown.intersection(map(self._step_of.__getitem__, premises)))
        if facts := [fact for fact in step.premises if self._step_of[fact] not in self.shown]:
            given.append(f"that {self._words.bounds(facts)}")
        for case in step.cases:
            if self._step_of[case] not in self.shown:
                given.append(f"that {self._one_of(case)}")
        return f"Given {listed(given, 'and')}, " if given else ""

    def _one_of(self, variables: Clause) -> str:
        return self._words.one_of(variables, MAX_RULE_NAMES if self._is_brief else len(variables))

    def conclusion(self) -> str:
        return f", so {self._words.claim(self._claim)}" if self._claim else ""

    def _name(self, cited: Cited) -> str:
        formula = self._formula
        first = (
            cited.positions[0]
            if cited.member == BACKGROUND
            else formula.first_position(cited.member)
        )
        constraint = formula.constraints[first]
        most = MAX_NAMES if self._is_brief else None
        if cited.member != BACKGROUND:
            if formula.label(cited.member) is None:
                return f"the rule that {self._words.statement(constraint, most)}"
            return in_sentence(formula, cited.member, self._labels)
        if first in formula.content.supposed:
            return "the opposite of the claim"
        if formula.non_clauses and (label := formula.background_labels.get(first)):
            return f'the hard rule "{printable(label)}"'
        if first in formula.non_clauses or (formula.has_expressions and len(cited.positions) == 1):
            noun = "assumption" if first in formula.content.assumed else "hard rule"
            return f"the {noun} that {self._words.statement(constraint, most)}"
        if section := formula.long_section(first):
            return f'the background under "{printable(section.heading)}"'
        source = formula.source(first)
        if source is None:
            return "the background"
        return f"the background from {printable(option(formula, source, source.lstrip('-')))}"


def _cited_in(bound: Bound) -> list[Cited]:
    members = (Cited(owner, ()) for owner in bound.owners if owner != BACKGROUND)
    return [*members, *(Cited(BACKGROUND, (position,)) for position in bound.background)]


def is_a_sum(formula: Formula, step: ConstraintStep) -> bool:
    shortage = in_authors_numbers(formula, step.shortage)
    return shortage is not None and shortage.says_more_than_steps


def background_words(explanation: Explanation) -> str:
    if explanation.why == "forced":
        return "the background, with the opposite of the claim,"
    return "the background"
