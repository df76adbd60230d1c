"""What every format of a reason says before its steps, and after them."""

import re
from collections.abc import Iterable, Sequence

from qxcnf.answers.explanation import Claim, Explanation
from qxcnf.answers.reason import Cardinality
from qxcnf.answers.results import Result, members_of
from qxcnf.answers.steps import MAX_STEPS
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels
from qxcnf.report.clauses import choice_shown, located, origin_of
from qxcnf.report.closing import (
    amount_sentences,
    further_options,
    known_solution,
    options_line,
    remedy,
)
from qxcnf.report.explain.by_constraint.constraints import is_wide
from qxcnf.report.explain.by_constraint.sums import sum_in_words
from qxcnf.report.explain.overview import cited_positions
from qxcnf.report.explain.rules import MAX_NAMES, Wording
from qxcnf.report.members import (
    MAX_ROWS,
    groups_block,
    headings_block,
    in_sentence,
    member_name,
    members_block,
)
from qxcnf.report.sets.text import headline, optimality
from qxcnf.report.sharing import shared_helpers, shared_numbers
from qxcnf.report.statements import are_statements, other_conflicts, statement_blocks
from qxcnf.report.status import option, remark
from qxcnf.report.terminal import Block, Row, words_of
from qxcnf.support.messages import capitalised, counted, listed, printable

MAX_NAMED = 8  # choices in the opening


def opening(formula: Formula, explanation: Explanation) -> str:
    claim = explanation.claim
    if claim is None or explanation.why == "unknown":
        return _conflict(formula, explanation)
    if explanation.why == "conflict" and explanation.result.size:
        return f"{capitalised(verdict(formula, explanation))}. {_conflict(formula, explanation)}"
    if explanation.why in ("conflict", "not-forced"):
        return f"{capitalised(verdict(formula, explanation))}."
    return _forced(formula, explanation.result, claim)


def verdict(formula: Formula, explanation: Explanation) -> str:
    """That a claim does not follow, or that it follows only from a conflict."""
    claim = explanation.claim
    assert claim
    label = printable(claim.label)
    if explanation.result.status == "background-unsatisfiable" and explanation.why == "conflict":
        rules = "model" if formula.has_choices else "background"
        return f"the {rules} conflicts by itself, so it says nothing about {label}"
    if explanation.why == "conflict" and claim.position is not None:
        return f"the other {formula.noun}s conflict by themselves, so {label} adds nothing"
    if explanation.why == "conflict":
        return f"the {formula.noun}s conflict by themselves, so they say nothing about {label}"
    if claim.position is not None:
        clause = formula.describe_at(claim.position)
        return f"{label} is not redundant: the others do not imply {clause}"
    if claim.constraint:
        return f"nothing forces {label} to hold"
    literals = [literal for (literal,) in claim.clauses]
    return f"nothing forces {Wording(formula).facts(literals, 'to be')}"


def _conflict(formula: Formula, explanation: Explanation) -> str:
    result = explanation.result
    if choices := _named_choices(formula, result):
        together = " together" if result.size > 1 else ""
        return f"{capitalised(choices)} cannot hold{together}.{optimality(formula, result)}"
    if result.status == "stopped" and result.shortage:
        total = counted(formula.size, formula.noun)
        given = ", given the background" if formula.background else ""
        return f"{result.size} of the {total} cannot hold together{given}. Fewer of them may do."
    cited = {position for step in explanation.steps or () for position in step.positions}
    uses_background = not cited or any(formula.owners[position] == BACKGROUND for position in cited)
    if explanation.by_constraint:
        steps = explanation.by_constraint.steps
        uses_background = any(c.member == BACKGROUND for step in steps for c in step.constraints)
    return headline(formula, result, uses_background)


