"""A reason as text: as much of it as fits on a screen, or all."""

from collections.abc import Iterable, Iterator, Sequence
from math import inf

from qxcnf.answers.explanation import Explanation
from qxcnf.formula.formula import Formula
from qxcnf.report.explain.by_clause.premises import Phrase
from qxcnf.report.explain.by_clause.sentences import Narrator, Paragraph
from qxcnf.report.explain.by_clause.sources import SourceRow, helper_notes, sources
from qxcnf.report.explain.by_constraint.constraints import MAX_STEPS, constraint_blocks
from qxcnf.report.explain.opening import closing_blocks, lack, member_blocks, opening
from qxcnf.report.explain.overview import overview, ways_to_groups
from qxcnf.report.members import MAX_ROWS
from qxcnf.report.status import option
from qxcnf.report.terminal import BOLD, DIM, MIN_WIDTH, Block, Style, block_text, paragraph, wrapped
from qxcnf.support.messages import capitalised

SCREEN = 50  # lines, which the text fills at most if it has the choice
_LEAST_REASON = 14  # lines that the list of members leaves to the reason
_OPTION_LINES = 2
_LINES_PER_PASSAGE = 2  # at the least


def reason_text(
    formula: Formula, explanation: Explanation, style: Style, full: bool
) -> Iterator[str]:
    headline = headline_text(opening(formula, explanation), style)
    remedy = _shown(closing_blocks(formula, explanation, is_brief=not full)[:1], style)
    room = SCREEN - (headline + remedy).count("\n") - _OPTION_LINES
    for most_lines in reversed(range(2 * MAX_ROWS + 1)):
        members = _shown(member_blocks(formula, explanation, not full, most_lines), style)
        if full or members.count("\n") + _LEAST_REASON <= room:
            break
    yield headline + members
    options: list[str] = []
    if full:
        yield _shown(_every_block(formula, explanation), style)
        yield from _by_clause(formula, explanation, style, with_rules=True)
    elif explanation.result.is_mus or explanation.shortage:
        reason, options = _brief(formula, explanation, style, room - members.count("\n"))
        yield reason
    yield _shown(closing_blocks(formula, explanation, not full, options), style)


def _shown(blocks: Iterable[Block], style: Style) -> str:
    return "".join(block_text(block, style) for block in blocks)


def headline_text(sentence: str, style: Style) -> str:
    return style.paint(paragraph(sentence, style).rstrip(), BOLD) + "\n"


def _every_block(formula: Formula, explanation: Explanation) -> Iterator[Block]:
    yield from constraint_blocks(formula, explanation, is_brief=False)
    if why := lack(formula, explanation):
        yield Block(f"{capitalised(why)}.")
    elif explanation.by_constraint and explanation.steps:
        yield Block("The same, clause by clause:")


def _brief(
    formula: Formula, explanation: Explanation, style: Style, room: int
) -> tuple[str, list[str]]:
    """The reason by clause if it fits, else that by constraint, or else an overview.

    With it come the options that give what is left out.
    """
    for most_steps in reversed(range(MAX_STEPS + 1)):
        blocks = constraint_blocks(formula, explanation, is_brief=True, most_steps=most_steps)
        coarse = _shown(blocks, style)
        if coarse.count("\n") <= room:
            break
    total = coarse if explanation.shortage else ""
    room -= total.count("\n")
    if whole := _within(room, _by_clause(formula, explanation, style, True, room)):
        return total + whole, []
    if explanation.by_constraint:
        return coarse, [option(formula, "--full", "full=True")]
    has_more = explanation.steps or explanation.is_unsought
    options = [option(formula, "--full", "full=True")] if has_more else []
    options += ways_to_groups(formula)
    sentences = _within(room, _by_clause(formula, explanation, style, False, room))
    if sentences and formula.has_choices:  # who configures knows the options, and not the file
        return total + sentences, options
    blocks = overview(formula, explanation)
    if why := lack(formula, explanation):
        blocks.append(Block(f"{capitalised(why)}."))
    summary = _shown(blocks, style)
    if (summary + sentences).count("\n") > room:
        sentences = ""
    return total + summary + sentences, options


def _within(lines: int, pieces: Iterable[str]) -> str:
    """The pieces as one text, or "" if that has more lines."""
    text = ""
    for piece in pieces:
        text += piece
        if text.count("\n") > lines:
            return ""
    return text


def _by_clause(
    formula: Formula, explanation: Explanation, style: Style, with_rules: bool, room: float = inf
) -> Iterator[str]:
    """Nothing if the passages cannot fit in `room` lines, which shows before any is worded."""
    if not explanation.steps:
        return
    narrator = Narrator(formula, explanation)
    passages = narrator.citations.passages
    if _LINES_PER_PASSAGE * len(passages) > room:
        return
    for note in (helper_notes(narrator.citations, narrator.words), narrator.supposition()):
        if note:
            yield "\n" + paragraph(note, style)
    highest = max(passage.number for passage in passages)
    margin = len(f"({highest}) ") if highest else 0
    for told in narrator.paragraphs(passages):
        yield "\n"
        yield from _sentences(told, margin, style)
        if with_rules:
            yield from _rows(
                sources(told.passage, narrator.citations, narrator.words), margin, style
            )


def _sentences(told: Paragraph, margin: int, style: Style) -> Iterator[str]:
    number = f"({told.passage.number})" if told.passage.number else ""
    yield _hanging(f"{number:<{margin}}", told.text, style)
    for step in told.steps:
        yield _hanging(" " * margin + "  - ", step, style)
    if told.conclusion:
        yield _hanging(" " * margin, [Phrase(told.conclusion)], style)


def _hanging(lead: str, phrases: Sequence[Phrase], style: Style) -> str:
    """Wrapped text, whose later lines are indented as far as `lead` reaches."""
    words = "".join(phrase.text for phrase in phrases).split()
    lines = wrapped(words, max(MIN_WIDTH, style.width - 1 - len(lead)))
    return lead + f"\n{' ' * len(lead)}".join(lines) + "\n"


def _rows(rows: list[SourceRow], margin: int, style: Style) -> Iterator[str]:
    width = max((len(row.place) for row in rows), default=0)
    indent = " " * (margin + 4 + width + 2)
    room = max(MIN_WIDTH, style.width - 3 - len(indent))
    for row in rows:
        lines = list(wrapped(row.rule.split(), room))
        lines += [f"# {line}" for line in wrapped(row.comment.split(), room)]
        left = style.paint(f"{' ' * (margin + 4)}{row.place:<{width}}", DIM)
        yield f"{left}  " + f"\n{indent}".join(lines) + "\n"
