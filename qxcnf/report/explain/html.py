"""A derivation as one HTML page that needs no network."""

from collections.abc import Iterator
from html import escape

from qxcnf.derivation import Explanation
from qxcnf.formula import Formula
from qxcnf.messages import capitalised
from qxcnf.report.explain.opening import lack, opening
from qxcnf.report.explain.outline import Passage
from qxcnf.report.explain.sentences import Narrator
from qxcnf.report.explain.text import LONG

_OPEN = 5  # up to so many steps start unfolded

_HEAD = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Why it is unsatisfiable</title>
<style>
:root { color-scheme: light dark; }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 52rem; margin: 2rem auto; padding: 0 1rem;
  overflow-wrap: anywhere; }
h1 { font-size: 1.3rem; }
details { border-top: 1px solid #8884; padding: .5rem; }
details:target { background: #fc03; }
details:last-of-type > summary { font-weight: 600; }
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
_FOOT = """<script>
function unfold() { document.getElementById(location.hash.slice(1))?.setAttribute("open", ""); }
addEventListener("hashchange", unfold);
unfold();
</script>
</body>
</html>
"""


def reason_html(formula: Formula, explanation: Explanation) -> Iterator[str]:
    yield f"{_HEAD}<h1>{escape(opening(formula, explanation))}</h1>\n"
    if why := lack(explanation):
        yield f"<p>{escape(capitalised(why))}.</p>\n"
    if explanation.steps:
        narrator = Narrator(formula, explanation.steps)
        last = narrator.passages[-1]
        if last.place > LONG:
            yield f"<p>{escape(narrator.summary())} {_link('Go to the contradiction.', last)}</p>\n"
        yield '<p class="hint">Open a step for its rules. A fact leads to its own reason.</p>\n'
        for passage in narrator.passages:
            yield from _details(narrator, passage, is_open=last.place <= _OPEN)
    yield _FOOT


def _details(narrator: Narrator, passage: Passage, is_open: bool) -> Iterator[str]:
    number = f"<b>({passage.number})</b> " if passage.number else ""
    sentence = "".join(_link(*phrase) for phrase in narrator.sentence(passage))
    attribute = " open" if is_open else ""
    yield f'<details id="step-{passage.place}"{attribute}>\n'
    yield f"<summary>{number}{sentence}</summary>\n<table>\n"
    for where, rule, comment, earlier in narrator.sources(passage):
        quote = f"<q>{escape(comment)}</q>" if comment else ""
        yield f"<tr><th>{escape(where)}</th><td>{_link(rule, earlier)}{quote}</td></tr>\n"
    yield "</table>\n</details>\n"


def _link(text: str, passage: Passage | None) -> str:
    return f'<a href="#step-{passage.place}">{escape(text)}</a>' if passage else escape(text)
