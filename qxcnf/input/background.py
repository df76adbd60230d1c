"""What users add to the background: chosen members, and assumptions."""

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from typing import NamedTuple

from qxcnf.errors import Doubt, Keyword, UsageError
from qxcnf.formula.constraints import Label
from qxcnf.formula.formula import MAX_DIGITS, Formula, formula_of
from qxcnf.formula.labels import Labels, nearest
from qxcnf.support.messages import counted, quoted

ASSUMED = "--assume"

_NUMBER = rf"[0-9]{{1,{MAX_DIGITS}}}"


class Found(NamedTuple):
    """Constraints that a caller has given as the objects themselves."""

    positions: tuple[int, ...]


Selector = Label | Found


def move_to_background(formula: Formula, selections: Iterable[Selector]) -> Formula:
    moved = selected(formula, selections, Keyword("background"))
    return formula.in_background(moved) if moved else formula


def selected(formula: Formula, selections: Iterable[Selector], flag: Keyword) -> list[int]:
    """The positions that selections such as `1-40,55`, `roof rack` or `clash*` stand for.

    Numbers are group numbers if the formula has numbered groups, and clause indices otherwise.
    """
    given = list(selections)
    chosen = [position for each in given if isinstance(each, Found) for position in each.positions]
    items = [str(each) for each in given if not isinstance(each, Found)]
    if not items:
        return chosen
    members: dict[Label, list[int]] = {}
    for position, label in formula.groups.items():
        members.setdefault(label, []).append(position)
    for selection in items:
        is_whole = selection in members or ("," in selection and _fitting(formula, selection))
        parts = [selection] if is_whole else selection.split(",")
        for item in parts:
            chosen += _select(formula, members, item.strip(), flag)
    return chosen


def _select(
    formula: Formula, members: dict[Label, list[int]], item: str, flag: Keyword
) -> Iterable[int]:
    if item in members:
        return members[item]
    span = re.fullmatch(rf"({_NUMBER})(?:-({_NUMBER}))?", item)
    if not span:
        if fitting := _fitting(formula, item):
            return fitting
        names = [label for label in members if isinstance(label, str)]
        raise UsageError(flag, f": no group is named {quoted(item)}{nearest(item, names)}")
    low = int(span[1])
    high = int(span[2] or span[1])
    numbers = [label for label in members if isinstance(label, int)]
    if any(numbers):
        chosen = [at for label in numbers if low <= label <= high for at in members[label]]
        if not chosen:
            raise UsageError(flag, f": there is no group {item}")
        return chosen
    if not 1 <= low <= high <= len(formula.constraints):
        total = counted(len(formula.constraints), "clause")
        raise UsageError(flag, f": {item} is not a clause or a range among the {total}")
    return range(low - 1, high)


def _fitting(formula: Formula, pattern: str) -> list[int]:
    """The clauses of the groups that fit a shell pattern, or the name of a kind."""
    members = formula.kinds.selected(pattern)
    if not members and formula.provenance.unlabelled:  # their labels are not their titles
        members = [m for m in formula.titles if fnmatchcase(str(formula.label(m)), pattern)]
    return formula.positions(members)


def assume(formula: Formula, literals: Iterable[int | str], strict: bool = False) -> Formula:
    """The formula with a background unit for each literal, given by number, name or label."""
    texts = list(map(str, literals))
    if not texts:
        return formula
    units, doubts = literals_meant(texts, formula, Keyword("assume"))
    assumptions = formula_of([(literal,) for literal in units])
    return formula.with_warnings(doubts, strict).with_background(assumptions, ASSUMED)


def options_set_by(texts: Iterable[int | str], formula: Formula) -> set[str]:
    """The model's names for the options among some values of a flag, such as DISK of `DISK=n`."""
    from qxcnf.input.choices import kconfig

    labels = Labels(formula)
    settings = (kconfig.setting_in(str(text), labels) for text in texts)
    return {kconfig.known_name(setting, labels) for setting in settings if setting}


def literals_meant(
    texts: list[str], formula: Formula, flag: Keyword
) -> tuple[list[int], list[Doubt]]:
    """The literals behind the values of a flag. A setting such as `DISK=n` may stand for two."""
    from qxcnf.input.choices import kconfig

    labels = Labels(formula)
    literals: list[int] = []
    doubts = []
    for text in texts:
        try:
            wish = kconfig.wish_in(text, labels)
            if isinstance(wish, int):
                literals.append(wish)
            else:
                name = kconfig.known_name(wish, labels)
                literals += kconfig.values_of(name, labels, formula.naming.set_options)[wish.value]
        except UsageError as problem:
            raise UsageError(flag, f": {problem}") from None
        if doubt := labels.doubt(text):
            doubts.append(Doubt(flag, None, doubt))
    return literals, doubts
