"""From a text or a page to one string, and from phrases in it to literals and clauses.

In that string, ¶ ends a block and ⟦...⟧ is the first column of a row.
"""

import html
import re
from itertools import combinations

NAME = r"[Vx]\d+"
NAMES = rf"{NAME}(?:(?:, | and | or ){NAME})*"
FACT = rf"{NAMES} (?:is|are|must be|to be) (?:chosen to be off|chosen|on|off)"
FACTS = rf"{FACT}(?: and {FACT})?"
RULE = (
    rf"(?:{NAMES} (?:requires|together require) {NAMES}|{NAMES} cannot (?:both|all) be on|{FACT})"
)
KIND = r"(?:needs|keeps apart)"
LABEL = rf"(?:{KIND} \d+|opening|closing|middle|extra)"
STARRED = rf'"(?:{KIND} \*|{LABEL})"'
COUNTED = r"(?:V\{[-\d,]+\}|-?[Vx]\d+(?:(?:, | and )-?[Vx]\d+)*(?: and \d+ others)?)"
COUNT = rf"(?:exactly|at least|at most|\d+ to) \d+ of {COUNTED} (?:is|are) on"
STATEMENT = rf"{COUNT}|{FACTS}|{RULE}"
NUMBERS = r"\d+(?:-\d+)?(?:(?:, | and )\d+(?:-\d+)?(?! like| more))*"


def from_text(text):
    text = re.sub(r"^ {4,}(\S+(?: \S+)*)  +", r" ⟦\1⟧ ", text, flags=re.MULTILINE)
    return " ".join(re.sub(r"\n\n+|\n\Z", " ¶ ", text).split()) + " "


def from_page(page):
    body = re.search(r"<body>(.*)<script>", page, re.DOTALL)[1]
    body = re.sub(r'<p class="hint">.*?</p>|<figure>.*?</figure>', "", body, flags=re.DOTALL)
    body = re.sub(r"<details>\n<summary>Every constraint.*?</details>", "", body, flags=re.DOTALL)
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


def at_most(limit, literals):
    return [tuple(-x for x in some) for some in combinations(literals, limit + 1)]


def counted(names):
    listed = [int(re.sub("[Vx]", "", name)) for name in re.findall(f"-?{NAME}", names)]
    return listed or numbers(names)


def clauses(statement):
    """The clauses that a count, some facts or a rule amount to."""
    if not re.fullmatch(COUNT, statement):
        if re.search(" or | require| cannot ", statement):
            return [clause(statement)]
        return [(literal,) for literal in literals(statement)]
    amount, names = statement.split(" of ")
    some = counted(names)
    limits = numbers(amount)
    least = 0 if "most" in amount else limits[0]
    most = len(some) if "least" in amount else limits[-1]
    return at_most(most, some) + at_most(len(some) - least, [-x for x in some])
