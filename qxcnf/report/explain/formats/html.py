"""A derivation as one HTML page that needs no network."""

from collections.abc import Iterator, Sequence
from html import escape

from qxcnf.answers.explanation import Explanation
from qxcnf.formula.formula import Formula
from qxcnf.report.explain.by_clause.outline import Passage
from qxcnf.report.explain.by_clause.premises import Phrase
from qxcnf.report.explain.by_clause.sentences import Narrator, Paragraph
from qxcnf.report.explain.by_clause.sources import helper_notes, sources
from qxcnf.report.explain.by_constraint.constraints import constraint_blocks
from qxcnf.report.explain.formats.matrix import matrix_html
from qxcnf.report.explain.opening import closing_blocks, lack, member_blocks, opening
from qxcnf.report.explain.overview import overview
from qxcnf.report.terminal import Block, words_of
from qxcnf.support.messages import capitalised, counted, printable

_OPEN = 5  # up to so many steps start unfolded
_LONG = 12  # steps, past which an overview comes first

_HEAD = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
"""
STYLE = """<style>
.qxcnf { font: 16px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem;
  overflow-wrap: anywhere; }
.qxcnf h1 { font-size: 1.3rem; }
.qxcnf h2 { font-size: 1.1rem; }
.qxcnf details { border-top: 1px solid #8884; padding: .5rem; }
.qxcnf details:target { background: #fc03; }
.qxcnf .steps > details:last-of-type > summary { font-weight: 600; }
.qxcnf summary > span { display: block; }
.qxcnf summary > .step { display: list-item; list-style: disc; margin-left: 2.5rem; }
.qxcnf summary { cursor: pointer; }
.qxcnf table { margin: .4rem 0 1rem 1.2rem; font-size: .9rem; border-collapse: collapse; }
.qxcnf th { font-weight: normal; white-space: nowrap; padding-right: 1rem; }
.qxcnf th, .qxcnf td { vertical-align: top; text-align: left; }
.qxcnf th, .qxcnf q, .qxcnf .hint, .qxcnf figcaption { opacity: .75; }
.qxcnf q { display: block; }
.qxcnf figure { margin: 1rem 0; overflow-x: auto; }
.qxcnf figcaption { font-size: .85rem; }
.qxcnf .matrix { font-size: .8rem; line-height: 1.3; }
.qxcnf .matrix th[scope=col] { vertical-align: bottom; padding: 0 0 .3rem; }
.qxcnf .matrix th span { writing-mode: vertical-rl; transform: rotate(180deg); }
.qxcnf .matrix th + td, .qxcnf .matrix td + td { border: 1px solid #8883; padding: 0;
  min-width: 1rem; text-align: center; }
.qxcnf .matrix tr:hover { background: #fc03; }
.qxcnf td.named { color: #37c; }
.qxcnf .helper { color: #d70; }
</style>
"""
PAGE_END = """</div>
<script>
function unfold() { document.getElementById(location.hash.slice(1))?.setAttribute("open", ""); }
addEventListener("hashchange", unfold);
unfold();
</script>
</body>
</html>
"""


def page_start(formula: Formula) -> str:
    title = escape(printable(formula.provenance.file or "The reason"))
    scheme = '<meta name="color-scheme" content="light dark">\n'
    return f'{_HEAD}{scheme}<title>{title}</title>\n{STYLE}</head>\n<body>\n<div class="qxcnf">\n'


def reason_html(
    formula: Formula, explanation: Explanation, anchor: str, full: bool
) -> Iterator[str]:
    """One reason, as a section of the page. `anchor` starts the ids of its steps."""
    narrator = Narrator(formula, explanation) if explanation.steps else None
    is_long = explanation.too_long or bool(narrator and len(narrator.citations.passages) > _LONG)
    coarse = _by_constraint(formula, explanation, is_brief=not full)
    yield section_start(formula, opening(formula, explanation))
    yield coarse
    if why := lack(formula, explanation):
        yield block_html(Block(f"{capitalised(why)}."))
    if is_long and not explanation.by_constraint:
        yield from map(block_html, overview(formula, explanation))
    is_folded = is_long or explanation.by_constraint
    if narrator and not is_folded:
        yield from _Section(narrator, anchor).steps()
    yield from map(block_html, closing_blocks(formula, explanation, is_brief=not full))
    if explanation.result.is_mus:
        yield from matrix_html(formula, explanation)
    if (unfolded := _by_constraint(formula, explanation, is_brief=False)) != coarse:
        yield f"<details>\n<summary>Every constraint and step</summary>\n{unfolded}</details>\n"
    if narrator and is_folded:
        steps = counted(len(narrator.citations.passages), "step")
        yield f"<details>\n<summary>The reason clause by clause, in {steps}</summary>\n"
        yield from _Section(narrator, anchor).steps()
        yield "</details>\n"
    yield "</section>\n"


def _by_constraint(formula: Formula, explanation: Explanation, is_brief: bool) -> str:
    blocks = member_blocks(formula, explanation, is_brief)
    return "".join(map(block_html, blocks + constraint_blocks(formula, explanation, is_brief)))


def section_start(formula: Formula, headline: str) -> str:
    file = (
        f'<p class="hint">{escape(printable(formula.provenance.file))}</p>\n'
        if formula.provenance.file
        else ""
    )
    return f"<section>\n{file}<h1>{escape(headline)}</h1>\n"


def block_html(block: Block) -> str:
    text = f"<p>{escape(' '.join(words_of(block.text)))}</p>\n" if block.text else ""
    if not block.rows:
        return text
    rows = (
        f"<tr><th>{escape(row.lead)}</th><td>{escape(' '.join(row.words))}</td></tr>\n"
        for row in block.rows
    )
    return f"{text}<table>\n{''.join(rows)}</table>\n"


class _Section:
    def __init__(self, narrator: Narrator, anchor: str) -> None:
        self._narrator = narrator
        self._anchor = anchor

    def steps(self) -> Iterator[str]:
        narrator = self._narrator
        passages = narrator.citations.passages
        yield '<div class="steps">\n'
        yield '<p class="hint">Open a step for its rules. A fact leads to its own reason.</p>\n'
        for note in (helper_notes(narrator.citations, narrator.words), narrator.supposition()):
            if note:
                yield block_html(Block(note))
        for told in narrator.paragraphs(passages):
            yield from self._details(told, is_open=len(passages) <= _OPEN)
        yield "</div>\n"

    def _details(self, told: Paragraph, is_open: bool) -> Iterator[str]:
        passage = told.passage
        attribute = " open" if is_open else ""
        number = f"<b>({passage.number})</b> " if passage.number else ""
        yield f'<details id="{self._anchor}-{passage.place}"{attribute}>\n'
        yield f"<summary>{number}{self._linked(told.text)}"
        for step in told.steps:
            yield f'\n<span class="step">{self._linked(step)}</span>'
        if told.conclusion:
            yield f"\n<span>{escape(told.conclusion)}</span>"
        yield "</summary>\n<table>\n"
        for row in sources(passage, self._narrator.citations, self._narrator.words):
            quote = f"<q>{escape(row.comment)}</q>" if row.comment else ""
            rule = self._link(row.rule, row.passage)
            yield f"<tr><th>{escape(row.place)}</th><td>{rule}{quote}</td></tr>\n"
        yield "</table>\n</details>\n"

    def _linked(self, phrases: Sequence[Phrase]) -> str:
        return "".join(self._link(*phrase) for phrase in phrases)

    def _link(self, text: str, passage: Passage | None) -> str:
        if passage is None:
            return escape(text)
        return f'<a href="#{self._anchor}-{passage.place}">{escape(text)}</a>'
