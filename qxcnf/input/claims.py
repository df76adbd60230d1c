"""What `--why`, `--including` and `--relax` ask about: a literal, a setting, or members."""

from collections.abc import Sequence

from qxcnf.answers.derivation import Claim
from qxcnf.errors import Keyword, UsageError
from qxcnf.formula.constraints import BACKGROUND, Label
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import nearest
from qxcnf.input.background import literals_meant, selected
from qxcnf.options import Options, Relaxed
from qxcnf.support.messages import quoted

_WHY = Keyword("why")


def with_claim(formula: Formula, text: str, strict: bool) -> tuple[Formula, Claim]:
    """The claim that a literal or a setting holds, and the formula with any warning about it."""
    literals, doubts = literals_meant([text], formula, _WHY)
    claim = Claim(tuple((literal,) for literal in literals), text)
    return formula.with_warnings(doubts, strict), claim


def member_meant(formula: Formula, text: str, flag: Keyword = _WHY) -> int:
    """The member with this label, or else the one that has the clause of this index."""
    members = {str(formula.label(m)): m for m in range(formula.size) if formula.label(m)}
    if text in members:
        return members[text]
    if not (text.isascii() and text.isdigit()):
        raise UsageError(flag, f": no member is named {quoted(text)}{nearest(text, members)}")
    if formula.numbered and not formula.has_choices:
        raise UsageError(flag, f": group {quoted(text)} is no member")
    if len(text) > len(str(len(formula.starts))) or not 1 <= int(text) <= len(formula.starts):
        raise UsageError(flag, f": there is no clause {quoted(text)}")
    member = formula.owners[formula.starts[int(text) - 1]]
    if member == BACKGROUND:
        raise UsageError(flag, f": clause {text} is background, not a member")
    return member


def with_targets(
    options: Options, formula: Formula, including: str | None, relax: Sequence[Label]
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
    return options._replace(relaxed=Relaxed(",".join(map(str, relax)), tuple(sorted(members))))
