"""Disjoint sets that can be joined."""

from collections.abc import Hashable, Sequence
from typing import Generic, TypeVar

T = TypeVar("T", bound=Hashable)


class UnionFind(Generic[T]):
    """An item that was never joined is a set by itself."""

    def __init__(self) -> None:
        self._roots: dict[T, T] = {}
        self._sets: dict[T, list[T]] = {}  # by their roots

    def root(self, item: T) -> T:
        return self._roots.get(item, item)

    def join(self, items: Sequence[T]) -> T:
        """Make one set of those of the items, and return its root. The smaller sets move."""
        roots = self._roots
        root = roots.get(items[0], items[0])
        for item in items:
            other = roots.get(item, item)
            if other != root:
                kept = self._sets.pop(root, None) or [root]
                moved = self._sets.pop(other, None) or [other]
                if len(moved) > len(kept):
                    root, kept, moved = other, moved, kept
                for each in moved:
                    roots[each] = root
                kept += moved
                self._sets[root] = kept
        return root
