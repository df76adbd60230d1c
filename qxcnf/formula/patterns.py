"""Folding labels of one kind together, such as `cover day 3` and `cover day 4`.

Labels are of one kind if they differ only in numbers, or in a word that takes several values while
the others stay. Two values are too few: `at most` and `at least` are different things.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from math import prod

from qxcnf.support.union_find import UnionFind

MIN_VALUES = 3  # of a word that is taken for a parameter
MAX_WORDS = 7  # that a pattern spells out in one place
MAX_RANGES = 3  # of numbers in one place
MAX_TEMPLATES = 20  # the largest kinds, which take in stragglers
MAX_TOKENS = 40  # a longer label is of a kind only with those that differ in numbers

_WORD = r"[^\W\d_]+"
_TOKEN = re.compile(rf"[0-9]+|{_WORD}|.", re.DOTALL)
_NUMBER = re.compile(r"[0-9]+")


def starred(labels: Sequence[str]) -> str:
    """Labels of one kind as one, with a `*` for each word or number in which they differ."""
    places = map(set, zip(*map(_TOKEN.findall, labels), strict=True))
    return "".join("*" if len(values) > 1 else values.pop() for values in places)


def words_of(label: str) -> list[str]:
    return re.findall(_WORD, label)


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
    joined = UnionFind[str]()
    for alike_shapes in around.values():
        if len(alike_shapes) >= MIN_VALUES:
            joined.join(alike_shapes)
    _join_templates(list(dict.fromkeys(shapes.values())), joined)
    kinds: dict[str, list[str]] = {}
    for label, shape in shapes.items():
        kinds.setdefault(joined.root(shape), []).append(label)
    return list(kinds.values())


def _join_templates(shapes: list[str], joined: UnionFind[str]) -> None:
    """Let each kind take in the shapes that differ from it only where its own members differ."""
    kinds: dict[str, list[list[str]]] = {}
    for shape in shapes:
        kinds.setdefault(joined.root(shape), []).append(_TOKEN.findall(shape))
    largest = sorted(kinds, key=lambda root: -len(kinds[root]))[:MAX_TEMPLATES]
    for root in (root for root in largest if len(kinds[root]) > 1):
        places = [set(tokens) for tokens in zip(*kinds[root], strict=True)]
        fixed = [next(iter(values)) for values in places if len(values) == 1]
        if not any(map(str.isalnum, fixed)):
            continue
        parts = (re.escape(next(iter(v))) if len(v) == 1 else _WORD for v in places)
        for shape in filter(re.compile("".join(parts)).fullmatch, kinds):
            joined.join([root, shape])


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
            values = _number_ranges(values)
            most = MAX_RANGES
        if len(values) > most:
            return None
        pieces.append("{" + ",".join(values) + "}")
    return "".join(pieces)


def _number_ranges(numerals: list[str]) -> list[str]:
    """Ranges in the numerals' own spelling, such as `01-12`."""
    numbers = sorted(set(map(int, numerals)))
    for width in (1, len(numerals[0])):
        if all(numeral == str(int(numeral)).zfill(width) for numeral in numerals):
            return ranges(numbers, width)
    return sorted(numerals, key=int)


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


def ranges(numbers: Sequence[int], width: int = 1) -> list[str]:
    """Rising numbers, with each run as `3-5`. Zeros pad them to the width."""
    spans = []
    for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        run = [str(number).zfill(width) for _, number in pairs]
        spans.append(f"{run[0]}-{run[-1]}" if len(run) > 1 else run[0])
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
