"""A reason by constraint, in words."""

from qxcnf.answers.derivation import Constraint, ConstraintStep, Explanation
from qxcnf.model.constraints import BACKGROUND
from qxcnf.model.formula import Formula
from qxcnf.model.kinds import folded, kinds_of, ranges
from qxcnf.model.labels import Labels
from qxcnf.report.blocks import Block, Row
from qxcnf.report.clauses import located
from qxcnf.report.explain.by_constraint.sums import sum_block, sum_in_words
from qxcnf.report.explain.rules import Wording, surplus
from qxcnf.report.members import ROOM, in_bulk, in_sentence
from qxcnf.support.messages import capitalised, counted, listed, printable

MAX_STEPS = 8  # rows for the earlier steps, without --full
MAX_REPEATS = 2  # steps of one kind that stand unfolded
MAX_CITED = 4  # steps or runs of steps after "Given"


def constraint_blocks(
    formula: Formula, explanation: Explanation, is_brief: bool, most_steps: int = MAX_STEPS
) -> list[Block]:
    """The steps by constraint if there are any, and the sum if they do not end in one."""
    steps = explanation.by_constraint.steps if explanation.by_constraint else ()
    blocks = []
    if len(steps) > 1 or (steps and not explanation.shortage):
        blocks.append(_steps(formula, explanation, is_brief, most_steps))
    if explanation.shortage and not (blocks and _is_a_sum(steps[-1])):
        blocks.append(sum_block(formula, explanation.shortage, _background(explanation)))
    return blocks


def _is_a_sum(step: ConstraintStep) -> bool:
    return step.shortage is not None and step.shortage.is_telling


def _background(explanation: Explanation) -> str:
    if explanation.why == "forced":
        return "the background, with the opposite of the claim,"
    return "the background"


def _steps(formula: Formula, explanation: Explanation, is_brief: bool, most: int) -> Block:
    reason = explanation.by_constraint
    assert reason
    teller = _Teller(formula, explanation, is_brief)
    *earlier, last = reason.steps
    if not earlier:
        return Block(teller.without_chain(last))
    if is_brief:
        rows = _folded_by_kind(formula, earlier, teller, most)
    else:
        rows = [Row(f"{number}.", teller.forcing(step)) for number, step in enumerate(earlier, 1)]
    rows.append(Row(f"{len(reason.steps)}.", teller.conflict(last).split()))
    return Block(rows=rows)


def _folded_by_kind(
    formula: Formula, steps: list[ConstraintStep], teller: "_Teller", most: int
) -> list[Row]:
    """In a long chain, the first step of each kind stands for the others."""
    kinds = kinds_of(formula)
    numbers_of: dict[str, list[int]] = {}
    for number, step in enumerate(steps, 1):
        (constraint,) = step.constraints
        if constraint.member in kinds:
            source = f'"{printable(kinds[constraint.member].name)}"'
        elif constraint.member == BACKGROUND:
            source = "the background"
        else:
            source = "groups" if formula.label(constraint.member) else "single clauses"
        numbers_of.setdefault(source, []).append(number)
    shown: dict[int, list[Row]] = {}
    for source, numbers in numbers_of.items():
        is_folded = len(steps) > MAX_STEPS // 2 and len(numbers) > MAX_REPEATS
        for number in numbers[:1] if is_folded else numbers:
            shown[number] = [Row(f"{number}.", teller.forcing(steps[number - 1]))]
        if is_folded:
            more = f"{len(numbers) - 1} more steps come from {source}."
            shown[numbers[0]].append(Row("", more.split()))
    firsts = {numbers[0] for numbers in numbers_of.values()}
    kept = sorted(sorted(shown, key=lambda number: (number not in firsts, number))[:most])
    rows = [row for number in kept for row in shown[number]]
    if len(kept) < len(shown):
        rows.append(Row("", ["Further steps are left out."]))
    return rows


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
        self._step_of = {
            fact: number for number, step in enumerate(steps, 1) for fact in step.facts
        }
        self._cited_earlier = {each.member for step in steps[:-1] for each in step.constraints}

    def forcing(self, step: ConstraintStep) -> list[str]:
        (constraint,) = step.constraints
        hidden = surplus(step.facts) if self._is_brief else set()
        facts = self._words.facts(step.facts, hidden=hidden)
        first = constraint.positions[0]
        if first in self._formula.constraints.supposed:
            return capitalised(
                f"{self._given(step)}suppose the opposite of the claim: {facts}."
            ).split()
        statement = f"{self._given(step)}{self._name(constraint)} means that {facts}"
        if constraint.member == BACKGROUND or not self._formula.lines[first]:
            return f"{capitalised(statement)}.".split()
        return [*capitalised(statement).split(), f"({located(self._formula, first)})."]

    def conflict(self, step: ConstraintStep) -> str:
        if step.shortage and _is_a_sum(step):
            words = sum_in_words(self._formula, step.shortage, self._background)
            return capitalised(f"{self._given(step)}{words}{self._conclusion()}.")
        if len(step.constraints) == 1:
            name = self._name(step.constraints[0])
            return capitalised(f"{self._given(step)}{name} cannot hold{self._conclusion()}.")
        several = self._several(step)
        return capitalised(f"{self._given(step)}{several} cannot all hold{self._conclusion()}.")

    def without_chain(self, step: ConstraintStep) -> str:
        if _is_a_sum(step):
            return self.conflict(step)
        background = [self._name(each) for each in step.constraints if each.member == BACKGROUND]
        if len(step.constraints) == 1:
            return f"Its own clauses contradict each other{self._conclusion()}."
        others = listed(folded(background, ROOM), "and")
        if len(background) + 1 == len(step.constraints):
            return f"It conflicts only when taken together with {others}{self._conclusion()}."
        along = f", with {others}" if background else ""
        return f"They conflict only when taken together{along}{self._conclusion()}."

    def _several(self, step: ConstraintStep) -> str:
        members = [each.member for each in step.constraints if each.member != BACKGROUND]
        names = [self._name(each) for each in step.constraints if each.member == BACKGROUND]
        is_the_rest = self._cited_earlier.isdisjoint(members)
        if is_the_rest and len(members) > 2:
            return listed([f"the other {counted(len(members), 'constraint')}", *names], "and")
        own = [self._name(each) for each in step.constraints if each.member != BACKGROUND]
        if self._is_brief and folded(own, ROOM) != own:
            own = in_bulk(self._formula, members)
        return listed([*own, *(folded(names, ROOM) if self._is_brief else names)], "and")

    def _given(self, step: ConstraintStep) -> str:
        numbers = sorted({self._step_of[premise] for premise in step.premises})
        if self._is_brief and len(ranges(numbers)) > MAX_CITED:
            return f"Given {len(numbers)} earlier steps, "
        return f"Given {listed(ranges(numbers), 'and')}, " if numbers else ""

    def _conclusion(self) -> str:
        return f", so {self._words.claim(self._claim)}" if self._claim else ""

    def _name(self, constraint: Constraint) -> str:
        formula = self._formula
        first = constraint.positions[0]
        if constraint.member != BACKGROUND:
            if formula.label(constraint.member) is None:
                return f"the rule that {self._words.rule(formula.clauses[first])}"
            return in_sentence(formula, constraint.member, self._labels)
        if first in formula.constraints.supposed:
            return "the opposite of the claim"
        if section := formula.long_section(first):
            return f'the background under "{printable(section.heading)}"'
        source = formula.source(first)
        return "the background" if source is None else f"the background from {printable(source)}"
