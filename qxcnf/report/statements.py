"""The members of a conflict under the statements of the script that made them."""

import re
from collections.abc import Collection, Iterable, Mapping

from qxcnf.answers.explanation import Context
from qxcnf.formula.folding import shortened
from qxcnf.formula.formula import Formula
from qxcnf.formula.kinds import Share
from qxcnf.formula.patterns import ranges
from qxcnf.formula.provenance import Origin
from qxcnf.report.terminal import Block, Row, words_of
from qxcnf.support.messages import counted, listed, printable

MAX_STATEMENTS = 10  # that get a block on the first screen
MAX_SOURCE = 220  # characters of a statement
MAX_SAYINGS = 3  # under one statement
MAX_VALUES = 8  # of one loop variable, or ranges of them
_ROOM = 100  # characters in which the turns are listed one by one
_LINES_PER_STATEMENT = 6  # with which it may have several sayings
_WIDTH = 79  # of a place and its source on one line


def are_statements(formula: Formula, members: Collection[int]) -> bool:
    """Whether each of these is a turn of a statement whose place is its kind."""
    if not (members and formula.provenance.origins) or formula.has_choices:
        return False
    firsts = list(map(formula.first_position, members))
    origins = map(formula.provenance.origins.get, firsts)
    has_kinds = all(first in formula.provenance.kinds for first in firsts)
    return has_kinds and all(origin and origin.text is not None for origin in origins)


def statement_blocks(
    formula: Formula,
    members: Iterable[int],
    sayings: Mapping[int, str],
    context: Context | None,
    most_lines: int | None,
) -> list[Block]:
    """`sayings` has phrases such as "says that ...". Without `most_lines`, all is shown."""
    shares = formula.kinds.among(members)
    outcomes = dict(context.kinds if context else ())
    others: list[Share] = []
    most_sayings = None
    if most_lines is not None:
        if len(shares) > MAX_STATEMENTS:
            shares.sort(key=lambda share: not outcomes.get(share.kind))
            shares, others = shares[:MAX_STATEMENTS], shares[MAX_STATEMENTS:]
        most_sayings = MAX_SAYINGS if most_lines >= _LINES_PER_STATEMENT * len(shares) else 1
    blocks = []
    for share in shares:
        origin = formula.provenance.origins[formula.first_position(share.members[0])]
        turns = {member: _turn(formula, share, member) for member in share.members}
        # The label of an assumption says it all.
        said = [m for m in share.members if m in sayings and "assuming " not in turns[m]]
        if most_sayings and len(said) > most_sayings:
            del said[1:]
        is_each_said = len(said) == len(turns)
        sentences = [
            _taking_part(share, [] if is_each_said else list(turns.values()), most_lines is None),
            _how_it_is_built(origin),
            _outcome(outcomes.get(share.kind)),
        ]
        lines = [" ".join(filter(None, sentences))]
        example = "" if is_each_said else "For example, "
        for member in said:
            lines.append(f"{example}{turns[member] or 'It'} {sayings[member]}")
        heading = _heading(origin, most_lines is None)
        if len(heading) > _WIDTH:
            heading, _, source = heading.partition(f":{origin.line}: ")
            heading += f":{origin.line}:"
            lines.insert(0, source)
        blocks.append(Block(heading, [Row("", words_of(line)) for line in lines if line]))
    if others:
        places = listed([printable(share.kind.name) for share in others], "and")
        blocks.append(Block(f"The conflict also has turns of {places}."))
    return blocks


def with_sources(text: str, origins: Iterable[Origin | None]) -> Block:
    """A sentence over the statements that it is about, as far as those are known."""
    known = list(dict.fromkeys(filter(None, origins)))
    rows = [
        Row("", words_of(f"made by {_heading(each, False)}")) for each in known[:MAX_STATEMENTS]
    ]
    return Block(text, rows)


def _heading(origin: Origin, is_full: bool) -> str:
    if not origin.file:
        return "From outside the script:"
    source = origin.text or ""
    if not is_full:
        source = shortened(source, MAX_SOURCE)
    return printable(f"{origin.file}:{origin.line}: {source}")


def _turn(formula: Formula, share: Share, member: int) -> str:
    """Its loop values, which follow the place in its label."""
    return printable(formula.titles[member].removeprefix(share.kind.name).strip())


def _taking_part(share: Share, turns: list[str], is_full: bool) -> str:
    total = len(share.kind.members)
    if total == 1:
        return f"With {turns[0]}." if any(turns) else ""
    count = f"{len(share.members)} of {counted(total, 'turn')}"
    if not turns or len(share.members) == total > MAX_SAYINGS:
        return f"{count}."
    if is_full or sum(len(turn) + 2 for turn in turns) <= _ROOM:
        return f"{count}: {'; '.join(turns)}."
    return f"{count}, {_by_variable(turns)}."


def _by_variable(turns: list[str]) -> str:
    """Such as "among d=6 top={0-2}". Not every combination need be a turn."""
    values: dict[str, dict[str, None]] = {}
    for turn in turns:
        for name, value in re.findall(r"(\w+)=(.*?)(?= \w+=| #\d+$|$)", turn):
            values.setdefault(name, {})[value] = None
    if not values:
        return f"such as {turns[0]}"
    words = []
    for name, own in values.items():
        shown = list(own)
        if all(value.isdecimal() and str(int(value)) == value for value in own):
            shown = ranges(sorted(map(int, own)))
        if len(shown) > MAX_VALUES:
            shown[MAX_VALUES // 2 : -1] = ["..."]
        words.append(f"{name}={shown[0]}" if len(own) == 1 else f"{name}={{{','.join(shown)}}}")
    return f"among {' '.join(words)}"


def _how_it_is_built(origin: Origin) -> str:
    if origin.is_handover:
        return "This line only hands them over, and where they were built is not known."
    if origin.through:
        first, *others = origin.through
        file = first.rpartition(":")[0]
        places = [first, *(place.removeprefix(f"{file}:") for place in others)]
        return f"Built through {printable(listed(places, 'and'))}."
    return ""


def _outcome(is_enough: bool | None) -> str:
    if is_enough is None:
        return ""
    return f"Without this statement, the rest {'has a' if is_enough else 'still has no'} solution."


def other_conflicts(members: Collection[int], context: Context) -> str:
    """The closing. It gives no advice to drop a turn, which is seldom the repair of a script."""
    if context.rest_satisfiable is False:
        return "There are more conflicts, among the other turns."
    return "There is no other conflict." if len(context.enough) == len(members) else ""
