"""From a text or a page to one string, and from phrases in it to literals and clauses.

In that string, ¶ ends a block and ⟦...⟧ is the first column of a row.
"""

import html
import re

NAME = r"[Vx]\d+"
NAMES = rf"{NAME}(?:(?:, | and | or ){NAME})*"
FACT = rf"{NAMES} (?:is|are|must be|to be) (?:chosen to be off|chosen|on|off)"
FACTS = rf"{FACT}(?: and {FACT})?"
RULE = (
    rf"(?:{NAMES} (?:requires|together require) {NAMES}|{NAMES} cannot (?:both|all) be on|{FACT})"
)
KIND = r"(?:needs|keeps apart)"
LABEL = rf"(?:{KIND} \d+|opening|closing|middle|extra)"
NUMBERS = r"\d+(?:-\d+)?(?:(?:, | and )\d+(?:-\d+)?(?! like| more))*"


def from_text(text):
    text = re.sub(r"^ {4,}(\S+(?: \S+)*)  +", r" ⟦\1⟧ ", text, flags=re.MULTILINE)
    return " ".join(re.sub(r"\n\n+|\n\Z", " ¶ ", text).split()) + " "


def from_page(page):
    body = re.search(r"<body>(.*)<script>", page, re.DOTALL)[1]
    body = re.sub(r'<p class="hint">.*?</p>|<figure>.*?</figure>', "", body, flags=re.DOTALL)
    body = re.sub(r"<summary>The reason clause by clause.*?</summary>", "", body)
    body = re.sub(r"<th>([^<]+)</th>", r" ⟦\1⟧ ", body).replace("<q>", " # ")
    body = re.sub(r"</p>\n<table>", " ", body)
    body = re.sub(r"</(h1|p|table)>", " ¶ ", body).replace('<span class="step">', " - ")
    body = re.sub(r"</?(a|b)\b[^>]*>", "", body)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", body)).split()) + " "


def variables(text):
    return [int(name[1:]) for name in re.findall(NAME, text)]


def literals(text):
    facts = re.findall(FACT, text)
    return [-v if fact.endswith("off") else v for fact in facts for v in variables(fact)]


def clause(rule):
    """The clause that a rule states."""
    if " require" in rule:
        conditions, options = rule.split(" require")
        return (*(-v for v in variables(conditions)), *variables(options))
    if " cannot " in rule:
        return tuple(-v for v in variables(rule))
    assert " or " in rule or len(variables(rule)) == 1, rule
    return tuple(literals(rule))


def numbers(text):
    spans = re.findall(r"(\d+)(?:-(\d+))?", text)
    return [n for low, high in spans for n in range(int(low), int(high or low) + 1)]
