"""Members by name: one at a time, or a whole set with the labels of one kind together."""

from collections.abc import Iterable, Mapping

from qxcnf.model.formula import Formula
from qxcnf.model.kinds import alike, folded, sorted_by_kind
from qxcnf.model.labels import Labels
from qxcnf.report.blocks import Block, Row, with_commas
from qxcnf.report.clauses import choice_shown, located, places
from qxcnf.support.messages import counted, printable

MAX_KINDS = 8  # rows of a brief list
MAX_PLACES = 150  # lines or ranges of lines in a brief list
ROOM = 130  # characters of a brief row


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


def groups_block(
    formula: Formula,
    members: Iterable[int],
    is_brief: bool,
    sayings: Mapping[int, str] | None = None,
    most_kinds: int = MAX_KINDS,
) -> Block | None:
    """The members of a set that has groups: a row for each kind, with how many there are of it.

    `sayings` gives for some members a sentence that starts with the name, to go under its kind.
    """
    chosen = set(members)
    if formula.has_choices or not any(map(formula.label, chosen)):
        return None
    labels = Labels(formula)
    rows = []
    kinds = 0
    loose = [member for member in chosen if not formula.is_named(member)]
    for kind, own in sorted_by_kind(formula, chosen):
        said = [sayings[member] for member in own if sayings and member in sayings]
        if (is_brief and kinds == most_kinds) or (len(kind.members) == 1 and not said):
            loose += own
            continue
        kinds += 1
        names = [member_name(formula, member, labels) for member in own]
        lines = [sentence.split() for sentence in said]
        if not said or len(own) > 1:
            lines.insert(0, _brief(names, is_one_kind=True) if is_brief else with_commas(names))
        if said and is_brief and lines[0][:2] == ["such", "as"]:  # the sentence is an example
            del lines[0]
        lead = f"{len(own)} of {len(kind.members)}" if len(kind.members) > 1 else ""
        rows += [Row(lead, lines[0]), *(Row("", line) for line in lines[1:])]
    if names := [member_name(formula, member, labels) for member in sorted(loose)]:
        words = _brief(names, is_one_kind=False) if is_brief else with_commas(names)
        rows.append(Row("and" if rows else "", words))
    return Block(rows=rows)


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
        return alike(names).split()
    return with_commas(folded(names, 2 * ROOM))
