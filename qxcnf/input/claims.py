"""What `--why`, `--including` and `--relax` ask about: a literal, a setting, or members."""

from collections.abc import Sequence

from qxcnf.answers.explanation import Claim
from qxcnf.errors import Keyword, UsageError
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import nearest
from qxcnf.input.background import Found, Selector, literals_meant, selected
from qxcnf.options import Options, Relaxed
from qxcnf.support.messages import quoted

_WHY = Keyword("why")


def with_claim(formula: Formula, text: str, strict: bool) -> tuple[Formula, Claim]:
    """The claim that a literal or a setting holds, and the formula with any warning about it."""
    literals, doubts = literals_meant([text], formula, _WHY)
    claim = Claim(tuple((literal,) for literal in literals), text)
    return formula.with_warnings(doubts, strict), claim


def member_meant(formula: Formula, text: str | Found, flag: Keyword = _WHY) -> int:
    """The member with this label, or else the one that has the constraint of this index."""
    if isinstance(text, Found):
        return _member_at(formula, text.positions[0], flag)
    members = {title: member for member, title in formula.titles.items()}
    members |= {str(formula.label(m)): m for m in range(formula.size) if formula.label(m)}
    if text in members:
        return members[text]
    if not (text.isascii() and text.isdigit()):
        raise UsageError(flag, f": no constraint is named {quoted(text)}{nearest(text, members)}")
    if formula.numbered and not formula.has_choices:
        raise UsageError(flag, f": group {quoted(text)} is no constraint of the formula")
    size = len(formula.constraints)
    if len(text) > len(str(size)) or not 1 <= int(text) <= size:
        raise UsageError(flag, f": there is no clause {quoted(text)}")
    return _member_at(formula, int(text) - 1, flag)


def _member_at(formula: Formula, position: int, flag: Keyword) -> int:
    if formula.owners[position] == BACKGROUND:
        raise UsageError(
            flag, f": {formula.describe_at(position)} is background, which is never blamed"
        )
    return formula.owners[position]


def with_targets(
    options: Options, formula: Formula, including: str | Found | None, relax: Sequence[Selector]
) -> Options:
    """The options with the member that a MUS must hold, and with those whose bounds are to move."""
    if including is not None:
        options = options._replace(included=member_meant(formula, including, Keyword("including")))
    if not relax:
        return options
    flag = Keyword("relax")
    members = {formula.owners[position] for position in selected(formula, relax, flag)}
    if BACKGROUND in members:
        raise UsageError(flag, ": the background has no bound to move")
    names = (_name_of(formula, each) if isinstance(each, Found) else str(each) for each in relax)
    name = ",".join(names)
    if all(isinstance(each, Found) for each in relax):
        shares = formula.kinds.among(members)
        if len(shares) == 1 and set(shares[0].kind.members) == members:
            name = shares[0].kind.name
    return options._replace(relaxed=Relaxed(name, tuple(sorted(members))))


def _name_of(formula: Formula, found: Found) -> str:
    member = formula.owners[found.positions[0]]
    return formula.titles.get(member) or formula.describe(member)
