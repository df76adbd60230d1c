"""What `--why` asks about: a literal, a setting, or a member."""

from qxcnf.answers.derivation import Claim
from qxcnf.errors import Keyword, UsageError
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import nearest
from qxcnf.input.background import literals_meant
from qxcnf.support.messages import quoted

_WHY = Keyword("why")


def with_claim(formula: Formula, text: str, strict: bool) -> tuple[Formula, Claim]:
    """The claim that a literal or a setting holds, and the formula with any warning about it."""
    literals, doubts = literals_meant([text], formula, _WHY)
    claim = Claim(tuple((literal,) for literal in literals), text)
    return formula.with_warnings(doubts, strict), claim


def member_meant(formula: Formula, text: str) -> int:
    """The member with this label, or else the one that has the clause of this index."""
    members = {str(formula.label(m)): m for m in range(formula.size) if formula.label(m)}
    if text in members:
        return members[text]
    if not (text.isascii() and text.isdigit()):
        raise UsageError(_WHY, f": no member is named {quoted(text)}{nearest(text, members)}")
    if formula.numbered and not formula.has_choices:
        raise UsageError(_WHY, f": group {quoted(text)} is no member")
    if len(text) > len(str(len(formula.starts))) or not 1 <= int(text) <= len(formula.starts):
        raise UsageError(_WHY, f": there is no clause {quoted(text)}")
    member = formula.owners[formula.starts[int(text) - 1]]
    if member == BACKGROUND:
        raise UsageError(_WHY, f": clause {text} is background, not a member")
    return member
