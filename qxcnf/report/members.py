"""Members by name: one at a time, or a whole set with the labels of one kind together."""

from collections.abc import Iterable

from qxcnf.formula import Formula
from qxcnf.kinds import folded, pattern, sorted_by_kind
from qxcnf.labels import Labels
from qxcnf.messages import counted, printable
from qxcnf.report.blocks import Block, Row, with_commas
from qxcnf.report.clauses import choice_shown, located, places

MAX_KINDS = 8  # rows of a brief list
MAX_PLACES = 150  # lines or ranges of lines in a brief list
ROOM = 190  # characters of a brief row


def noun_for(formula: Formula, members: Iterable[int]) -> str:
    """What the members are called, in a text about these."""
    return "constraint" if any(map(formula.is_named, members)) else formula.noun


def member_name(formula: Formula, member: int, labels: Labels) -> str:
    """A group's label, a choice, a unit clause's literal, or else where the clause stands."""
    if formula.has_choices:
        return choice_shown(formula, member, labels)
    label = formula.label(member)
    if label is not None:
        return printable(label) if isinstance(label, str) else f"group {label}"
    position = formula.first_clause(member)
    clause = formula.clauses[position]
    if len(clause) == 1 and abs(clause[0]) in formula.names:
        return labels.shown(clause[0]) if clause[0] > 0 else f"-{labels.shown(-clause[0])}"
    return located(formula, position)


def in_sentence(formula: Formula, member: int, labels: Labels) -> str:
    """A member's name. A group's is in quotes, since it often has several words."""
    name = member_name(formula, member, labels)
    return f'"{name}"' if formula.is_named(member) else name


def in_bulk(formula: Formula, members: Iterable[int]) -> list[str]:
    """Members for a sentence, with a phrase for each kind, such as `the 7 "* needs 3"`."""
    chosen = set(members)
    labels = Labels(formula)
    phrases = []
    for kind, own in sorted_by_kind(formula, chosen):
        if len(own) == 1:
            phrases.append(in_sentence(formula, own[0], labels))
        else:
            article = "the " if len(own) == len(kind.members) else ""
            phrases.append(f'{article}{len(own)} "{printable(kind.name)}" constraints')
    others = [member for member in chosen if not formula.is_named(member)]
    if formula.has_choices:
        return [counted(len(others), "choice")] if others else []
    groups = sum(formula.label(member) is not None for member in others)
    for number, noun in ((groups, "group"), (len(others) - groups, "clause")):
        if number:
            phrases.append(counted(number, noun))
    return phrases


def groups_block(formula: Formula, members: Iterable[int], is_brief: bool) -> Block | None:
    """The members of a set that has groups: a row for each kind, with how many there are of it."""
    chosen = set(members)
    if formula.has_choices or not any(map(formula.label, chosen)):
        return None
    rows = []
    unique = []
    for kind, own in sorted_by_kind(formula, chosen):
        names = [printable(str(formula.label(member))) for member in own]
        if len(kind.members) == 1:
            unique += names
        else:
            rows.append((f"{len(names)} of {len(kind.members)}", names))
    if unique:
        rows.append(("", unique))
    labels = Labels(formula)
    if others := [
        member_name(formula, m, labels) for m in sorted(chosen) if not formula.is_named(m)
    ]:
        rows.append(("", others))
    if not is_brief:
        return Block(rows=[Row(lead, with_commas(names)) for lead, names in rows])
    shown = [Row(lead, _brief(names, is_one_kind=bool(lead))) for lead, names in rows[:MAX_KINDS]]
    if hidden := sum(len(names) for _, names in rows[MAX_KINDS:]):
        shown.append(Row("", [f"and {counted(hidden, 'other')}, which --full lists"]))
    return Block(rows=shown)


def members_block(formula: Formula, members: Iterable[int], is_brief: bool) -> Block:
    """Members of any kind: groups and choices by name, and single clauses by their places."""
    chosen = list(members)
    if groups := groups_block(formula, chosen, is_brief):
        return groups
    if formula.has_choices:
        labels = Labels(formula)
        names = [member_name(formula, member, labels) for member in chosen]
        return Block(rows=[Row("", _brief(names, False) if is_brief else with_commas(names))])
    words = places(formula, formula.positions(chosen)).split()
    if is_brief and len(words) > MAX_PLACES:
        words[MAX_PLACES:] = ["and more, which --full lists"]
    return Block(rows=[Row("", words)])


def headings_block(formula: Formula, background: Iterable[int], is_brief: bool) -> Block | None:
    """The labels and headings that some clauses of the background stand under."""
    headings: dict[str, None] = {}
    for position in background:
        if position in formula.background_labels:
            headings[printable(formula.background_labels[position])] = None
        elif section := formula.section(position):
            headings[printable(section.heading)] = None
    if not headings:
        return None
    names = [f'"{heading}"' for heading in headings]
    words = _brief(names, False) if is_brief else with_commas(names)
    return Block("The conflict has clauses from:", [Row("", words)])


def _brief(names: list[str], is_one_kind: bool) -> list[str]:
    if is_one_kind and folded(names, ROOM) != names:
        return f"like {pattern(names)}".split()
    return with_commas(folded(names, 3 * ROOM))
