"""The members of a formula that a saved answer stands for.

A MUS may list the background that it needs, as picomus and MUSer2 do. A correction set must not
touch the background, and a repaired formula must have all of it.

A choice of two unit clauses may be given by its first alone, under that literal's label, as answers
of earlier releases give it.
"""

import re
from collections import deque
from collections.abc import Callable, Iterable

from qxcnf.formula.constraints import BACKGROUND, BACKGROUND_LABEL, Expression, Label, linear_form
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels
from qxcnf.input.saved.reading import Answer

_SAME_OPTIONS = "(give the same choices, --assume and --background options)"

_Content = frozenset[object]
_ContentOf = Callable[[Formula, Iterable[int]], _Content]


class NotASubset(Exception):
    """The answer holds something that the formula does not."""


class NotARepair(Exception):
    """The answer gives up some of the background."""


def members_in(formula: Formula, answer: Answer) -> list[int]:
    """The members that the answer lists, in order. Raises NotASubset or NotARepair."""
    removes = answer.kind == "mcs"
    if answer.formula is not None:
        if answer.kind == "mss":
            _require_background(formula, answer.formula)
        return _by_content(formula, answer.formula, answer.indices or [], removes)
    if answer.numbers is not None and formula.numbered:
        return _by_group(formula, answer.numbers, removes)
    indices = [number for number in answer.numbers or () if number] or answer.indices or []
    found = _by_index(formula, indices, removes)
    if answer.groups is not None and not _has_labels(formula, found, set(answer.groups)):
        raise NotASubset("the answer's groups are not the groups of its clauses")
    return found


def _has_labels(formula: Formula, members: list[int], claimed: set[Label]) -> bool:
    if claimed == set(map(formula.label, members)) - {None}:
        return True
    if not formula.has_choices:
        return False
    literals = {formula.literal_at(formula.first_position(member)) for member in members}
    labels = Labels(formula)
    meant = [literals.intersection(labels.candidates(str(label))) for label in claimed]
    return len(claimed) == len(literals) and all(meant)


def _require_background(formula: Formula, repaired: Formula) -> None:
    content = _content_for(repaired)
    kept = content(repaired, range(len(repaired.constraints)))
    for at in formula.background:
        if not content(formula, [at]) <= kept:
            lost = formula.describe_at(at)
            raise NotARepair(f"the answer has lost background {lost} {_SAME_OPTIONS}")


def _by_group(formula: Formula, numbers: list[int], removes: bool) -> list[int]:
    members = {formula.label(member): member for member in range(formula.size)}
    for number in numbers:
        if number == BACKGROUND_LABEL and removes:
            raise NotARepair("the answer removes group 0, which is the background")
        if number != BACKGROUND_LABEL and number not in members:
            raise NotASubset(f"group {number} is not among the formula's constraints")
    return sorted({members[number] for number in numbers if number != BACKGROUND_LABEL})


def _by_index(formula: Formula, indices: list[int], removes: bool) -> list[int]:
    for index in indices:
        if not 1 <= index <= len(formula.constraints):
            raise NotASubset(f"the formula has no clause {index}")
        if removes and formula.owners[index - 1] == BACKGROUND:
            raise NotARepair(f"the answer removes clause {index}, which is background")
    positions = {index - 1 for index in indices}
    members = {formula.owners[position] for position in positions} - {BACKGROUND}
    for position in formula.positions(members):
        first = formula.first_position(formula.owners[position])
        if position not in positions and not (formula.has_choices and first in positions):
            group = formula.describe(formula.owners[position])
            raise NotASubset(
                f"the answer has only part of {group}: {formula.describe_at(position)} is missing"
            )
    return sorted(members)


