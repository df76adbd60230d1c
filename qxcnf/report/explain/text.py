"""`qxcnf explain` as text, and as JSON."""

from collections.abc import Iterator

from qxcnf.derivation import MAX_STEPS, Explanation
from qxcnf.formula import Formula
from qxcnf.labels import Labels
from qxcnf.messages import capitalised, listed
from qxcnf.report.clauses import choice_shown
from qxcnf.report.explain.sentences import Narrator
from qxcnf.report.sets.dimacs import names_in
from qxcnf.report.sets.json import json_with_cost, result_fields
from qxcnf.report.sets.text import headline, optimality
from qxcnf.report.terminal import BOLD, DIM, Style, paragraph, wrapped
from qxcnf.results import members_of

LONG, SHOWN = 30, 8  # sentences: past the first number, only the second are shown
MAX_NAMED = 8  # choices in the opening


def opening(formula: Formula, explanation: Explanation) -> str:
    result, steps = explanation.result, explanation.steps or ()
    if formula.has_choices and result.status == "minimal" and result.size <= MAX_NAMED:
        labels = Labels(formula)
        names = listed(
            [choice_shown(formula, m, labels) for m in members_of(formula, result)], "and"
        )
        claim = (
            f"choices {names} cannot hold together"
            if result.size > 1
            else f"choice {names} cannot hold"
        )
        return f"The {claim}.{optimality(formula, result)}"
    indices = {index for step in steps for index in step.from_clauses}
    return headline(formula, result, uses_background=not steps or bool(indices - {*result.clauses}))


def lack(explanation: Explanation) -> str | None:
    """Why a MUS comes without its reason."""
    if explanation.too_long:
        return (
            f"the reason is too long to read (over {MAX_STEPS} steps): "
            "'qxcnf mus --proof FILE' writes a proof for a program to check"
        )
    if explanation.steps is None and explanation.result.is_mus:
        return "stopped before the reason was found"
    return None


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
        rest = f" The last {SHOWN} steps follow; --full or --format html shows them all."
        yield "\n" + paragraph(narrator.summary() + rest * (not full), style)
        passages = passages if full else passages[-SHOWN:]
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


def reason_json(formula: Formula, explanation: Explanation) -> Iterator[str]:
    fields, steps = result_fields(formula, explanation.result), explanation.steps
    fields["steps"] = steps and [
        {"id": s.id, "clause": s.clause, "from_clauses": s.from_clauses, "from_steps": s.from_steps}
        for s in steps
    ]
    if steps:  # the background that it cites brings in more variables
        cited = {index - 1 for step in steps for index in step.from_clauses}
        fields["names"] = names_in(formula, cited.union(i - 1 for i in explanation.result.clauses))
    yield json_with_cost(fields, explanation.result)