def _forced(formula: Formula, result: Result, claim: Claim) -> str:
    statement = Wording(formula).claim(claim)
    if claim.position is not None:
        statement = f"{capitalised(formula.describe_at(claim.position))} ({statement}) is redundant"
    if result.status == "stopped":
        members = counted(result.size, formula.noun)
        return f"{statement}. The search stopped early with {members} that force this."
    if not result.size:
        if formula.has_choices:
            return f"{statement}, whatever is chosen."
        return f"{statement}, with no help from any {formula.noun}."
    noun = formula.noun
    causes = _named_choices(formula, result) or counted(result.size, noun)
    return f"{statement}, because of {causes}."


def _named_choices(formula: Formula, result: Result) -> str | None:
    """Such as "the choices A and B", if the result is a few of them."""
    if not (formula.has_choices and result.status == "minimal" and result.size <= MAX_NAMED):
        return None
    labels = Labels(formula)
    names = [choice_shown(formula, member, labels) for member in members_of(formula, result)]
    return f"the {'choices' if len(names) > 1 else 'choice'} {listed(names, 'and')}"


def member_blocks(
    formula: Formula, explanation: Explanation, is_brief: bool, most_lines: int = 2 * MAX_ROWS
) -> list[Block]:
    """The groups of a MUS and the helpers that they share, or what stands in their place."""
    result = explanation.result
    members = members_of(formula, result)
    blocks: list[Block | None]
    if are_statements(formula, members):
        said = _sayings(formula, explanation, is_brief, of_each=True)
        room = most_lines if is_brief else None
        blocks = [
            shared_numbers(formula, members),
            *statement_blocks(formula, members, said, explanation.context, room),
            shared_helpers(formula, members),
        ]
    elif result.status == "minimal" or result.shortage:
        said = _with_subjects(formula, _sayings(formula, explanation, is_brief, not is_brief))
        groups = groups_block(formula, members, is_brief, said, most_lines)
        blocks = [
            groups,
            _single_constraints(formula, members, is_brief),
            shared_helpers(formula, members),
        ]
    elif members:
        blocks = [members_block(formula, members, is_brief)]
    elif explanation.why != "forced":
        blocks = [headings_block(formula, cited_positions(formula, explanation), is_brief)]
    else:
        blocks = []
    return list(filter(None, blocks))


