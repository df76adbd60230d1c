"""Saved answers, ours and other extractors', and the members of a formula that they stand for."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from qxcnf.dimacs import tokens
from qxcnf.dimacs.parser import parse
from qxcnf.dimacs.source import lines_of
from qxcnf.errors import InputError
from qxcnf.formula import BACKGROUND, Clause, Formula, Label
from qxcnf.words import quoted

_KINDS = ("mus", "mcs", "mss")
_FIELD = re.compile(r"c (kind|status|clauses):(.*)")
_VERDICTS = {"SATISFIABLE": "satisfiable", "UNKNOWN": "unknown"}


class Answer(NamedTuple):
    """A claimed set, in one of three spellings: clauses, indices, or the numbers of `v` lines."""

    kind: str | None = None
    status: str | None = None
    formula: Formula | None = None
    indices: list[int] | None = None
    groups: list[Label] | None = None  # beside the indices
    numbers: list[int] | None = None

    @property
    def has_set(self) -> bool:
        return any(part is not None for part in (self.formula, self.indices, self.numbers))


class NotASubset(Exception):
    """The answer holds something that the formula does not."""


def read_answer(
    blocks: list[bytes], source: str, input_format: str | None = None, strict: bool = False
) -> Answer:
    fields: dict[str, str] = {}
    for _, text in _lines(blocks):
        if field := _FIELD.match(text):
            fields[field[1]] = fields.get(field[1], "") + field[2]
        elif text[0] not in "cC":
            break
    else:
        text = ""
    kind, status = (fields.get(key, "").strip() or None for key in ("kind", "status"))
    kind = kind if kind in _KINDS else None
    if re.match(r'\{\s*("|\}|$)', text):
        return _read_json(blocks, source)
    if re.match(r"[sv](\s|$)", text):
        return _read_competition(blocks, source, kind)
    if not text and kind and status:
        return Answer(kind, status)
    hints = re.findall(rf"\b[0-9]{{1,{tokens.MAX_DIGITS}}}\b", fields.get("clauses", ""))
    formula = parse(blocks, source, input_format, strict)
    return Answer(kind, status, formula, list(map(int, hints)))


def _lines(blocks: list[bytes]) -> Iterator[tuple[int, str]]:
    lines = (line.strip() for block in blocks for line in lines_of(block))
    return ((at, line) for at, line in enumerate(lines, 1) if line)


def _read_json(blocks: list[bytes], source: str) -> Answer:
    try:
        data = json.loads("\n".join(line for block in blocks for line in lines_of(block)))
    except (ValueError, RecursionError) as error:
        problem = f"expected one JSON object ({getattr(error, 'msg', 'too long or too deep')})"
        raise InputError(source, getattr(error, "lineno", None), problem) from None
    if data.get("schema", 1) != 1:
        raise InputError(source, None, "this version of qxcnf reads answers of schema 1")
    indices, groups = data.get("clauses"), data.get("groups")
    if not isinstance(indices, list) or any(type(index) is not int for index in indices):
        raise InputError(source, None, 'expected "clauses" to be a list of clause indices')
    if not isinstance(groups, list | None) or any(type(g) not in (int, str) for g in groups or ()):
        raise InputError(source, None, 'expected "groups" to be a list of labels')
    kind, status = data.get("kind"), str(data.get("status"))
    if kind not in (None, *_KINDS):
        raise InputError(source, None, 'expected "kind" to be "mus", "mcs" or "mss"')
    if not indices and status in ("satisfiable", "unknown"):
        return Answer(kind, status)
    return Answer(kind, status, indices=indices, groups=groups)


def _read_competition(blocks: list[bytes], source: str, kind: str | None) -> Answer:
    numbers: list[int] = []
    status, last = None, 0
    for line, text in _lines(blocks):
        first, *words = text.split()
        try:
            if first == "v":
                numbers += [tokens.number(word, "an index") for word in words]
                last = line
            elif first == "s":
                status = _VERDICTS.get(" ".join(words))
                if status == "satisfiable" and kind != "mss":
                    return Answer(kind, status)  # any v lines are a model
            elif first[0] not in "cC":
                raise tokens.Malformed(f"expected a c, s or v line, found {quoted(first)}")
        except tokens.Malformed as problem:
            raise InputError(source, line, str(problem)) from None
    if not last:
        return Answer(kind, status)
    if numbers[-1:] != [0]:
        raise InputError(source, last, "the v lines do not end in 0: the answer is cut off")
    # MUSer2 lists the background first, as group 0.
    return Answer(kind, status, numbers=[number for number in numbers if number])


def members_in(formula: Formula, answer: Answer) -> list[int]:
    """The members of `formula` that the answer stands for. Raises NotASubset."""
    if answer.formula is not None:
        return _by_content(formula, answer.formula, answer.indices or [])
    if answer.numbers is not None and formula.numbered:
        members = {formula.label(member): member for member in range(formula.size)}
        for number in answer.numbers:
            if number not in members:
                raise NotASubset(f"group {number} is not a member of the formula")
        return sorted({members[number] for number in answer.numbers})
    found = _by_index(formula, answer.numbers or answer.indices or [])
    if answer.groups is not None and {*answer.groups} != {*map(formula.label, found)} - {None}:
        raise NotASubset("the answer's groups are not the groups of its clauses")
    return found


def _by_index(formula: Formula, indices: list[int]) -> list[int]:
    for index in indices:
        if not 1 <= index <= len(formula.clauses):
            raise NotASubset(f"the formula has no clause {index}")
    positions = {index - 1 for index in indices}
    members = {formula.owners[position] for position in positions} - {BACKGROUND}
    for position in formula.positions(members):
        if position not in positions:
            group = formula.describe(formula.owners[position])
            raise NotASubset(
                f"the answer has only part of {group}: clause {position + 1} is missing"
            )
    return sorted(members)


def _content(formula: Formula, positions: Iterable[int]) -> frozenset[Clause]:
    return frozenset(tuple(sorted(set(formula.clauses[at]))) for at in positions)


def _by_content(formula: Formula, answer: Formula, hints: list[int]) -> list[int]:
    """Match members by their clauses. The answer's comments only choose among equal members."""
    hinted = {index - 1 for index in hints}
    claimed = answer.by_member(range(len(answer.clauses)))
    background = _content(formula, formula.background)
    for at in claimed.pop(BACKGROUND, []):
        if not _content(answer, [at]) <= background:
            raise NotASubset(
                f"the background clause on line {answer.lines[at]} of the answer is not in the "
                "formula's background (give the same --assume and --background options)"
            )
    contents = {member: _content(answer, positions) for member, positions in claimed.items()}
    equals: dict[frozenset[Clause], list[int]] = {content: [] for content in contents.values()}
    for member, positions in formula.by_member(range(len(formula.clauses))).items():
        if member != BACKGROUND and (content := _content(formula, positions)) in equals:
            equals[content].append(member)
    members = []
    for member, content in contents.items():
        label, free = answer.label(member), equals[content]
        if free:
            ranks = [
                (formula.label(m) != label, formula.first_clause(m) not in hinted) for m in free
            ]
            members.append(free.pop(ranks.index(min(ranks))))
        elif label is not None or not content <= background:
            what = "the clause" if label is None else f"group {label}"
            line = answer.lines[answer.first_clause(member)]
            raise NotASubset(
                f"{what} on line {line} of the answer is not a member of the formula, "
                "or occurs more often than there"
            )
    return sorted(members)