class _Equals:
    """Members with the same clauses, each to be matched once."""

    def __init__(self, taken: set[int]) -> None:
        self._all: deque[int] = deque()
        self._by_label: dict[Label | None, deque[int]] = {}
        self._taken = taken

    def add(self, member: int, label: Label | None) -> None:
        self._all.append(member)
        self._by_label.setdefault(label, deque()).append(member)

    def take(self, label: Label | None) -> int | None:
        """The first free member with this label, or else the first free one."""
        for queue in (self._by_label.get(label), self._all):
            while queue:
                member = queue.popleft()
                if member not in self._taken:
                    self._taken.add(member)
                    return member
        return None


def _equal_members(
    formula: Formula, contents: Iterable[_Content], hinted: set[int], content_of: _ContentOf
) -> dict[_Content, _Equals]:
    """For each content the members that have it, the hinted ones first."""
    taken: set[int] = set()
    equals = {content: _Equals(taken) for content in contents}
    positions = formula.by_member(range(len(formula.constraints)))
    members = sorted(range(formula.size), key=lambda member: member not in hinted)
    spellings = [(member, positions[member]) for member in members]
    if formula.has_choices:
        spellings += [(member, own[:1]) for member, own in spellings if len(own) > 1]
    for member, own in spellings:
        content = content_of(formula, own)
        if content in equals:
            equals[content].add(member, formula.label(member))
    return equals


def _content_for(answer: Formula) -> _ContentOf:
    """An answer in DIMACS has the clauses of an inequality. One in OPB has the inequality."""
    if answer.content.frame:
        return _texts
    return _inequalities if answer.is_linear else _clauses


def _texts(formula: Formula, positions: Iterable[int]) -> _Content:
    """Of a model's constraints, with their operands. A literal is the same in any form."""
    labels = Labels(formula)
    texts: set[object] = set()
    for position in positions:
        constraint = formula.constraints[position]
        if isinstance(constraint, Expression):
            text = re.sub(r"\binterval_[0-9]+", "interval", constraint.text(is_brief=False))
            texts.add(text if len(constraint.variables) < 2 else (text, *constraint.variables))
        elif literal := formula.literal_at(position):
            texts.add("~" * (literal < 0) + labels.shown(abs(literal)))
    return frozenset(texts)


def _clauses(formula: Formula, positions: Iterable[int]) -> _Content:
    return frozenset(tuple(sorted(set(clause))) for clause in formula.clauses_at(positions))


def _inequalities(formula: Formula, positions: Iterable[int]) -> _Content:
    linear = filter(None, (linear_form(formula.constraints[at]) for at in positions))
    bounds = (bound for each in linear for bound in each.normalised())
    return frozenset((frozenset(zip(x, w, strict=True)), limit) for x, w, limit in bounds)


def _by_content(formula: Formula, answer: Formula, hints: list[int], removes: bool) -> list[int]:
    """Match members by their clauses. The answer's comments only choose among equal members."""
    hinted = {
        formula.owners[index - 1] for index in hints if 1 <= index <= len(formula.constraints)
    }
    claimed = answer.by_member(range(len(answer.constraints)))
    content_of = _content_for(answer)
    background = content_of(formula, formula.background)
    as_background = claimed.pop(BACKGROUND, [])
    for at in as_background:
        if not content_of(answer, [at]) <= background:
            raise NotASubset(
                f"the background clause on line {answer.line(at)} of the answer is not in the "
                f"formula's background {_SAME_OPTIONS}"
            )
    contents = {member: content_of(answer, positions) for member, positions in claimed.items()}
    equals = _equal_members(formula, contents.values(), hinted, content_of)
    members = []
    for member, content in contents.items():
        label = answer.label(member)
        match = equals[content].take(label)
        if match is not None:
            members.append(match)
        elif label is not None or not content <= background:
            what = "the clause" if label is None else f"group {label}"
            line = answer.line(answer.first_position(member))
            raise NotASubset(
                f"{what} on line {line} of the answer is not among the formula's constraints, "
                "or occurs more often than there"
            )
        else:
            as_background.append(answer.first_position(member))
    if removes and as_background:
        line = answer.line(as_background[0])
        raise NotARepair(f"the answer removes a background clause, on its line {line}")
    return sorted(members)
