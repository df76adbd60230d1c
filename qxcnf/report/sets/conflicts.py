"""Each member of a correction set, with the conflict that it must go for."""

from collections.abc import Iterator

from qxcnf.answers.results import Conflict, Result, members_of
from qxcnf.answers.shortage import in_authors_numbers
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels
from qxcnf.formula.patterns import folded
from qxcnf.report.explain.by_constraint.sums import hard_rule_phrases, sum_in_words
from qxcnf.report.explain.rules import MAX_NAMES, Wording
from qxcnf.report.members import ROOM, in_bulk, in_sentence
from qxcnf.report.status import cost_text
from qxcnf.report.terminal import Block, Row
from qxcnf.support.messages import capitalised, counted, listed


def conflict_blocks(formula: Formula, mcs: Result, full: bool) -> Iterator[Block]:
    conflicts = mcs.conflicts or ()
    labels = Labels(formula)
    for conflict in conflicts:
        yield _block(formula, conflict, labels, full)
    if missing := mcs.size - len(conflicts):
        yield Block(f"Stopped before the conflicts of {counted(missing, formula.noun)} were found.")


def _block(formula: Formula, conflict: Conflict, labels: Labels, full: bool) -> Block:
    start = conflict.clauses[0] - 1
    member = formula.owners[start]
    subject = in_sentence(formula, member, labels)
    if conflict.group is None:
        subject += f" ({Wording(formula).statement(formula.constraints[start], MAX_NAMES)})"
    if conflict.cost is not None:
        subject += f" costs {cost_text(conflict.cost)}, and"
    others = [other for other in members_of(formula, conflict.result) if other != member]
    names = [in_sentence(formula, other, labels) for other in others]
    if not full and folded(names, ROOM + ROOM // 2) != names:
        names = in_bulk(formula, others) or names
    hard = hard_rule_phrases(list(conflict.hard_rules))
    hard += ["the background"] * conflict.has_unlabelled_background
    if names:
        verb = "stay" if others[1:] else "stays"
        text = f"{subject} conflicts with {listed(names, 'and')}, which {verb}"
        text += f", given {listed(hard, 'and')}." if hard else "."
    elif hard:
        text = f"{subject} conflicts with {listed(hard, 'and')}."
    else:
        text = f"{subject} cannot hold by itself."
    rows = []
    if shortage := in_authors_numbers(formula, conflict.result.shortage):
        total = capitalised(sum_in_words(formula, shortage, "the background"))
        units = ", by weights that are inferred" * any(b.is_inferred for b in shortage.bounds)
        rows.append(Row("", f"{total}{units}.".split()))
    return Block(text, rows)
