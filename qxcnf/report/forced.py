"""The forced variables, as text and as JSON."""

from collections.abc import Iterator
from dataclasses import asdict

from qxcnf.answers.outcomes import Forced
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels, one_word
from qxcnf.report.sets.json import json_line
from qxcnf.report.status import option
from qxcnf.report.terminal import BOLD, Style, paragraph
from qxcnf.support.messages import capitalised, counted


def forced_json(forced: Forced) -> str:
    fields = asdict(forced)
    del fields["blames_choices"]
    return json_line({"kind": "forced", **fields})


def forced_remark(formula: Formula, forced: Forced) -> str | None:
    """What a user must know about any result but a complete list."""
    if forced.status == "unsatisfiable":
        subject = "the choices cannot hold together"
        if not forced.blames_choices:
            subject = "the formula is unsatisfiable"
        command = option(formula, "'qxcnf explain'", "explain()")
        return f"{subject}: {command} tells why"
    if forced.status == "unknown":
        return "stopped before the first model: the status is unknown"
    if forced.status == "stopped":
        return "stopped early, so more variables may be forced"
    return None


def forced_text(formula: Formula, forced: Forced, style: Style) -> Iterator[str]:
    sentences = []
    if remark := forced_remark(formula, forced):
        sentences.append(f"{capitalised(remark)}.")
    total = len(forced.on) + len(forced.off)
    given = "Given the choices, " if formula.has_choices else ""
    if total:
        verb = "has" if total == 1 else "have"
        sentences.append(
            f"{given}{counted(total, 'variable')} {verb} only one possible value: "
            f"{len(forced.on)} on and {len(forced.off)} off."
        )
    elif not remark:
        other = "other " if formula.has_choices else ""
        named = "named " if forced.hidden_helpers else ""
        sentences.append(
            capitalised(f"{given}no {other}{named}variable has only one possible value.")
        )
    if forced.hidden_helpers:
        helpers = counted(forced.hidden_helpers, "forced helper variable")
        flag = option(formula, "--with-helpers", "with_helpers=True")
        sentences.append(f"That leaves out {helpers}, which {flag} lists.")
    yield style.paint(paragraph(" ".join(sentences), style).rstrip(), BOLD) + "\n"
    if not total:
        return
    yield "\n"
    labels = Labels(formula)
    for value, group in (("on", forced.on), ("off", forced.off)):
        for label in group:
            name = labels.shown(int(label)) if label.isascii() and label.isdigit() else label
            yield f"  {value:<3}  {one_word(name)}\n"
    if_on = option(formula, "'qxcnf explain --why NAME'", 'explain(why="NAME")')
    if_off = option(formula, "'--why -NAME'", 'why="-NAME"')
    hint = f"{if_on} tells why one is on, and {if_off} why one is off."
    yield "\n" + paragraph(hint, style)
