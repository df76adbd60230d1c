"""A shortage in words, and as JSON."""

from collections import Counter
from collections.abc import Sequence

from qxcnf.answers.shortage import Bound, Shortage
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Linear, Relation
from qxcnf.formula.patterns import alike, by_kind, exact_pattern
from qxcnf.report.explain.rules import FIRST_NAMES, MAX_NAMES, Wording
from qxcnf.report.members import MAX_PHRASES, in_bulk
from qxcnf.report.terminal import Block, Row
from qxcnf.support.messages import capitalised, listed, printable

_INFERRED = "The weights are inferred from the clauses, and may be in other units than yours."


def sum_in_words(formula: Formula, shortage: Shortage, background: str) -> str:
    """Without its capital and full stop. `background` is what to call the clauses of no member."""
    askers, ask = _subject(formula, shortage.demands, background, "ask")
    asked = f"{askers} {ask} for {shortage.demanded} in all"
    if not shortage.supplies:
        return f"{asked}, and there are only {shortage.allowed}"
    givers, allow = _subject(formula, shortage.limits, background, "allow")
    return f"{asked}, and {givers} {allow} {shortage.allowed}"


def what_is_counted(formula: Formula, shortage: Shortage, background: str) -> str:
    """Sentences on the literals that the demands count, on their weights, and on any links."""
    weights = Counter[int]()
    for demand in shortage.demands:
        for literal, weight in demand.terms():
            weights[literal] += demand.multiplier * weight
    words = Wording(formula)
    counted = []
    for sign, value in ((1, words.on), (-1, words.off)):
        variables = sorted(sign * literal for literal in weights if sign * literal > 0)
        if len(variables) == 1:
            counted.append(f"whether {words.name(variables[0])} is {value}")
        elif variables:
            counted.append(f"which of {_which(variables, words)} are {value}")
    text = f"Both totals count {', and '.join(counted)}"
    values = sorted(set(weights.values()))
    if len(values) > MAX_NAMES:
        text += f", with weights from {values[0]} to {values[-1]}"
    elif values != [1]:
        text += (
            f", with the weight{'s' if values[1:] else ''} {listed(list(map(str, values)), 'and')}"
        )
    sentences = [f"{text}."] if counted else []
    if shortage.links:
        links, link = _subject(formula, shortage.links, background, "link")
        sentences.append(f"{capitalised(links)} {link} what is asked for to what is allowed.")
    free = shortage.allowed - sum(each.multiplier * each.limit for each in shortage.limits)
    if free > 0 and shortage.supplies:
        sentences.append(
            f"The {shortage.allowed} includes {free} for variables that weigh less in the limits, "
            "or are not in them."
        )
    if any(bound.is_inferred for bound in shortage.bounds):
        sentences.append(_INFERRED)
    return " ".join(sentences)


def _which(variables: list[int], words: Wording) -> str:
    names = list(map(words.name, variables))
    if len(names) > MAX_NAMES and len(by_kind(names)) == 1 and not exact_pattern(names):
        return f"{len(names)} variables {alike(names)}"
    return words.which(variables)


def sum_block(formula: Formula, shortage: Shortage, background: str) -> Block:
    """The sum for a whole conflict. Where labels do not say what is counted, examples do."""
    total = capitalised(sum_in_words(formula, shortage, background))
    text = f"{total}. {what_is_counted(formula, shortage, background)}"
    if formula.non_clauses or any(map(formula.is_named, shortage.members)):
        return Block(text)
    words = Wording(formula)
    rows = []
    sides: dict[Relation, Sequence[Bound]] = {">=": shortage.demands, "<=": shortage.limits}
    for relation, bounds in sides.items():
        if bounds:
            largest = max(bounds, key=lambda bound: (bound.limit > 0, len(bound.literals)))
            rows.append(Row("-", _statement(largest, relation, words).split()))
    return Block(f"{text} For example:", rows)


def _statement(bound: Bound, relation: Relation, words: Wording) -> str:
    if bound.weights:
        return words.linear(Linear(bound.literals, bound.weights, relation, bound.limit))
    if relation == ">=":
        return words.count(bound.literals, bound.limit, len(bound.literals))
    return words.count(bound.literals, 0, bound.limit)


def _subject(
    formula: Formula, bounds: Sequence[Bound], background: str, verb: str
) -> tuple[str, str]:
    """The constraints behind some bounds, and the verb that agrees with them."""
    owners = {owner for bound in bounds for owner in bound.owners}
    members = owners - {BACKGROUND}
    phrases = in_bulk(formula, members)
    if len(phrases) > MAX_PHRASES:
        phrases = [f"{len(members)} constraints"]
    hard = [bound for bound in bounds if BACKGROUND in bound.owners]
    rules = list(dict.fromkeys(rule for bound in hard for rule in bound.hard_rules or [""]))
    phrases += hard_rule_phrases(list(filter(None, rules)))
    if "" in rules:
        phrases.append(background)
    if not phrases:
        return "the earlier steps", verb
    is_single = len(members) + len(rules) <= 1
    return listed(phrases, "and"), f"{verb}s" if is_single else verb


def hard_rule_phrases(labels: list[str]) -> list[str]:
    """A few by their labels, and many by their first words."""
    families: dict[str, list[str]] = {}
    for label in labels:
        key = label if len(labels) <= FIRST_NAMES else label.split()[0]
        families.setdefault(key, []).append(f'"{printable(label)}"')
    if len(families) > MAX_PHRASES:
        families = {"": [label for own in families.values() for label in own]}
    return [
        f"{len(own)} hard rules such as {own[0]}" if own[1:] else f"the hard rule {own[0]}"
        for own in families.values()
    ]


def shortage_fields(formula: Formula, shortage: Shortage) -> dict[str, object]:
    def fields(bound: Bound, limit: str) -> dict[str, object]:
        members = [owner for owner in bound.owners if owner != BACKGROUND]
        return {
            limit: bound.limit,
            "literals": bound.literals,
            "groups": list(filter(None, map(formula.label, members))),
            "clauses": [formula.first_position(m) + 1 for m in members if not formula.label(m)],
            "background": BACKGROUND in bound.owners,
            "weights": [weight for _, weight in bound.terms()],
            "multiplier": bound.multiplier,
            "inferred": bound.is_inferred,
            "link": bound.is_link,
        }

    return {
        "demanded": shortage.demanded,
        "allowed": shortage.allowed,
        "demands": [fields(demand, "at_least") for demand in shortage.demands],
        "supplies": [fields(supply, "at_most") for supply in shortage.supplies],
        "free": list(shortage.free),
        "free_weights": list(shortage.free.values()),
    }
