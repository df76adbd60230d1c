"""A reason by constraint, in words."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice, pairwise

from qxcnf.answers.derivation import Constraint, ConstraintStep, Explanation
from qxcnf.answers.shortage import in_authors_numbers
from qxcnf.formula.constraints import BACKGROUND, Clause
from qxcnf.formula.expression import Expression
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels
from qxcnf.formula.patterns import folded
from qxcnf.report.blocks import Block, Row
from qxcnf.report.clauses import located
from qxcnf.report.closing import KNOWN_SOLUTION
from qxcnf.report.explain.by_constraint.integers import integer_blocks
from qxcnf.report.explain.by_constraint.sums import sum_block, sum_in_words, what_is_counted
from qxcnf.report.explain.rules import MAX_NAMES, MAX_RULE_NAMES, Wording, cited_steps, surplus
from qxcnf.report.members import MAX_PHRASES, ROOM, in_bulk, in_sentence
from qxcnf.report.terminal import words_of
from qxcnf.support.messages import capitalised, counted, listed, printable

MAX_STEPS = 8  # rows for the earlier steps, without --full
WIDE = 20  # constraints in a last step that nobody can take in
MAX_REPEATS = 2  # steps of one kind that stand unfolded


def constraint_blocks(
    formula: Formula, explanation: Explanation, is_brief: bool, most_steps: int = MAX_STEPS
) -> list[Block]:
    """The steps by constraint if there are any, and the sum if they do not end in one."""
    steps = explanation.by_constraint.steps if explanation.by_constraint else ()
    blocks = []
    if reason := explanation.in_integers:
        teller = _Teller(formula, explanation, is_brief)
        most = most_steps if is_brief else None
        blocks = integer_blocks(reason, teller.names, teller.conclusion(), most)
        if not (reason.steps or reason.sum):
            blocks.insert(0, _steps(formula, explanation, is_brief, most_steps))
        return blocks
    if len(steps) > 1 or (steps and not explanation.shortage):
        blocks.append(_steps(formula, explanation, is_brief, most_steps))
    if explanation.shortage and not (blocks and _is_a_sum(formula, steps[-1])):
        blocks.append(sum_block(formula, explanation.shortage, _background(explanation)))
    return blocks


def is_wide(explanation: Explanation) -> bool:
    """Whether the steps leave most of a large conflict to the last one, which is no sum."""
    integers = explanation.in_integers
    if not explanation.by_constraint or explanation.shortage:
        return False
    if integers and (integers.steps or integers.sum):
        return False
    last = explanation.by_constraint.steps[-1]
    members = sum(each.member != BACKGROUND for each in last.constraints)
    is_sum = last.shortage is not None and last.shortage.is_telling
    return members >= WIDE and 2 * members > explanation.result.size and not is_sum


def _wide(formula: Formula, last: ConstraintStep) -> Block:
    members = sum(each.member != BACKGROUND for each in last.constraints)
    text = f"This conflict is too wide to show in steps: {members} of them fail only together."
    if not formula.constraints.assumed:
        text += (
            " If you know a solution that should be valid, put its values into a file, one on each "
            f"line. Then {KNOWN_SOLUTION} names the constraints that it breaks."
        )
    return Block(text)


def _is_a_sum(formula: Formula, step: ConstraintStep) -> bool:
    shortage = in_authors_numbers(formula, step.shortage)
    return shortage is not None and shortage.is_telling


def _background(explanation: Explanation) -> str:
    if explanation.why == "forced":
        return "the background, with the opposite of the claim,"
    return "the background"


def _steps(formula: Formula, explanation: Explanation, is_brief: bool, most: int) -> Block:
    reason = explanation.by_constraint
    assert reason
    teller = _Teller(formula, explanation, is_brief)
    *earlier, last = reason.steps
    if is_brief and is_wide(explanation):
        return _wide(formula, last)
    if not earlier:
        return Block(teller.without_chain(last))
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
            rows.append(Row(f"{number}.", words_of(teller.conflict(step))))
        else:
            rows.append(Row(f"{number}.", teller.forcing(step)))
            teller.shown.add(number)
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


class _Teller:
    def __init__(self, formula: Formula, explanation: Explanation, is_brief: bool) -> None:
        assert explanation.by_constraint
        steps = explanation.by_constraint.steps
        self._formula = formula
        self._labels = Labels(formula)
        self._words = Wording(formula)
        self._is_brief = is_brief
        self._background = _background(explanation)
        self._claim = explanation.claim if explanation.why == "forced" else None
        self._step_of: dict[int | Clause, int] = {}
        for number, step in enumerate(steps, 1):
            self._step_of.update(dict.fromkeys([*step.facts, step.alternatives], number))
        self._cited_earlier = {each.member for step in steps[:-1] for each in step.constraints}
        self._earlier = len(steps) - 1
        self.shown: set[int] = set()  # the numbers of the steps that may be cited

    def forcing(self, step: ConstraintStep) -> list[str]:
        if step.alternatives:
            verb = "mean" if step.constraints[1:] else "means"
            claim = f"{verb} that {self._one_of(step.alternatives)}."
            return words_of(
                capitalised(f"{self._given(step)}{self.names(step.constraints)} {claim}")
            )
        (constraint,) = step.constraints
        hidden = surplus(step.facts) if self._is_brief else set()
        facts = self._words.facts(step.facts, hidden=hidden)
        first = constraint.positions[0]
        if first in self._formula.constraints.supposed and not self._formula.linear:
            return capitalised(
                f"{self._given(step)}suppose the opposite of the claim: {facts}."
            ).split()
        statement = f"{self._given(step)}{self._name(constraint)} means that {facts}"
        if constraint.member == BACKGROUND or not self._formula.lines[first]:
            return words_of(f"{capitalised(statement)}.")
        return [*words_of(capitalised(statement)), f"({located(self._formula, first)})."]

    def conflict(self, step: ConstraintStep) -> str:
        if step.shortage and _is_a_sum(self._formula, step):
            words = sum_in_words(self._formula, step.shortage, self._background)
            total = capitalised(f"{self._given(step)}{words}{self.conclusion()}.")
            return f"{total} {what_is_counted(self._formula, step.shortage, self._background)}"
        if len(step.constraints) == 1:
            name = self._name(step.constraints[0])
            return capitalised(f"{self._given(step)}{name} cannot hold{self.conclusion()}.")
        several = self._several(step)
        return capitalised(f"{self._given(step)}{several} cannot all hold{self.conclusion()}.")

    def without_chain(self, step: ConstraintStep) -> str:
        if _is_a_sum(self._formula, step):
            return self.conflict(step)
        background = [self._name(each) for each in step.constraints if each.member == BACKGROUND]
        if len(step.constraints) == 1 and self._formula.constraints.atoms:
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

    def names(self, constraints: Sequence[Constraint]) -> str:
        members = [each.member for each in constraints if each.member != BACKGROUND]
        names = [self._name(each) for each in constraints if each.member == BACKGROUND]
        own = [self._name(each) for each in constraints if each.member != BACKGROUND]
        is_long = folded(own, ROOM) != own or len(own) > MAX_PHRASES
        if self._is_brief and is_long:
            own = in_bulk(self._formula, members)
        return listed([*own, *(folded(names, ROOM) if self._is_brief else names)], "and")

    def _given(self, step: ConstraintStep) -> str:
        """The steps that it rests on. Of those that are not shown, it states the facts."""
        premises: list[int | Clause] = [*step.premises, *step.cases]
        given = cited_steps(self.shown.intersection(map(self._step_of.__getitem__, premises)))
        if facts := [fact for fact in step.premises if self._step_of[fact] not in self.shown]:
            given.append(f"that {self._words.facts(facts, hidden=surplus(facts))}")
        for case in step.cases:
            if self._step_of[case] not in self.shown:
                given.append(f"that {self._one_of(case)}")
        return f"Given {listed(given, 'and')}, " if given else ""

    def _one_of(self, variables: Clause) -> str:
        return self._words.one_of(variables, MAX_RULE_NAMES if self._is_brief else len(variables))

    def conclusion(self) -> str:
        return f", so {self._words.claim(self._claim)}" if self._claim else ""

    def _name(self, constraint: Constraint) -> str:
        formula = self._formula
        first = constraint.positions[0]
        most = MAX_NAMES if self._is_brief else None
        if constraint.member != BACKGROUND:
            if formula.label(constraint.member) is None:
                return f"the rule that {self._words.statement(formula.statement(first), most)}"
            return in_sentence(formula, constraint.member, self._labels)
        if first in formula.constraints.supposed:
            return "the opposite of the claim"
        meaning = formula.meaning_of(formula.clauses[first]) if formula.constraints.atoms else None
        if isinstance(meaning, Expression) and first not in formula.background_labels:
            noun = "assumption" if first in formula.constraints.assumed else "hard rule"
            return f"the {noun} that {printable(meaning.text)}"
        if (formula.linear or meaning) and (label := formula.background_labels.get(first)):
            return f'the hard rule "{printable(label)}"'
        if first in formula.linear:
            return f"the hard rule that {self._words.linear(formula.linear[first], most)}"
        if section := formula.long_section(first):
            return f'the background under "{printable(section.heading)}"'
        source = formula.source(first)
        return "the background" if source is None else f"the background from {printable(source)}"
