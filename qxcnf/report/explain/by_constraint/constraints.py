"""A reason by constraint, in words."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice, pairwise

from qxcnf.answers.explanation import Explanation
from qxcnf.answers.reason import Cited, ConstraintReason, ConstraintStep, Fact, NearMiss
from qxcnf.answers.shortage import Bound, Shortage, in_authors_numbers
from qxcnf.formula.constraints import BACKGROUND, Clause, Expression
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels
from qxcnf.formula.linear import Linear
from qxcnf.formula.patterns import folded
from qxcnf.report.clauses import option, origin_of, places, span
from qxcnf.report.closing import known_solution
from qxcnf.report.explain.by_constraint.sums import sum_block, sum_in_words, what_is_counted
from qxcnf.report.explain.rules import (
    MAX_BOUNDS,
    MAX_NAMES,
    MAX_RULE_NAMES,
    Wording,
    cited_steps,
)
from qxcnf.report.members import MAX_PHRASES, ROOM, in_bulk, in_sentence
from qxcnf.report.statements import with_sources
from qxcnf.report.terminal import Block, Row, words_of
from qxcnf.report.terms import sum_words
from qxcnf.support.messages import capitalised, counted, listed, printable

MAX_STEPS = 8  # rows for the earlier steps, without --full
WIDE = 20  # constraints in a last step that nobody can take in
MAX_PLACE = 30  # characters for the lines that a step cites
MAX_REPEATS = 2  # steps of one kind that stand unfolded


def constraint_blocks(
    formula: Formula, explanation: Explanation, is_brief: bool, most_steps: int = MAX_STEPS
) -> list[Block]:
    """The steps, the sum if they do not end in one, and what else shows the conflict."""
    reason = explanation.by_constraint or ConstraintReason(())
    shortage = explanation.shortage
    blocks = []
    if len(reason.steps) > 1 or (reason.steps and not shortage):
        blocks.append(_steps(formula, explanation, is_brief, most_steps))
    if shortage and shortage.is_over_integers:
        blocks.append(Block(_Narrator(formula, explanation, is_brief).integer_sum(shortage)))
    elif shortage and not (blocks and _is_a_sum(formula, reason.steps[-1])):
        blocks.append(sum_block(formula, shortage, _background(explanation)))
    has_chain = len(reason.steps) > 1 and not is_wide(explanation)
    if reason.near_miss and (formula.has_expressions or not has_chain):
        blocks.append(Block(_Narrator(formula, explanation, is_brief).near_miss(reason.near_miss)))
    if reason.domains:
        noun = "a domain" if len(reason.domains) == 1 else "domains"
        ends = Wording(formula).bounds(reason.domains, is_brief, are_domains=True)
        origins = (
            formula.provenance.variable_origins.get(fact.variable) for fact in reason.domains
        )
        blocks.append(with_sources(f"The conflict rests on {noun}: {ends}.", origins))
    if formula.provenance.variable_origins:
        blocks += _intervals(formula, explanation, is_brief)
    return blocks


def _intervals(formula: Formula, explanation: Explanation, is_brief: bool) -> list[Block]:
    """Those of a script that take part, with the statements that made them."""
    steps = explanation.by_constraint.steps if explanation.by_constraint else ()
    cited = {at for step in steps for each in step.constraints for at in each.positions}
    expressions = (formula.constraints[at] for at in explanation.result.positions)
    cited.update(
        at for each in expressions if isinstance(each, Expression) for at in each.intervals
    )
    labels = {at: formula.background_labels.get(at, "") for at in sorted(cited)}
    own = {at: label for at, label in labels.items() if label.startswith("interval ")}
    if not own:
        return []
    names = [printable(label.removeprefix("interval ")) for label in own.values()]
    shown = listed(folded(names, ROOM) if is_brief else names, "and")
    text = f"Its {'intervals are' if names[1:] else 'interval is'} {shown}."
    return [with_sources(text, map(formula.provenance.origins.get, own))]


def is_wide(explanation: Explanation) -> bool:
    """Whether the steps leave most of a large conflict to the last one, which is no sum."""
    if not explanation.by_constraint or explanation.shortage:
        return False
    last = explanation.by_constraint.steps[-1]
    members = sum(each.member != BACKGROUND for each in last.constraints)
    is_sum = last.shortage is not None and last.shortage.says_more_than_steps
    return members >= WIDE and 2 * members > explanation.result.size and not is_sum


def _wide(formula: Formula, last: ConstraintStep) -> Block:
    members = sum(each.member != BACKGROUND for each in last.constraints)
    text = f"This conflict is too wide to show in steps: {members} of them fail only together."
    if not formula.content.assumed:
        where = option(formula, "a file, one on each line", "a dict")
        text += (
            f" If you know a solution that should be valid, put its values into {where}. "
            f"Then {known_solution(formula)} names the constraints that it breaks."
        )
    return Block(text)


def _is_a_sum(formula: Formula, step: ConstraintStep) -> bool:
    shortage = in_authors_numbers(formula, step.shortage)
    return shortage is not None and shortage.says_more_than_steps


def _background(explanation: Explanation) -> str:
    if explanation.why == "forced":
        return "the background, with the opposite of the claim,"
    return "the background"


def _steps(formula: Formula, explanation: Explanation, is_brief: bool, most: int) -> Block:
    reason = explanation.by_constraint
    assert reason
    narrator = _Narrator(formula, explanation, is_brief)
    *earlier, last = reason.steps
    if is_brief and is_wide(explanation):
        return _wide(formula, last)
    if not earlier:
        return Block(narrator.without_chain(last))
    shown = list(range(1, len(earlier) + 1))
    sources = _sources(formula, reason.steps)
    if is_brief:
        shown = _chosen_steps(sources[:-1], most)
    rows = []
    for before, number in pairwise([0, *shown, len(reason.steps)]):
        if left_out := sources[before : number - 1]:
            rows.append(Row("...", _gap(left_out).split()))
        step = reason.steps[number - 1]
        if step is last:
            rows.append(Row(f"{number}.", words_of(narrator.conflict(step))))
        else:
            rows.append(Row(f"{number}.", narrator.forcing(step)))
            narrator.shown.add(number)
    return Block(rows=rows)


def _sources(formula: Formula, steps: Sequence[ConstraintStep]) -> list[str]:
    """For each step, the kind of its first constraint."""
    members = {each.member for step in steps for each in step.constraints}
    names = {m: share.kind.name for share in formula.kinds.merged(members) for m in share.members}
    sources = []
    for member in (step.constraints[0].member for step in steps):
        if member in names:
            sources.append(f'"{printable(names[member])}"')
        elif member == BACKGROUND:
            sources.append("the background")
        else:
            sources.append("groups" if formula.label(member) else "single clauses")
    return sources


def _chosen_steps(sources: list[str], most: int) -> list[int]:
    """The numbers of the steps to show: the start, the end, and the first step of each kind."""
    numbers = range(1, len(sources) + 1)
    firsts = sorted(sources.index(source) + 1 for source in set(sources))
    uses = Counter(sources)
    is_short = len(sources) <= MAX_STEPS // 2
    rare = [number for number in numbers if is_short or uses[sources[number - 1]] <= MAX_REPEATS]
    ranked = dict.fromkeys([numbers[0], numbers[-1], *firsts, *reversed(rare)])
    return sorted(islice(ranked, most))


def _gap(sources: list[str]) -> str:
    steps = counted(len(sources), "more step")
    kinds = list(dict.fromkeys(sources))
    return f"{steps}, from {listed(kinds, 'and')}" if len(kinds) <= MAX_REPEATS else steps


class _Narrator:
    def __init__(self, formula: Formula, explanation: Explanation, is_brief: bool) -> None:
        assert explanation.by_constraint
        steps = explanation.by_constraint.steps
        self._formula = formula
        self._labels = Labels(formula)
        self._words = Wording(formula)
        self._is_brief = is_brief
        self._background = _background(explanation)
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
        if step.shortage and _is_a_sum(self._formula, step):
            words = sum_in_words(self._formula, step.shortage, self._background)
            total = capitalised(f"{self._given(step)}{words}{self.conclusion()}.")
            return f"{total} {what_is_counted(self._formula, step.shortage, self._background)}"
        if len(step.constraints) == 1:
            name = self._name(step.constraints[0])
            return self._opened(f"{self._given(step)}{name} cannot hold{self.conclusion()}.")
        several = self._several(step)
        return self._opened(f"{self._given(step)}{several} cannot all hold{self.conclusion()}.")

    def without_chain(self, step: ConstraintStep) -> str:
        if _is_a_sum(self._formula, step):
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
