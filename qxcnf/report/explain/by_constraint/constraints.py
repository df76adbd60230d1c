"""The blocks of a reason by constraint, and which of its steps are shown."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice, pairwise

from qxcnf.answers.explanation import Explanation
from qxcnf.answers.reason import ConstraintReason, ConstraintStep
from qxcnf.formula.constraints import BACKGROUND, Expression
from qxcnf.formula.formula import Formula
from qxcnf.formula.patterns import folded
from qxcnf.report.closing import known_solution
from qxcnf.report.explain.by_constraint.narrator import StepNarrator, background_words, is_a_sum
from qxcnf.report.explain.by_constraint.sums import sum_block
from qxcnf.report.explain.rules import (
    Wording,
)
from qxcnf.report.members import ROOM
from qxcnf.report.statements import with_sources
from qxcnf.report.status import option
from qxcnf.report.terminal import Block, Row, words_of
from qxcnf.support.messages import counted, listed, printable

MAX_STEPS = 8  # rows for the earlier steps, without --full
WIDE = 20  # constraints in a last step that nobody can take in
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
        blocks.append(Block(StepNarrator(formula, explanation, is_brief).integer_sum(shortage)))
    elif shortage and not (blocks and is_a_sum(formula, reason.steps[-1])):
        blocks.append(sum_block(formula, shortage, background_words(explanation)))
    has_chain = len(reason.steps) > 1 and not is_wide(explanation)
    if reason.near_miss and (formula.has_expressions or not has_chain):
        blocks.append(
            Block(StepNarrator(formula, explanation, is_brief).near_miss(reason.near_miss))
        )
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


def _steps(formula: Formula, explanation: Explanation, is_brief: bool, most: int) -> Block:
    reason = explanation.by_constraint
    assert reason
    narrator = StepNarrator(formula, explanation, is_brief)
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
