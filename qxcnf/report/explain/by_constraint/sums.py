"""A shortage in words, and as JSON."""

from collections.abc import Sequence
from itertools import chain

from qxcnf.answers.shortage import Bound, Shortage
from qxcnf.model.constraints import BACKGROUND
from qxcnf.model.formula import Formula
from qxcnf.report.blocks import Block, Row
from qxcnf.report.explain.rules import Wording
from qxcnf.report.members import MAX_PHRASES, in_bulk
from qxcnf.support.messages import capitalised, listed


def sum_in_words(formula: Formula, shortage: Shortage, background: str) -> str:
    """Without its capital and full stop. `background` is what to call the clauses of no member."""
    askers, ask = _subject(formula, shortage.demands, background, "ask")
    givers, allow = _subject(formula, shortage.supplies, background, "allow")
    demanded = chain.from_iterable(demand.literals for demand in shortage.demands)
    what = f" to be {Wording(formula).off}" if max(demanded) < 0 else ""
    return (
        f"{askers} {ask} for {shortage.demanded}{what} in all, "
        f"and {givers} {allow} {shortage.allowed}"
    )


def sum_block(formula: Formula, shortage: Shortage, background: str) -> Block:
    """The sum for a whole conflict. Where labels do not say what is counted, examples do."""
    text = f"{capitalised(sum_in_words(formula, shortage, background))}."
    if any(map(formula.is_named, shortage.members)):
        return Block(text)
    words = Wording(formula)
    demand = max(shortage.demands, key=lambda bound: len(bound.literals))
    supply = max(shortage.supplies, key=lambda bound: (bound.limit > 0, len(bound.literals)))
    examples = [
        words.count(demand.literals, demand.limit, len(demand.literals)),
        words.count(supply.literals, 0, supply.limit),
    ]
    return Block(f"{text} For example:", [Row("", example.split()) for example in examples])


def _subject(
    formula: Formula, bounds: Sequence[Bound], background: str, verb: str
) -> tuple[str, str]:
    """The constraints behind some bounds, and the verb that agrees with them."""
    owners = {owner for bound in bounds for owner in bound.owners}
    members = owners - {BACKGROUND}
    phrases = in_bulk(formula, members)
    if len(phrases) > MAX_PHRASES:
        phrases = [f"{len(members)} constraints"]
    if BACKGROUND in owners:
        phrases.append(background)
    return listed(phrases, "and"), f"{verb}s" if len(owners) == 1 else verb


def shortage_fields(formula: Formula, shortage: Shortage) -> dict[str, object]:
    def fields(bound: Bound, limit: str) -> dict[str, object]:
        members = [owner for owner in bound.owners if owner != BACKGROUND]
        return {
            limit: bound.limit,
            "literals": bound.literals,
            "groups": list(filter(None, map(formula.label, members))),
            "clauses": [formula.first_clause(m) + 1 for m in members if not formula.label(m)],
            "background": BACKGROUND in bound.owners,
        }

    return {
        "demanded": shortage.demanded,
        "allowed": shortage.allowed,
        "demands": [fields(demand, "at_least") for demand in shortage.demands],
        "supplies": [fields(supply, "at_most") for supply in shortage.supplies],
        "free": shortage.free,
    }
