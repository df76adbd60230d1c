"""A derivation as text."""

from collections.abc import Iterator, Sequence

from qxcnf.derivation import Explanation
from qxcnf.formula import Formula
from qxcnf.messages import capitalised, counted
from qxcnf.report.explain.helpers import helper_notes
from qxcnf.report.explain.opening import lack, opening
from qxcnf.report.explain.premises import Phrase
from qxcnf.report.explain.sentences import Narrator, Paragraph
from qxcnf.report.explain.sources import Source, sources
from qxcnf.report.terminal import BOLD, DIM, Style, paragraph, wrapped

LONG = 30  # passages, past which a reason gets a summary
SHOWN = 8  # the last passages of a long reason
MAX_ROWS = 30  # under one passage, without --full
MIN_WIDTH = 20


def reason_text(
    formula: Formula, explanation: Explanation, style: Style, full: bool
) -> Iterator[str]:
    yield style.paint(paragraph(opening(formula, explanation), style).rstrip(), BOLD) + "\n"
    if why := lack(explanation):
        yield "\n" + paragraph(f"{capitalised(why)}.", style)
    if not explanation.steps:
        return
    narrator = Narrator(formula, explanation)
    passages = narrator.citations.passages
    summary = None
    if len(passages) > LONG:
        summary = narrator.summary()
        if not full:
            summary += f" The last {SHOWN} steps follow; --full or --format html shows them all."
            passages = passages[-SHOWN:]
    for note in (summary, helper_notes(narrator.citations, narrator.words), narrator.supposition()):
        if note:
            yield "\n" + paragraph(note, style)
    highest = max(passage.number for passage in passages)
    margin = len(f"({highest}) ") if highest else 0
    for told in narrator.paragraphs(passages):
        yield "\n"
        yield from _sentences(told, margin, style)
        rows = sources(told.passage, narrator.citations, narrator.words)
        if len(rows) > MAX_ROWS and not full:
            more = counted(len(rows) - MAX_ROWS, "more rule")
            rows[MAX_ROWS:] = [Source("", f"and {more}, which --full shows")]
        yield from _rows(rows, margin, style)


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


def _rows(rows: list[Source], margin: int, style: Style) -> Iterator[str]:
    width = max((len(row.place) for row in rows), default=0)
    indent = " " * (margin + 4 + width + 2)
    room = max(MIN_WIDTH, style.width - 3 - len(indent))
    for row in rows:
        lines = list(wrapped(row.rule.split(), room))
        lines += [f"# {line}" for line in wrapped(row.comment.split(), room)]
        left = style.paint(f"{' ' * (margin + 4)}{row.place:<{width}}", DIM)
        yield f"{left}  " + f"\n{indent}".join(lines) + "\n"
