"""The kinds of a formula's named constraints, and the names by which users select them.

A *family* is all labels that start with the same words, such as `pre *`. Where a conflict has too
many kinds to show, families stand for them.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from functools import cached_property
from typing import NamedTuple

from qxcnf.formula.patterns import MAX_WORDS, by_kind, pattern, starred, words_of
from qxcnf.support.messages import printable

MAX_KINDS = 8  # of a conflict, past which they are merged into families
_AND_OTHERS = " etc."  # ends the name of a kind that no pattern selects exactly
_WORD_AND_GAP = re.compile(r"[\W_]*[^\W\d_]+(?:-[^\W\d_]+)*(?:[^\w*?-]|_)")
_WORD_AND_HYPHEN = re.compile(r"[^\W\d_]+-")


class Kind(NamedTuple):
    members: tuple[int, ...]
    name: str  # it selects these members and no other
    is_family: bool = False


class Share(NamedTuple):
    """A kind, and those of its members that are in some set."""

    kind: Kind
    members: list[int]


class Kinds:
    """It takes each named member's title, the kinds that are given, and the variables' names."""

    def __init__(
        self, labels: Mapping[int, str], given: Mapping[int, str], variable_names: Iterable[str]
    ) -> None:
        self._labels = labels
        self._given = {member: kind for member, kind in given.items() if member in labels}
        self._members = {label: member for member, label in labels.items()}
        self._variable_words = set(words_of(" ".join(variable_names)))
        self._named: dict[tuple[int, ...], Kind] = {}

    @cached_property
    def _alike(self) -> dict[int, tuple[int, ...]]:
        """For each member, all of its kind."""
        kinds = [*self._of_given.values(), *self._guessed()]
        return {member: members for members in map(tuple, kinds) for member in members}

    @cached_property
    def _of_given(self) -> dict[str, list[int]]:
        kinds: dict[str, list[int]] = {}
        for member, kind in sorted(self._given.items()):
            kinds.setdefault(kind, []).append(member)
        return kinds

    def _guessed(self) -> list[list[int]]:
        """The other members, by the look of their labels. A file says no more."""
        labels = (label for member, label in self._labels.items() if member not in self._given)
        kinds = [part for alike in by_kind(labels) for part in self._apart(alike)]
        return [list(map(self._members.__getitem__, kind)) for kind in kinds]

    def of(self, member: int) -> Kind:
        members = self._alike[member]
        if members not in self._named:
            self._named[members] = Kind(members, self._given.get(member) or self._name(members))
        return self._named[members]

    def among(self, members: Iterable[int]) -> list[Share]:
        """The named ones among these members, under their kinds, in the order of the formula."""
        under: dict[int, list[int]] = {}
        for member in sorted(self._labels.keys() & members):
            under.setdefault(self._alike[member][0], []).append(member)
        return [Share(self.of(first), under[first]) for first in sorted(under)]

    def merged(self, members: Iterable[int], most: int = MAX_KINDS) -> list[Share]:
        """As `among`, with families in place of kinds until there are few enough, if that works."""
        shares = self.among(members)
        for words in (2, 1):
            starts = [self._start(share.kind, words) for share in shares]
            for start, kinds in Counter(filter(None, starts)).most_common():
                if len(shares) > most and kinds > 1:
                    shares = self._with_family(shares, start)
        return shares

    def of_conflict(self, members: Collection[int]) -> tuple[str, ...] | None:
        """What conflicts of one kind share: the kinds of their members. None if one has no name."""
        if len(members) < 2 or not self._labels.keys() >= set(members):
            return None
        return tuple(share.kind.name for share in self.among(members))

    def selected(self, name: str) -> list[int]:
        """The members that a shell pattern or the name of a kind stands for."""
        if fitting := self._of_given.get(name) or self._by_shell(name) or self._by_stars(name):
            return fitting
        if "{" not in name and _AND_OTHERS not in name:
            return []
        for share in self.among(self._labels):
            if printable(share.kind.name) == printable(name):
                return share.members
        return []

    def _apart(self, labels: list[str]) -> list[list[str]]:
        """Labels that look alike, in a list for each first word if that tells what they are for."""
        by_first: dict[str, list[str]] = {}
        for label in labels:
            by_first.setdefault("".join(words_of(label)[:1]), []).append(label)
        if len(by_first) == 1:
            return [labels]
        is_value = len(by_first) == len(labels) or len(by_first) > MAX_WORDS
        if words_of(starred(labels)) and (is_value or self._variable_words >= by_first.keys()):
            return [labels]
        return [kind for own in by_first.values() for kind in by_kind(own)]

    def _name(self, members: tuple[int, ...]) -> str:
        labels = [self._labels[member] for member in members]
        if len(labels) == 1:
            return labels[0]
        stars = starred(labels)
        for name in (re.sub(r"\*(?:[\W_]*\*)+", "*", stars), stars):
            if words_of(name) and self._selects_exactly(name, members):
                return name
        name = pattern(labels) or labels[0] + _AND_OTHERS
        while self._is_taken(name):
            name += _AND_OTHERS
        return name

    def _is_taken(self, name: str) -> bool:
        """Whether it would select members as a label or as a shell pattern."""
        return name in self._members or bool(self._by_shell(name) or self._by_stars(name))

    def _selects_exactly(self, name: str, members: Sequence[int]) -> bool:
        if name in self._members or name in self._of_given or self._by_stars(name) != list(members):
            return False
        return self._by_shell(name) in ([], list(members))

    def _by_shell(self, name: str) -> list[int]:
        return [member for member, label in self._labels.items() if fnmatchcase(label, name)]

    def _by_stars(self, name: str) -> list[int]:
        """The members that fit if only `*` is special, and control characters are spelled out."""
        escaped = re.sub(r"([\[?])", r"[\1]", printable(name))
        return [m for m, label in self._labels.items() if fnmatchcase(printable(label), escaped)]

    def _start(self, kind: Kind, words: int) -> str:
        """The first words of all its labels, up to the gap after them; "" if they differ."""
        if kind.members[0] in self._given:
            return ""
        first = self._labels[kind.members[0]]
        end = 0
        for _ in range(words):
            word = _WORD_AND_GAP.match(first, end) or _WORD_AND_HYPHEN.match(first, end)
            if not word:
                return ""
            end = word.end()
        is_shared = all(self._labels[member].startswith(first[:end]) for member in kind.members)
        return first[:end] if is_shared else ""

    def _with_family(self, shares: list[Share], start: str) -> list[Share]:
        members = tuple(m for m, label in self._labels.items() if label.startswith(start))
        if not self._selects_exactly(f"{start}*", members):
            return shares
        inside = set(members)
        others = [share for share in shares if not inside.issuperset(share.members)]
        own = [m for share in shares if inside.issuperset(share.members) for m in share.members]
        family = Share(Kind(members, f"{start}*", is_family=True), sorted(own))
        return sorted([*others, family], key=lambda share: share.kind.members[0])
