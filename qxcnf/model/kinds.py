"""Folding labels of one kind together, such as `cover day 3` and `cover day 4`.

Labels are of one kind if they differ only in numbers, or in a word that takes several values while
the others stay. Two values are too few: `at most` and `at least` are different things.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import groupby
from math import prod
from typing import NamedTuple
from weakref import WeakKeyDictionary

from qxcnf.model.formula import Formula

MIN_VALUES = 3  # of a word that is taken for a parameter
MAX_WORDS = 7  # that a pattern spells out in one place
MAX_RANGES = 3  # of numbers in one place
MAX_TEMPLATES = 20  # the largest kinds, which take in stragglers
MAX_TOKENS = 40  # a longer label is of a kind only with those that differ in numbers

_WORD = r"[^\W\d_]+"
_TOKEN = re.compile(rf"[0-9]+|{_WORD}|.", re.DOTALL)
_NUMBER = re.compile(r"[0-9]+")


class Kind(NamedTuple):
    """Named groups of a formula whose labels are of one kind."""

    members: tuple[int, ...]
    name: str  # the label, with `*` where the labels differ


_KINDS = WeakKeyDictionary[Formula, dict[int, Kind]]()  # `--all` asks for each conflict


def kinds_of(formula: Formula) -> dict[int, Kind]:
    """The kind of each member that has a name."""
    if formula not in _KINDS:
        named = {str(formula.label(m)): m for m in range(formula.size) if formula.is_named(m)}
        kinds = [Kind(tuple(map(named.__getitem__, k)), _starred(k)) for k in by_kind(named)]
        _KINDS[formula] = {member: kind for kind in kinds for member in kind.members}
    return _KINDS[formula]


def sorted_by_kind(formula: Formula, members: Iterable[int]) -> list[tuple[Kind, list[int]]]:
    """The named ones among these members, under their kinds, in the order of the formula."""
    kinds = kinds_of(formula)
    under: dict[int, list[int]] = {}
    for member in sorted(filter(kinds.__contains__, set(members))):
        under.setdefault(kinds[member].members[0], []).append(member)
    return [(kinds[first], under[first]) for first in sorted(under)]


def conflict_kind(formula: Formula, members: Collection[int]) -> tuple[str, ...] | None:
    """What conflicts of one kind share: the kinds of their members. None if some has no name."""
    if len(members) < 2 or not all(map(formula.is_named, members)):
        return None
    return tuple(kind.name for kind, _ in sorted_by_kind(formula, members))


def _starred(labels: list[str]) -> str:
    if len(labels) == 1:
        return labels[0]
    places = map(set, zip(*map(_TOKEN.findall, labels), strict=True))
    name = "".join("*" if len(values) > 1 else values.pop() for values in places)
    return re.sub(r"\*(?:[\W_]*\*)+", "*", name)


def by_kind(labels: Iterable[str]) -> list[list[str]]:
    """The labels in lists of one kind, all in order of first appearance."""
    shapes = {label: _NUMBER.sub("0", label) for label in labels}
    around: dict[tuple[str, str], list[str]] = {}  # by what stands before a word, and after it
    for shape in dict.fromkeys(shapes.values()):
        tokens = _TOKEN.findall(shape)
        if len(tokens) > MAX_TOKENS or sum(map(str.isalnum, tokens)) < 2:
            continue
        for at, token in enumerate(tokens):
            if token.isalpha():
                around.setdefault(("".join(tokens[:at]), "".join(tokens[at + 1 :])), []).append(
                    shape
                )
    parents: dict[str, str] = {}
    for first, *others in around.values():
        if 1 + len(others) >= MIN_VALUES:
            for other in others:
                parents[_root(other, parents)] = _root(first, parents)
    _join_templates(list(dict.fromkeys(shapes.values())), parents)
    kinds: dict[str, list[str]] = {}
    for label, shape in shapes.items():
        kinds.setdefault(_root(shape, parents), []).append(label)
    return list(kinds.values())


def _join_templates(shapes: list[str], parents: dict[str, str]) -> None:
    """Let each kind take in the shapes that differ from it only where its own members differ."""
    kinds: dict[str, list[list[str]]] = {}
    for shape in shapes:
        kinds.setdefault(_root(shape, parents), []).append(_TOKEN.findall(shape))
    largest = sorted(kinds, key=lambda root: -len(kinds[root]))[:MAX_TEMPLATES]
    for root in (root for root in largest if len(kinds[root]) > 1):
        places = [set(tokens) for tokens in zip(*kinds[root], strict=True)]
        fixed = [next(iter(values)) for values in places if len(values) == 1]
        if not any(map(str.isalnum, fixed)):
            continue
        parts = (re.escape(next(iter(v))) if len(v) == 1 else _WORD for v in places)
        for shape in filter(re.compile("".join(parts)).fullmatch, kinds):
            parents[_root(shape, parents)] = _root(root, parents)


def _root(shape: str, parents: dict[str, str]) -> str:
    while (parent := parents.get(shape, shape)) != shape:
        parents[shape] = parents.get(parent, parent)
        shape = parent
    return shape


def pattern(labels: Sequence[str]) -> str | None:
    """Labels of one kind as one, such as `cover day {0-6} {early,late}`. None if that is long."""
    pieces = []
    for tokens in zip(*map(_TOKEN.findall, labels), strict=True):
        values = list(dict.fromkeys(tokens))
        if len(values) == 1:
            pieces.append(values[0])
            continue
        most = MAX_WORDS
        if all(_NUMBER.fullmatch(value) and len(value) < MAX_TOKENS for value in values):
            values = ranges(sorted(set(map(int, values))))
            most = MAX_RANGES
        if len(values) > most:
            return None
        pieces.append("{" + ",".join(values) + "}")
    return "".join(pieces)


def exact_pattern(labels: Sequence[str]) -> str | None:
    """The pattern, if the labels are of one kind and are all that it stands for."""
    if len(by_kind(labels)) != 1:
        return None
    places = zip(*map(_TOKEN.findall, labels), strict=True)
    return pattern(labels) if prod(len(set(tokens)) for tokens in places) == len(labels) else None


def alike(labels: Sequence[str]) -> str:
    """Words that follow a count of labels of one kind: their pattern, or else one of them."""
    text = pattern(labels)
    return f"like {text}" if text else f"such as {labels[0]}"


def summary(labels: Sequence[str]) -> str:
    """Labels of one kind in a few words."""
    return pattern(labels) or f"{len(labels)} such as {labels[0]}"


def ranges(numbers: Sequence[int]) -> list[str]:
    """Rising numbers, with each run as `3-5`."""
    spans = []
    for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        run = [number for _, number in pairs]
        spans.append(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]))
    return spans


def folded(labels: Sequence[str], room: int) -> list[str]:
    """The labels if they take at most `room` characters, else a pattern for each kind."""
    if sum(len(label) + 2 for label in labels) <= room:
        return list(labels)
    kinds = by_kind(labels)
    phrases = [kind[0] if len(kind) == 1 else f"{len(kind)} {alike(kind)}" for kind in kinds]
    shown = 1
    while shown < len(kinds) and sum(len(phrase) + 2 for phrase in phrases[: shown + 1]) <= room:
        shown += 1
    if rest := sum(map(len, kinds[shown:])):
        return [*phrases[:shown], f"{rest} more"]
    return phrases
