"""Members by name: one at a time, or a whole set with the labels of one kind together."""

from collections.abc import Iterable, Mapping
from itertools import repeat

from qxcnf.formula.constraints import Expression
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels
from qxcnf.formula.patterns import alike, folded
from qxcnf.report.clauses import choice_shown, located, origin_of, places
from qxcnf.report.status import option
from qxcnf.report.terminal import Block, Row, with_commas, words_of
from qxcnf.support.messages import counted, printable

MAX_ROWS = 16  # for kinds in a brief list
MAX_FAMILIES = 60  # that are named after those rows
MAX_PHRASES = 4  # for kinds in a sentence
MAX_PLACES = 150  # lines or ranges of lines in a brief list
ROOM = 130  # characters of a brief row


def member_name(formula: Formula, member: int, labels: Labels) -> str:
    """A group's label, a choice, a unit clause's literal, or else where the clause stands."""
    if formula.has_choices:
        return choice_shown(formula, member, labels)
    label = formula.label(member)
    if label is not None:
        return printable(formula.titles[member]) if isinstance(label, str) else f"group {label}"
    position = formula.first_position(member)
    literal = formula.literal_at(position)
    if literal and abs(literal) in formula.naming.names:
        return labels.shown(literal) if literal > 0 else f"-{labels.shown(-literal)}"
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
    for kind, own in formula.kinds.merged(chosen, MAX_PHRASES):
        if len(own) == 1:
            phrases.append(in_sentence(formula, own[0], labels))
        else:
            article = "the " if len(own) == len(kind.members) else ""
            phrases.append(f'{article}{len(own)} "{printable(kind.name)}" constraints')
    others = [member for member in chosen if not formula.is_named(member)]
    if formula.non_clauses and len(others) == 1:
        return [*phrases, member_name(formula, others[0], labels)]
    if formula.has_choices:
        return [counted(len(others), "choice")] if others else []
    groups = sum(formula.label(member) is not None for member in others)
    single = "constraint" if formula.non_clauses else "clause"
    for number, noun in ((groups, "group"), (len(others) - groups, single)):
        if number:
            phrases.append(counted(number, noun))
    return phrases


def groups_block(
    formula: Formula,
    members: Iterable[int],
    is_brief: bool,
    sayings: Mapping[int, str] | None = None,
    most_lines: int = 2 * MAX_ROWS,
) -> Block | None:
    """The members of a set that has groups: a row for each kind, with how many there are of it.

    `sayings` gives for some members a sentence that starts with the name, to go under its kind.
    `most_lines` counts the lists and sayings of a brief block. Without room for its list, and then
    for its saying, a kind goes by its name.
    """
    chosen = set(members)
    if formula.has_choices or not any(map(formula.label, chosen)):
        return None
    labels = Labels(formula)
    said = sayings or {}
    shares = formula.kinds.merged(chosen) if is_brief else formula.kinds.among(chosen)
    written = {m for m in chosen if formula.first_position(m) in formula.provenance.unlabelled}
    with_rows = [s for s in shares if len(s.kind.members) > 1 or s.members[0] in {*said, *written}]
    if is_brief:
        del with_rows[MAX_ROWS:]
    has_counts = any(len(share.kind.members) > 1 for share in with_rows)
    rows: list[Row] = []
    for place, (kind, own) in enumerate(with_rows):
        names = [member_name(formula, member, labels) for member in own]
        lead = f"{len(own)} of {len(kind.members)}" if has_counts else "-"
        if written.issuperset(own):
            room = (most_lines - len(rows)) // (len(with_rows) - place) if is_brief else len(own)
            rows += _written_rows(
                formula, own, lead, len(own) if len(written) <= most_lines else room, is_brief
            )
            continue
        saying = [words_of(said[member]) for member in own if member in said]
        if not is_brief or len(own) == 1:
            listing = with_commas(names)
        elif kind.is_family or len(with_rows) + place >= most_lines:
            listing = printable(kind.name).split()
        else:
            listing = _brief(names, is_one_kind=True)
        if is_brief and place >= most_lines:
            saying = []
        is_spare = len(own) == 1 or listing[:2] == ["such", "as"]  # the saying names an example
        first, *more = saying if saying and is_spare else [listing, *saying]
        rows += [Row(lead, first), *(Row("", line) for line in more)]
    loose = sorted(chosen.difference(*(share.members for share in with_rows)))
    if names := [member_name(formula, member, labels) for member in loose]:
        words = with_commas(_by_family(formula, loose, names) if is_brief else names)
        rows.append(Row("and" if rows else "", words))
    return Block(rows=rows)


def _written_rows(
    formula: Formula, members: list[int], lead: str, room: int, is_brief: bool
) -> list[Row]:
    """A row for each expression that has no label. Without room for all, the first and the last."""
    texts = []
    for member in members:
        first = formula.first_position(member)
        expression = formula.constraints[first]
        assert isinstance(expression, Expression)
        where = f"  ({located(formula, first)})" if origin_of(formula, first) else ""
        texts.append(printable(expression.text(is_brief)) + where)
    if len(texts) > max(room, 1):
        shown = max(room - 2, 1)
        last = texts[-1:] if room > 2 else []
        texts[shown:] = [f"({len(texts) - shown - len(last)} more)", *last]
    leads = [lead, *repeat(lead if lead == "-" else "", len(texts) - 1)]
    return [Row(own, words_of(text)) for own, text in zip(leads, texts, strict=True)]


def _by_family(formula: Formula, members: list[int], names: list[str]) -> list[str]:
    """The names if they are few. Else a phrase for each family, so that none is hidden."""
    if folded(names, 2 * ROOM) == names:
        return names
    labels = Labels(formula)
    phrases = []
    for kind, own in formula.kinds.merged(members, most=1):
        first = formula.first_position(own[0])
        is_own_text = first in formula.provenance.unlabelled  # so its first words name no family
        if len(own) == 1:
            phrases.append(member_name(formula, own[0], labels))
        elif is_own_text:
            phrases.append(f"{len(own)} such as {member_name(formula, own[0], labels)}")
        else:
            phrases.append(f"{len(own)} of {printable(kind.name)}")
    if len(phrases) > MAX_FAMILIES:
        phrases[MAX_FAMILIES:] = [f"{len(phrases) - MAX_FAMILIES} more families"]
    others = [member_name(formula, m, labels) for m in members if not formula.is_named(m)]
    return phrases + folded(others, 2 * ROOM)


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
        words[MAX_PLACES:] = [f"and more, which {option(formula, '--full', 'full=True')} lists"]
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
