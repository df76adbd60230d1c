"""A derivation as text."""

from collections.abc import Iterator

from qxcnf.derivation import Explanation
from qxcnf.formula import Formula
from qxcnf.messages import capitalised
from qxcnf.report.explain.opening import lack, opening
from qxcnf.report.explain.sentences import Narrator
from qxcnf.report.terminal import BOLD, DIM, Style, paragraph, wrapped

LONG = 30  # sentences, past which a reason gets a summary
SHOWN = 8  # the last sentences of a long reason


def reason_text(
    formula: Formula, explanation: Explanation, style: Style, full: bool
) -> Iterator[str]:
    yield style.paint(paragraph(opening(formula, explanation), style).rstrip(), BOLD) + "\n"
    if why := lack(explanation):
        yield "\n" + paragraph(f"{capitalised(why)}.", style)
    if not explanation.steps:
        return
    narrator = Narrator(formula, explanation.steps)
    passages = narrator.passages
    if len(passages) > LONG:
        summary = narrator.summary()
        if not full:
            summary += f" The last {SHOWN} steps follow; --full or --format html shows them all."
            passages = passages[-SHOWN:]
        yield "\n" + paragraph(summary, style)
    highest = max(passage.number for passage in passages)
    margin = len(f"({highest}) ") if highest else 0
    for passage in passages:
        words = "".join(phrase.text for phrase in narrator.sentence(passage)).split()
        number = f"({passage.number})" if passage.number else ""
        lines = wrapped(words, max(20, style.width - 1 - margin))
        yield f"\n{number:<{margin}}" + f"\n{' ' * margin}".join(lines) + "\n"
        sources = narrator.sources(passage)
        width = max((len(source.place) for source in sources), default=0)
        indent = " " * (margin + 4 + width + 2)
        room = max(20, style.width - 3 - len(indent))
        for where, rule, comment, _ in sources:
            rows = [
                *wrapped(rule.split(), room),
                *(f"# {x}" for x in wrapped(comment.split(), room)),
            ]
            left = style.paint(f"{' ' * (margin + 4)}{where:<{width}}", DIM)
            yield f"{left}  " + f"\n{indent}".join(rows) + "\n"