def _single_constraints(formula: Formula, members: Iterable[int], is_brief: bool) -> Block | None:
    """Those without a label, as they are written. Inequalities have no reason by clause."""
    starts = [formula.first_position(member) for member in members if formula.label(member) is None]
    if not (starts and not formula.is_clausal):
        return None
    words = Wording(formula)
    shown = starts
    if is_brief and len(starts) > MAX_NAMED:
        shown = [*starts[: MAX_NAMED // 2], *starts[-MAX_NAMED // 2 :]]
    most = MAX_NAMES if is_brief else None
    rows = []
    for at in shown:
        rows.append(Row(located(formula, at), words_of(words.as_written([at], most))))
    if len(shown) < len(starts):
        rows.insert(MAX_NAMED // 2, Row("...", [f"{len(starts) - len(shown)} more"]))
    return Block(rows=rows)


def _sayings(
    formula: Formula, explanation: Explanation, is_brief: bool, of_each: bool
) -> dict[int, str]:
    """What one member of each kind says. With `of_each`, so does each that stands as written."""
    words = Wording(formula)
    most = MAX_NAMES if is_brief else None
    labels = Labels(formula)
    said = {}
    for member, statement, is_all in (
        explanation.by_constraint.readings if explanation.by_constraint else ()
    ):
        if isinstance(statement, Cardinality):
            text = words.count(*statement, most_names=most or formula.variables)
        else:
            text = words.statement(statement, most)
        said[member] = f"{'says' if is_all else 'implies'} that {text}"
    members = members_of(formula, explanation.result)
    shown = members if of_each else [own[0] for _, own in formula.kinds.merged(members)]
    for member in shown if formula.non_clauses or formula.provenance.texts else ():
        positions = members[member]
        has_inequality = not (is_brief or formula.non_clauses.keys().isdisjoint(positions))
        if formula.label(member) is not None and (formula.is_as_written(member) or has_inequality):
            text = words.as_written(positions, most)
            if text != member_name(formula, member, labels):
                said[member] = f"says that {text}"
    return said


def _with_subjects(formula: Formula, said: dict[int, str]) -> dict[int, str]:
    labels = Labels(formula)
    sayings = {}
    for member, text in said.items():
        first = formula.first_position(member)
        where = f" ({located(formula, first)})" if origin_of(formula, first) else ""
        sayings[member] = f"{in_sentence(formula, member, labels)}{where} {text}"
    return sayings


def closing_blocks(
    formula: Formula, explanation: Explanation, is_brief: bool, options: Sequence[str] = ()
) -> list[Block]:
    """What to change, and a line of options that give more, which starts with `options`."""
    context = explanation.context
    members = members_of(formula, explanation.result)
    sentences = []
    named = set(members)
    if wider := explanation.wider_shortage:
        total = sum_in_words(formula, wider, "the background")
        sentences.append(f"The whole formula has a shortage: {total}.")
        named.update(wider.members)
    sentences += amount_sentences(formula, named, explanation.amounts)
    if context is not None:
        if are_statements(formula, members):
            dropping = other_conflicts(members, context)
        else:
            dropping = remedy(formula, members, context, is_brief, explanation.amounts)
        # Its "these constraints" must not be taken for those of the wider shortage.
        sentences = [dropping, *sentences] if wider else [*sentences, dropping]
        further = further_options(formula, context)
        if is_brief and is_wide(explanation):  # the text has told of a known solution already
            further = [each for each in further if not each.startswith(known_solution(formula))]
        options = [*options, *further]
    if _has_made_up_names(formula, members):
        options = [*options, "name= on CPMpy's variables, or 'qxcnf run', for your own names"]
    text = " ".join(filter(None, sentences))
    return ([Block(text)] if text else []) + options_line(list(options))


def _has_made_up_names(formula: Formula, members: Iterable[int]) -> bool:
    if not formula.has_expressions or formula.provenance.has_statements:
        return False
    names = map(Labels(formula).shown, formula.variables_at(formula.positions(members)))
    return any(re.fullmatch("[BI]V[0-9]+", name) for name in names)


def lack(formula: Formula, explanation: Explanation) -> str | None:
    """Why a MUS comes without its reason."""
    if explanation.too_long and explanation.shortage:
        return "clause by clause, the reason for this shortage is too long to read"
    if explanation.too_long:
        proof = option(
            formula, ": 'qxcnf mus --proof FILE' writes a proof for a program to check", ""
        )
        return f"the reason is too long to read (over {MAX_STEPS} steps){proof}"
    if explanation.lacks_amount:
        return "stopped before a change with a solution was found"
    if explanation.is_left_out:
        return "stopped before the steps by clause were written out"
    if explanation.is_cut_short:
        return "stopped before the reason was found"
    return None


def remarks(formula: Formula, explanation: Explanation) -> list[str]:
    """What the text would say, and a format for programs does not."""
    said: list[str | None] = []
    if explanation.why in ("conflict", "not-forced"):
        said.append(verdict(formula, explanation))
    if explanation.why is None or explanation.result.status in ("stopped", "unknown"):
        said.append(remark(formula, explanation.result))
    if not formula.is_clausal and explanation.by_constraint and not explanation.steps:
        said.append("inequalities have no steps by clause: text and html give the reason")
    return list(filter(None, [*said, lack(formula, explanation)]))


def all_found(formula: Formula, conflicts: int, last: Result) -> str:
    """The closing of a list of conflicts, given the result of the search after them."""
    found = counted(conflicts, "conflict")
    if formula.provenance.is_incomplete:
        return f"the input may be cut off, so there may be more than {found}"
    if last.status != "satisfiable":
        return f"stopped after {found}, so there may be more"
    these = "this conflict" if conflicts == 1 else f"these {found}"
    return f"the rest is satisfiable without the {formula.noun}s of {these}"
