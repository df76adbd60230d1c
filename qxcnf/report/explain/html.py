"""A derivation as one HTML page that needs no network."""

from collections.abc import Iterator, Sequence
from html import escape

from qxcnf.derivation import Explanation
from qxcnf.formula import Formula
from qxcnf.messages import capitalised
from qxcnf.report.explain.helpers import helper_notes
from qxcnf.report.explain.opening import lack, opening
from qxcnf.report.explain.outline import Passage
from qxcnf.report.explain.premises import Phrase
from qxcnf.report.explain.sentences import Narrator, Paragraph
from qxcnf.report.explain.sources import sources
from qxcnf.report.explain.text import LONG

_OPEN = 5  # up to so many steps start unfolded

PAGE_START = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>The reason</title>
<style>
:root { color-scheme: light dark; }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 52rem; margin: 2rem auto; padding: 0 1rem;
  overflow-wrap: anywhere; }
h1 { font-size: 1.3rem; }
details { border-top: 1px solid #8884; padding: .5rem; }
details:target { background: #fc03; }
section > details:last-of-type > summary { font-weight: 600; }
summary > span { display: block; }
summary > .step { display: list-item; list-style: disc; margin-left: 2.5rem; }
summary { cursor: pointer; }
table { margin: .4rem 0 0 1.2rem; font-size: .9rem; border-collapse: collapse; }
th { font-weight: normal; text-align: left; white-space: nowrap; padding-right: 1rem; }
th, td { vertical-align: top; }
th, q, .hint { opacity: .7; }
q { display: block; }
</style>
</head>
<body>
"""
PAGE_END = """<script>
function unfold() { document.getElementById(location.hash.slice(1))?.setAttribute("open", ""); }
addEventListener("hashchange", unfold);
unfold();
</script>
</body>
</html>
"""


def reason_html(formula: Formula, explanation: Explanation, anchor: str = "step") -> Iterator[str]:
    """One reason, as a section of the page. `anchor` starts the ids of its steps."""
    yield f"<section>\n<h1>{escape(opening(formula, explanation))}</h1>\n"
    if why := lack(explanation):
        yield note_html(f"{capitalised(why)}.")
    if explanation.steps:
        yield from _Section(Narrator(formula, explanation), anchor).steps()
    yield "</section>\n"


def note_html(text: str) -> str:
    return f"<p>{escape(text)}</p>\n"


class _Section:
    def __init__(self, narrator: Narrator, anchor: str) -> None:
        self._narrator = narrator
        self._anchor = anchor

    def steps(self) -> Iterator[str]:
        narrator = self._narrator
        passages = narrator.citations.passages
        if len(passages) > LONG:
            link = self._link("Go to the last step.", passages[-1])
            yield f"<p>{escape(narrator.summary())} {link}</p>\n"
        yield '<p class="hint">Open a step for its rules. A fact leads to its own reason.</p>\n'
        for note in (helper_notes(narrator.citations, narrator.words), narrator.supposition()):
            if note:
                yield note_html(note)
        for told in narrator.paragraphs(passages):
            yield from self._details(told, is_open=len(passages) <= _OPEN)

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
